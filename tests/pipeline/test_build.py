import dataclasses
import os
import signal
import subprocess
import sys
import time

import pytest

import kbc
from kbc import KbcError, relations
from kbc.learning import Model
from kbc.pipeline import tasks
from kbc.store.models import save_model

PAPER = "# Decay\n\nThe amount falls as\n\n$$N = N_0 e^{-kt}$$\n\nwhere $k$ is the decay rate and $t$ is the time.\n"
PLUGIN = """
import os, signal, time
from kbc.document import Document, Kind, Region, Text
from kbc.reading import Match, Parser

class Moody(Parser):
    name = "moody"
    suffixes = (".moody",)

    def match(self, sample):
        return Match.CERTAIN if sample.suffix == ".moody" else Match.NONE

    def parse(self, source):
        mood = source.path.read_text()
        if mood == "die":
            os.kill(os.getpid(), signal.SIGKILL)
        if mood == "hang":
            source.path.with_suffix(".pid").write_text(str(os.getpid()))
            time.sleep(600)
        return Document("", [Region(Kind.BODY_TEXT, Text("Words."))], warnings=[{"warn": "page 2 is blank"}[mood]])
"""


@pytest.fixture
def paper(tmp_path):
    path = tmp_path / "decay.md"
    path.write_text(PAPER)
    return path


@pytest.fixture
def moody_build(tmp_path, monkeypatch, database_url):
    """Starts `kbc build` on files that a third party's parser dies of, hangs on, raises on or warns of."""
    site = tmp_path / "site"
    (site / "moody-1.dist-info").mkdir(parents=True)
    (site / "moody.py").write_text(PLUGIN)
    (site / "moody-1.dist-info" / "METADATA").write_text("Name: moody\nVersion: 1\n")
    (site / "moody-1.dist-info" / "entry_points.txt").write_text("[kbc.parsers]\nmoody = moody:Moody\n")
    monkeypatch.setenv("PYTHONPATH", str(site))

    def start(*moods):
        for mood in moods:
            (tmp_path / f"{mood}.moody").write_text(mood)
        command = [
            sys.executable,
            "-m",
            "kbc",
            "build",
            *(f"{mood}.moody" for mood in moods),
            "-j1",
            "--db",
            database_url,
        ]
        return subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    return start


def statuses(report):
    return [outcome.status for outcome in report.outcomes]


def test_a_paper_becomes_a_glossary(kb, paper):
    assert str(kb.build(paper)) == "1 document: 1 read"
    found = kb.sql("SELECT source, symbol FROM glossary WHERE description ILIKE :q", q="%decay rate%")
    assert found.to_numpy().tolist() == [[str(paper), "k"]]


def test_the_stored_document_is_the_one_that_was_read(kb, paper):
    kb.build(paper)
    document = kbc.read(paper)
    for relation in relations.builtin().values():
        relation.extract(document)
    assert kb.document(paper) == document


def test_a_rerun_skips_what_is_unchanged_and_replaces_what_changed(kb, rows, paper):
    first = kb.build(paper)
    facts = rows("SELECT document, fields, probability FROM facts ORDER BY relation, candidate")
    assert statuses(kb.build(paper, [paper.parent])) == ["unchanged"]
    assert statuses(kb.build(paper, force=True)) == ["read"]
    assert rows("SELECT document, fields, probability FROM facts ORDER BY relation, candidate") == facts
    paper.write_text(PAPER.replace("decay rate", "loss rate"))
    assert kb.build(paper).document_ids == first.document_ids
    assert rows("SELECT description FROM symbol_descriptions WHERE symbol = 'k'") == [("loss rate",)]


