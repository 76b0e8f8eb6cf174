from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest

from kbc import TRUE, KbcError
from kbc.relations import Dictionary, Ngrams, Relation, Symbols

DESCRIPTION = "symbol_description"


def test_each_action_shows_at_once_and_can_be_undone(decisions, meanings, rows):
    before = rows("SELECT * FROM glossary ORDER BY symbol")
    decisions.accept("bead.md", DESCRIPTION, {"symbol": "k"})
    decisions.reject("bead.md", DESCRIPTION, {"symbol": "t"})
    decisions.correct("bead.md", DESCRIPTION, {"symbol": "C"}, {"description": "heat capacity"})
    decisions.add("bead.md", DESCRIPTION, {"symbol": r"$\theta_0$", "description": "excess temperature"})
    assert [meanings(symbol) for symbol in ("k", "t", "C", r"\theta_{0}")] == [
        [("cooling rate", True)],
        [],
        [("heat capacity", True)],
        [("excess temperature", True)],
    ]
    (evidence,) = rows(r"SELECT evidence FROM facts WHERE subject = '\theta_{0}' AND best")[0]
    assert evidence.startswith("A bead cools")
    assert [decisions.undo().action for _ in range(4)] == ["add", "correct", "reject", "accept"]
    assert rows("SELECT * FROM glossary ORDER BY symbol") == before
    assert [decision.status for decision in decisions.list()] == ["undone"] * 4


def test_who_and_when_are_kept_and_the_latest_word_holds(decisions, meanings, monkeypatch):
    monkeypatch.setenv("KBC_CURATOR", "first")
    start, fact = datetime.now(UTC), {"symbol": "k", "description": "The cooling rate"}
    first = decisions.reject("bead.md", DESCRIPTION, fact, note="not a rate")
    decisions.accept("bead.md", DESCRIPTION, fact, curator="second")
    assert (first.curator, first.note) == ("first", "not a rate")
    assert start <= first.decided_at <= datetime.now(UTC)
    assert [(d.curator, d.status) for d in decisions.list()] == [("second", "in force"), ("first", "superseded")]
    assert meanings("k") == [("cooling rate", True)]
    assert decisions.undo(curator="second").undone_by == "second"
    assert meanings("k") == []


def test_a_correction_of_spelling_alone_shows_and_outlasts_an_acceptance(decisions, meanings):
    decisions.correct("bead.md", DESCRIPTION, {"symbol": "k"}, {"description": "Cooling Rate"})
    decisions.accept("bead.md", DESCRIPTION, {"symbol": "k"})
    assert meanings("k") == [("Cooling Rate", True)]


def test_typed_values_and_units_are_converted(decisions, rows):
    decisions.correct("bead.md", "symbol_value", {"symbol": "k"}, {"value": "0.6"})
    decisions.add("bead.md", "symbol_value", {"symbol": "A", "value": "3 × 10^2", "unit": "mm²"})
    decisions.add("bead.md", "symbol_unit", {"symbol": "t", "unit": "min"})
    query = "SELECT symbol, value, unit_si, value_si FROM glossary WHERE unit IS NOT NULL ORDER BY lower(symbol)"
    assert rows(query) == [("A", "3 × 10^2", "m^2", 3e-4), ("k", "0.6", "s^-1", 0.01), ("t", None, "s", None)]


def test_a_value_that_the_model_passed_over_is_accepted_with_its_unit(kb, decisions, rows):
    kb.sql("DELETE FROM store.facts WHERE relation = 'symbol_value'", write=True)
    decisions.accept("bead.md", "symbol_value", {"symbol": "k", "value": "0.3"})
    assert rows("SELECT value, unit, value_si FROM parameters") == [("0.30", "per minute", 0.005)]


def test_an_equations_tree_and_symbols_follow_its_latex(kb, decisions, rows):
    before = rows("SELECT * FROM equations"), rows("SELECT * FROM store.formulas ORDER BY position")
    decisions.correct("bead.md", "equations", {"label": "2"}, {"latex": r"k = h"})
    decisions.correct("bead.md", "equations", {"label": "(2)"}, {"latex": r"$$\tau = \sqrt{C t}$$"})
    [(latex, mathml, defines)] = rows("SELECT latex, mathml, defines FROM equations WHERE curated")
    assert (latex, defines, "<msqrt>" in mathml) == (r"\tau = \sqrt{C t}", r"\tau", True)
    symbols = dict(rows("SELECT symbol, description FROM equation_symbols WHERE label = '2'"))
    assert (set(symbols), symbols["t"]) == ({r"\tau", "C", "t"}, "time")
    assert kb.document("bead.md").equations[1].latex == latex
    decisions.undo()
    assert rows("SELECT latex FROM equations WHERE curated") == [("k = h",)]
    decisions.undo()
    assert sorted(rows("SELECT * FROM equations")) == sorted(before[0])
    assert rows("SELECT * FROM store.formulas ORDER BY position") == before[1]


