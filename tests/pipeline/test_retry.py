"""Failures that are remembered, retries, reruns of a selection, and the status."""

import pytest

from kbc import KbcError


def test_a_file_that_is_at_fault_is_tried_again_only_on_request(kb, moody, readers):
    crash, error = moody("crash"), moody("raise")
    kb.build(crash, error)
    assert "as before" in kb.build(crash, error).failures[0].error
    assert (len(readers(crash)), len(readers(error))) == (1, 2)
    kb.build(crash, retry=True)
    assert len(readers(crash)) == 2


def test_retry_with_no_paths_takes_all_failures_and_nothing_else(kb, rows, moody, paper):
    crash = moody("crash")
    kb.build(crash, paper)
    crash.write_text("ok")
    assert str(kb.build(retry=True)) == "1 document: 1 read"
    assert rows("SELECT DISTINCT status FROM documents") == [("done",)]
    assert str(kb.build(retry=True)) == "0 documents"


def test_a_selection_is_read_again_with_its_parts_and_options(kb, rows, paper, tmp_path):
    (tmp_path / "methods.tex").write_text(r"\section{Methods} We count.")
    (tmp_path / "main.tex").write_text(r"\documentclass{article}\begin{document}\input{methods}\end{document}")
    kb.build(tmp_path, ocr="never")
    before = dict(rows("SELECT file, built_at FROM documents"))
    assert str(kb.build(select="SELECT * FROM documents WHERE parser = 'latex'")) == "1 document: 1 read"
    assert [file for file, at in rows("SELECT file, built_at FROM documents") if at != before[file]] == ["main.tex"]
    assert rows("SELECT DISTINCT options FROM attempts") == [({"ocr": "never"},)]
    assert str(kb.build(tmp_path, ocr="never")) == "2 documents: 2 unchanged"


def test_a_selection_is_extracted_again_without_its_files(kb, rows, paper):
    kb.build(paper)
    before = rows("TABLE glossary"), rows("TABLE votes")
    paper.unlink()
    kb.sql("DELETE FROM store.facts; UPDATE store.candidates SET votes = '{}', voters = '{}'", write=True)
    assert str(kb.build(select="SELECT document FROM documents", stage="extract")) == "1 document: 1 extracted again"
    assert (rows("TABLE glossary"), rows("TABLE votes")) == before
    assert kb.build(select="SELECT document FROM documents").failures[0].error == "no such file or folder"
    assert rows("TABLE glossary") == before[0]


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"select": "SELECT 'a.pdf'"}, "no document's id"),
        ({"select": "SELECT 1, 2"}, "must give documents' ids"),
        ({"select": "DELETE FROM store.documents RETURNING id"}, "changes nothing"),
        ({"select": "SELECT 1", "stage": "ocr"}, "read, extract"),
        ({"retry": True, "jobs": 2, "scheduler": "tcp://127.0.0.1:1"}, "only one of"),
        ({}, "Name at least one"),
    ],
)
def test_a_request_that_makes_no_sense_is_refused(kb, request_, message):
    with pytest.raises(KbcError, match=message):
        kb.build(**request_)


def test_status_shows_throughput_and_causes(kb, rows, run_kbc, database_url, paper, tmp_path):
    for number in range(21):
        (tmp_path / f"{number}.pdf").touch()
    kb.build(tmp_path)
    [(rate, seconds)] = rows(
        "SELECT documents_an_hour, seconds FROM builds WHERE (inputs, stored, failed) = (22, 1, 21)"
    )
    assert 3600 / rate == pytest.approx(seconds, abs=0.06, rel=0.02)
    lines = [" ".join(line.split()) for line in run_kbc("status", "--db", database_url).stdout.splitlines()]
    assert {"documents 1", "failed documents 21", "21 the file is empty"} <= set(lines)
    assert [line for line in lines if "finished" in line and line.endswith(str(rate))]
    assert run_kbc("status", "--db", database_url, "--failures").stdout.count("the file is empty") == 21
