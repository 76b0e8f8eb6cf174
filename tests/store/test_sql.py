import numpy as np
import pytest

from kbc import KbcError


def test_no_query_writes_without_leave(kb, rows):
    kb.sql("CREATE TABLE notes AS SELECT 1 AS n; CREATE SEQUENCE counter", write=True)
    for query in (
        "DELETE FROM notes",
        "DELETE FROM notes RETURNING n",
        "COMMIT; DELETE FROM notes",
        "SELECT 1; COMMIT; DROP TABLE notes",
        "SET TRANSACTION READ WRITE; DELETE FROM notes; COMMIT",
        "WITH gone AS (DELETE FROM notes RETURNING n) SELECT * FROM gone",
        "EXPLAIN ANALYZE DELETE FROM notes",
        "SELECT * INTO more FROM notes",
        "SELECT nextval('counter')",
    ):
        with pytest.raises(KbcError, match="--write"):
            kb.sql(query)
    assert rows("SELECT n FROM notes") == [(1,)]


def test_a_write_that_fails_changes_nothing(kb, rows):
    with pytest.raises(KbcError, match="division by zero"):
        kb.sql("CREATE TABLE notes (n int); SELECT 1 / 0", write=True)
    assert rows("SELECT to_regclass('notes')") == [(None,)]


@pytest.mark.parametrize("write", [False, True])
def test_percent_signs_and_colons_are_literal(kb, write):
    frame = kb.sql("SELECT '%s :q %(a)s' AS a, 7 % 4 AS b, '5'::int AS c, $$;$$ AS d; -- the end", write=write)
    assert frame.to_numpy().tolist() == [["%s :q %(a)s", 3, 5, ";"]]


def test_parameters_are_values_and_only_outside_quotes(rows):
    text = "'; DROP TABLE x; -- \\ :int"
    query = r"SELECT :q, ':q%', E'\':q', $a$:q$a$, :int::int /* it's */, 2 = ANY (:ids)"
    assert rows(query, q=text, int=np.int64(4), ids=[1, 2]) == [(text, ":q%", "':q", ":q", 4, True)]
    with pytest.raises(KbcError, match="has no :q"):
        rows("SELECT ':q'", q=1)


def test_long_answers_and_other_reading_statements_work(rows):
    assert len(rows("SELECT generate_series(1, 4000)")) == 4000
    assert rows("SHOW server_encoding") == [("UTF8",)]
    assert "Result" in rows("EXPLAIN SELECT 1")[0][0]
    assert rows("SELECT 'Δ' ILIKE 'δ'") == [(True,)]


def test_an_error_carries_the_servers_hint(kb):
    with pytest.raises(KbcError, match=r'"symbl" does not exist. Perhaps you meant .*symbol'):
        kb.sql("SELECT symbl FROM glossary")


def test_a_closed_knowledge_base_says_so(kb):
    kb.close()
    with pytest.raises(KbcError, match="is closed"):
        kb.sql("SELECT 1")