def test_a_bad_request_names_its_cause_and_records_nothing(decisions):
    decisions.add("bead.md", DESCRIPTION, {"symbol": "t", "description": "age"})
    k = {"symbol": "k"}
    for cause, action, *request in [
        ('No document "other.md"', "accept", "other.md", DESCRIPTION, k),
        ('No relation "symbols".*symbol_unit', "accept", "bead.md", "symbols", k),
        ('has no "meaning"', "accept", "bead.md", DESCRIPTION, {"meaning": "x"}),
        ('with symbol="z"', "reject", "bead.md", DESCRIPTION, {"symbol": "z"}),
        ("Several facts.*age", "reject", "bead.md", DESCRIPTION, {"symbol": "t"}),
        ("needs its description", "add", "bead.md", DESCRIPTION, k),
        ("description is blank", "add", "bead.md", DESCRIPTION, k | {"description": " "}),
        ("is not LaTeX", "add", "bead.md", DESCRIPTION, {"symbol": r"\nosuch", "description": "x"}),
        ("changes nothing", "correct", "bead.md", DESCRIPTION, k, k),
        ('no equation with label="9"', "accept", "bead.md", "equations", {"label": "9"}),
        ("cannot reject an equation", "reject", "bead.md", "equations", {"label": "1"}),
        ("does not parse", "correct", "bead.md", "equations", {"label": "1"}, {"latex": r"\frac{a}{"}),
        ("No decision 99", "undo", 99),
    ]:
        with pytest.raises(KbcError, match=cause):
            getattr(decisions, action)(*request)
    assert len(decisions.list()) == 1


def test_two_curators_at_once_lose_nothing_even_to_a_build(decisions, rewrite, rows):
    def curate(name):
        for n in range(8):
            decisions.add("bead.md", DESCRIPTION, {"symbol": f"x_{n}", "description": name}, curator=name)
        decisions.correct("bead.md", "equations", {"label": "1"}, {"latex": f"y = {name[0]}"}, curator=name)

    with ThreadPoolExecutor() as threads:
        for running in [threads.submit(curate, "one"), threads.submit(curate, "two"), threads.submit(rewrite)]:
            running.result()
    query = "SELECT description, count(*) FROM symbol_descriptions WHERE curated GROUP BY 1 ORDER BY 1"
    assert rows(query) == [("one", 8), ("two", 8)]
    latest, earlier = decisions.list(relation="equations")
    assert (latest.status, earlier.status) == ("in force", "superseded")
    assert rows("SELECT latex FROM equations WHERE curated") == [(latest.correction["latex"],)]


def test_decisions_are_gold(kb, decisions):
    decisions.accept("bead.md", DESCRIPTION, {"symbol": "k"})
    decisions.reject("bead.md", DESCRIPTION, {"symbol": "t"})
    decisions.correct("bead.md", DESCRIPTION, {"symbol": "h"}, {"description": "conductance"})
    decisions.undo(decisions.reject("bead.md", DESCRIPTION, {"symbol": "A"}).id)
    scores = kb.relation(DESCRIPTION).evaluate().loc["trained model"]
    assert (scores.right, scores.wrong, scores.missed) == (1, 2, 1)


def test_a_relation_of_ones_own_with_several_labels(kb, decisions, rows):
    def is_near(c):
        return TRUE if len(c.between) < 4 else None

    spaces = {"symbol": Symbols(), "note": Ngrams(1).where(Dictionary(["area"]))}
    relation = kb.relation(
        Relation.of("role", spaces, labels=("none", "input", "output"), labeling_functions=[is_near])
    )
    relation.apply()
    decisions.correct("bead.md", "role", {"symbol": "A"}, {"label": "output"})
    with pytest.raises(KbcError, match="needs its label"):
        decisions.accept("bead.md", "role", {"symbol": "h", "note": "area"})
    with pytest.raises(KbcError, match="The labels are: input, output"):
        decisions.correct("bead.md", "role", {"symbol": "A"}, {"label": "ouput"})
    assert rows("SELECT symbol, label FROM role WHERE curated") == [("A", "output")]
    assert 2 in relation.label().gold
    relation.remove()
    assert [decision.status for decision in decisions.list()] == ["orphaned"]
    relation.apply()
    assert rows("SELECT symbol, label FROM role WHERE curated") == [("A", "output")]


def test_the_command_decides_lists_and_undoes(paper, database_url, run_kbc, meanings):
    def run(*words):
        return run_kbc("decisions", *words, "--db", database_url)

    made = run("correct", "bead.md", DESCRIPTION, "symbol=k", "--to", "description=rate, k=1/τ", "--curator", "ed")
    assert (made.returncode, meanings("k")) == (0, [("rate, k=1/τ", True)])
    assert run("reject", "bead.md", DESCRIPTION, "symbol=t").stdout.startswith("decision 2: reject")
    assert run("undo", "1").returncode == 0
    assert [word in run("list", "--status", "undone").stdout for word in ("ed", "reject")] == [True, False]
    assert '"action": "reject"' in run("list", "--format", "jsonl").stdout
    assert len(run("queue", "--limit", "3", "--format", "jsonl").stdout.splitlines()) == 3
    failed = run("add", "bead.md", DESCRIPTION, "symbol=x", "description=a", "length")
    assert (failed.returncode, '"length" is not NAME=VALUE' in failed.stderr) == (2, True)