def test_a_new_model_extracts_again_without_parsing(kb, rows, paper, monkeypatch):
    kb.build(paper)
    model = Model()
    with kb.database.transaction() as connection:
        save_model(connection, "symbol_description", model.to_bytes(), model.digest)
        connection.exec_driver_sql("UPDATE store.extractions SET version = 'old' WHERE relation = 'symbol_unit'")
    monkeypatch.delattr(tasks, "prepare")
    assert statuses(kb.build(paper)) == ["extracted"]
    assert rows("SELECT DISTINCT model FROM facts WHERE relation = 'symbol_description'") == [(model.digest,)]
    assert statuses(kb.build(paper)) == ["unchanged"]


def test_a_relation_that_fails_leaves_the_stored_document(kb, rows, paper, monkeypatch):
    kb.build(paper)
    glossary = rows("TABLE glossary")
    broken = dataclasses.replace(relations.builtin()["symbol_description"], revision=0, candidates=lambda _: 1 / 0)
    monkeypatch.setattr(relations, "builtin", lambda: {broken.name: broken})
    assert "ZeroDivisionError" in kb.build(paper).failures[0].error
    assert rows("TABLE glossary") == glossary != []


def test_a_file_that_turns_bad_loses_its_facts_until_it_is_mended(kb, rows, paper):
    kb.build(paper)
    paper.write_text("")
    kb.build(paper)
    assert (rows("SELECT status, error FROM documents"), rows("TABLE facts")) == ([("failed", "the file is empty")], [])
    with pytest.raises(KbcError, match="the file is empty"):
        kb.document(paper)
    paper.write_text(PAPER)
    kb.build(paper)
    assert rows("SELECT status, error FROM documents") == [("done", None)]


def test_a_missing_path_is_reported_and_erases_nothing(kb, rows, paper, tmp_path):
    kb.build(paper)
    report = kb.build(paper.rename(tmp_path / "moved.md"), paper)
    assert [failure.error for failure in report.failures] == ["no such file or folder"]
    assert rows("SELECT status FROM documents") == [("done",), ("done",)]


def test_a_file_that_becomes_part_of_another_is_not_there_twice(kb, rows, tmp_path):
    (tmp_path / "methods.tex").write_text(r"\section{Methods} We count.")
    kb.build(tmp_path)
    (tmp_path / "main.tex").write_text(r"\documentclass{article}\begin{document}\input{methods}\end{document}")
    kb.build(tmp_path)
    assert rows("SELECT file FROM documents") == [("main.tex",)]


def test_a_script_needs_no_main_guard_and_equal_names_are_two_documents(database_url, rows, tmp_path):
    for name in "ab":
        (tmp_path / "papers" / name).mkdir(parents=True)
        (tmp_path / "papers" / name / "paper.md").write_text(f"# Title {name}\n\nWords.")
    (tmp_path / "script.py").write_text(f"import kbc\nprint(kbc.open({database_url!r}).build('papers', jobs=2))")
    result = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("2 documents: 2 read\n", "")
    assert rows("SELECT file, title FROM documents ORDER BY source") == [
        ("paper.md", "Title a"),
        ("paper.md", "Title b"),
    ]


def test_a_crash_or_an_exception_costs_one_document(moody_build, rows):
    build = moody_build("die", "raise", "warn")
    assert build.communicate()[1].splitlines() == [
        "failed: die.moody: its worker was killed, perhaps for want of memory",
        "failed: raise.moody: unexpected KeyError: 'raise'",
        "warning: warn.moody: page 2 is blank",
    ]
    assert build.returncode == 1
    assert rows("SELECT status, warnings FROM documents ORDER BY file") == [
        ("failed", []),
        ("failed", []),
        ("done", ["page 2 is blank"]),
    ]


def test_ctrl_c_keeps_what_is_done_and_leaves_no_worker(moody_build, rows, tmp_path):
    build = moody_build("warn", "hang")
    pid = tmp_path / "hang.pid"
    while build.poll() is None and not (pid.exists() and pid.read_text()):
        time.sleep(0.02)
    build.send_signal(signal.SIGINT)
    assert "Traceback" not in build.communicate()[1]
    assert (build.returncode, rows("SELECT file FROM documents")) == (130, [("warn.moody",)])
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)
