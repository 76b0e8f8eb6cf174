from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic import command
from alembic.script import ScriptDirectory

import kbc
from kbc import KbcError
from kbc.store.migration import alembic_config, revisions

LINK = "document source symbol description unit value probability page evidence curated"
FIXED_VIEWS = {
    "glossary": f"{LINK} unit_si value_si",
    "symbol_descriptions": f"{LINK} sentence_id",
    "equations": "document label page latex mathml confidence",
    "equation_symbols": "document label latex symbol description unit",
    "documents": "document source title doi pages status error",
}


def test_models_and_migrations_agree(database):
    with database.transaction() as connection:
        config = alembic_config(connection)
        command.check(config)
        assert [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()] == revisions()[::-1]


def test_the_fixed_views_have_their_columns(kb):
    for view, columns in FIXED_VIEWS.items():
        assert set(columns.split()) <= set(kb.sql(f"SELECT * FROM {view}").columns)


def test_every_view_and_column_has_a_comment(rows):
    comments = rows("""
        SELECT c.relname, a.attname, obj_description(c.oid), col_description(c.oid, a.attnum)
        FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
        WHERE c.relkind = 'v' AND c.relnamespace::regnamespace::text IN ('public', 'store')
    """)
    assert {row[0] for row in comments} > set(FIXED_VIEWS)
    assert [row[:2] for row in comments if not all(row)] == []


def test_a_database_from_a_newer_version_is_refused(kb, database_url):
    kb.sql("UPDATE store.alembic_version SET version_num = '9999'", write=True)
    with pytest.raises(KbcError, match=r"made by a newer kbc.*Upgrade kbc"):
        kbc.open(database_url)


def test_two_users_may_set_up_one_database_at_once(create_database):
    def count(url):
        with kbc.open(url) as kb:
            return len(kb.sql("SELECT * FROM documents"))

    with ThreadPoolExecutor() as threads:
        assert list(threads.map(count, [create_database("")] * 2)) == [0, 0]


def test_reading_sets_nothing_up(create_database):
    with pytest.raises(KbcError, match="No knowledge base in"):
        kbc.open(create_database(""), create=False)


def test_a_database_that_cannot_hold_greek_is_refused(create_database):
    with pytest.raises(KbcError, match="encoding LATIN1"):
        kbc.open(create_database("TEMPLATE template0 ENCODING LATIN1 LOCALE_PROVIDER libc LOCALE 'C'"))
