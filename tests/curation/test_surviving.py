import pytest
from alembic import command
from sqlalchemy import text

import kbc
from kbc import FALSE, TRUE
from kbc.store.database import connect
from kbc.store.location import parse_url
from kbc.store.migration import alembic_config

DESCRIPTION = "symbol_description"
SECOND = r"$$k = \frac{h A}{C}, \tag{2}$$"


@pytest.fixture
def all_hold(decisions, meanings, rows):
    """Makes one decision of each kind, and gives a function that checks them."""
    decisions.accept("bead.md", DESCRIPTION, {"symbol": "k"})
    decisions.reject("bead.md", DESCRIPTION, {"symbol": "t"})
    decisions.correct("bead.md", DESCRIPTION, {"symbol": "C"}, {"description": "thermal mass"})
    decisions.add("bead.md", DESCRIPTION, {"symbol": r"\phi", "description": "porosity"})
    decisions.correct("bead.md", "symbol_value", {"symbol": "k"}, {"value": "0.35"})
    decisions.correct("bead.md", "equations", {"label": "2"}, {"latex": r"k = \frac{2 h A}{C}"})

    def check():
        assert [decision.status for decision in decisions.list()] == ["in force"] * 6
        assert meanings("k") == [("cooling rate", True)]
        assert rows("SELECT * FROM symbol_descriptions WHERE symbol = 't' AND description = 'time'") == []
        assert meanings("C") == [("thermal mass", True)]
        assert meanings(r"\phi") == [("porosity", True)]
        assert rows("SELECT value FROM parameters") == [("0.35",)]
        assert rows("SELECT latex FROM equations WHERE curated") == [(r"k = \frac{2 h A}{C}",)]

    return check


def test_decisions_hold_after_changed_files_and_a_retrained_model(kb, paper, all_hold, rows):
    def contrary(c):
        return FALSE if c.symbol.value == "k" else TRUE if c.gap == ["is"] else None

    models = rows("SELECT DISTINCT model FROM facts WHERE relation = 'symbol_description' AND subject = 'h'")
    opening = "Let $m$ be the mass, so that\n\n$$C = m c. \\tag{1}$$\n\nA bead cools"
    edited = paper.read_text().replace("tag{2}", "tag{3}").replace("tag{1}", "tag{2}").replace("A bead cools", opening)
    paper.write_text(edited.replace("Nobody has", "No one has"))
    assert not kb.build(paper, jobs=1).failures
    assert rows("SELECT label FROM equations WHERE curated") == [("3",)]
    all_hold()

    relation = kb.relation(DESCRIPTION)
    relation.label([contrary])
    assert relation.train().gold_labels >= 3
    assert rows("SELECT DISTINCT model FROM facts WHERE relation = 'symbol_description' AND subject = 'h'") != models
    all_hold()

    assert not kb.build(paper, jobs=1, force=True).failures
    all_hold()


def test_decisions_hold_under_a_parser_that_reads_otherwise(rewrite, all_hold, rows):
    rewrite({"whole bead": "whole head", "0.30": "0.3", r"\frac{h A}{C},": r"\frac{\mathrm{h}A}{G}"})
    all_hold()
    assert rows("SELECT description FROM symbol_descriptions WHERE symbol = 'C'") == [("thermal mass",)]


def test_a_rejection_follows_words_that_have_shifted(decisions, rewrite, meanings):
    decisions.reject("bead.md", DESCRIPTION, {"symbol": "C"})
    rewrite({"whole bead": "entire bead"})
    assert meanings("C") == []
    decisions.undo()
    assert meanings("C") == [("heat capacity of the entire bead", False)]


@pytest.mark.parametrize(("name", "edits"), [("renamed.md", {}), ("bead.md", {"# Cooling": "# The cooling"})])
def test_decisions_follow_a_moved_file(kb, paper, rewrite, all_hold, decisions, meanings, name, edits):
    paper.unlink()
    rewrite(edits, paper.parent / "moved" / name)
    kb.remove(paper)
    all_hold()
    assert {decision.source for decision in decisions.list()} == {str(paper.parent / "moved" / name)}
    decisions.undo(2)
    assert meanings("t") == [("time", False)]


def test_a_copy_and_a_namesake_get_no_decisions(kb, paper, rewrite, all_hold, rows):
    rewrite(path=paper.with_name("copy.md"))
    other = paper.parent / "other" / "bead.md"
    body = paper.read_text().partition("\n")[2]
    paper.unlink()
    rewrite({body: "\nHere $t$ is the time."}, other)
    assert rows("SELECT DISTINCT source FROM facts WHERE curated") == [(str(paper),)]
    assert rows("SELECT count(*) FROM glossary WHERE symbol = 't'") == [(2,)]


def test_a_decision_whose_evidence_has_gone_is_kept_and_listed(kb, paper, decisions, rewrite, all_hold, meanings):
    rewrite({"Nobody has weighed the bead, whose porosity may matter.": "", SECOND: "$$Q = 1, \\tag{2}$$"})
    assert [decision.id for decision in decisions.list(status="orphaned")] == [6, 4]
    assert meanings(r"\phi") == [("porosity", True)]
    kb.remove(paper)
    assert len(decisions.list(status="orphaned")) == 6
    rewrite()
    all_hold()


def test_a_correction_does_not_pass_to_the_equation_that_takes_its_number(decisions, rewrite, rows):
    third = r"$$j = \frac{h B}{C}, \tag{3}$$"
    rewrite({SECOND: f"{SECOND}\n\n{third}"})
    decisions.correct("bead.md", "equations", {"label": "2"}, {"latex": "k = h A / C"})
    rewrite({SECOND: third.replace("3", "2")})
    assert rows("SELECT latex FROM equations WHERE curated") == []


def test_decisions_made_under_the_first_schema_are_migrated(create_database):
    url = create_database("")
    engine = connect(parse_url(url))
    with engine.begin() as connection:
        connection.execute(text("CREATE SCHEMA store"))
        command.upgrade(alembic_config(connection), "0001")
        connection.exec_driver_sql("""
            INSERT INTO store.documents (source, status, warnings) VALUES ('/a.md', 'done', '{}');
            INSERT INTO store.decisions (source, relation, subject, arguments, accepted, curator) VALUES
                ('/a.md', 'symbol_description', 'k', '{"symbol": "k", "description": "rate"}', false, 'one'),
                ('/a.md', 'symbol_description', 'k', '{"symbol": "k", "description": "rate"}', true, 'two')
        """)
    engine.dispose()
    with kbc.open(url) as kb:
        assert kb.sql("SELECT description FROM glossary WHERE curated").description.tolist() == ["rate"]
        assert [(d.action, d.status) for d in kb.decisions.list()] == [("accept", "in force"), ("reject", "superseded")]
        kb.decisions.undo(curator="two")
        assert kb.sql("SELECT * FROM glossary").empty
