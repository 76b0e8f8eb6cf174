"""Add search, collections and fetched works."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0002"
down_revision = "0001"

# Indexes depend on these two, so only a migration that rebuilds the indexes may change them.
# PostgreSQL's parser would take "a <b and c> d" for a tag, "mg/kg" for a path and "soil-water" for three words;
# and in the C locale it takes dashes, curly quotes and every other sign outside ASCII for letters.
_FUNCTIONS = r"""
CREATE FUNCTION store.plain(words text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN regexp_replace(
    regexp_replace(replace(normalize(words, NFKD), '’', ''''), '[\u0300-\u036f]', '', 'g'),
    '[-/<>\u00a1-\u00bf\u00d7\u00f7\u2000-\u2bff\u3000-\u303f\ufffd]', ' ', 'g'
);
COMMENT ON FUNCTION store.plain IS 'A text without accents, ligatures and the marks that join words.';

CREATE FUNCTION store.lexemes(words text) RETURNS tsvector LANGUAGE sql IMMUTABLE PARALLEL SAFE COST 500
RETURN to_tsvector('english', left(store.plain(coalesce(words, '')), 100000));
COMMENT ON FUNCTION store.lexemes IS 'The stems of a text''s words. The length is bounded as a tsvector''s is.';
"""
# Search works without the extension, but for misspelled words.
_TRIGRAMS = """
DO $$ BEGIN
    CREATE EXTENSION IF NOT EXISTS pg_trgm;
    CREATE INDEX vocabulary_by_trigram ON store.vocabulary USING gin (word gin_trgm_ops);
EXCEPTION WHEN OTHERS THEN
    RAISE NOTICE 'No trigram index: %', SQLERRM;
END $$
"""


def upgrade() -> None:
    _add_search()
    _add_library()


def _add_search() -> None:
    op.execute(_FUNCTIONS)
    _create_part(
        "passages",
        sa.Column("position", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("last_position", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("words", postgresql.TSVECTOR(), nullable=False),
    )
    # Words that stay in the row are read twice as fast, and would hardly shrink anyway.
    op.execute("ALTER TABLE store.passages SET (toast_tuple_target = 8160)")
    op.execute("CREATE INDEX passages_by_word ON store.passages USING gin (words)")
    op.execute("CREATE INDEX passages_by_prominent_word ON store.passages USING gin (ts_filter(words, '{a,b}'))")
    _create_part(
        "equation_terms",
        sa.Column("used", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("defined", postgresql.ARRAY(sa.Text()), nullable=False),
    )
    op.execute("CREATE INDEX equation_terms_by_symbol ON store.equation_terms USING gin (used)")
    for table in ("facts", "decisions"):
        op.execute(
            f"CREATE INDEX {table}_by_meaning ON store.{table} USING gin (store.lexemes(arguments ->> 'description')) "
            "WHERE relation = 'symbol_description'"
        )
    op.create_table("vocabulary", sa.Column("word", sa.Text(), nullable=False), schema="store")
    op.create_index("vocabulary_by_word", "vocabulary", ["word"], schema="store")
    op.execute(_TRIGRAMS)
    op.create_table(
        "embeddings",
        sa.Column("id", sa.Integer(), sa.Identity(), primary_key=True),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.Column("trained_at", sa.DateTime(timezone=True), server_default=sa.text("now()"), nullable=False),
        schema="store",
    )


def _add_library() -> None:
    _create_part("memberships", sa.Column("collection", sa.Text(), primary_key=True))
    op.create_index("memberships_by_collection", "memberships", ["collection"], schema="store")
    op.create_table(
        "works",
        sa.Column("id", sa.Integer(), sa.Identity(), primary_key=True),
        sa.Column("identifier", sa.Text(), nullable=False, unique=True),
        sa.Column("priority", sa.Integer(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("error", sa.Text()),
        sa.Column("record", postgresql.JSONB()),
        sa.Column("url", sa.Text()),
        sa.Column("path", sa.Text()),
        sa.Column("sha256", sa.Text()),
        sa.Column("bytes", sa.BigInteger()),
        sa.Column("fetched_at", sa.DateTime(timezone=True)),
        sa.CheckConstraint("status IN ('waiting', 'fetched', 'closed', 'failed')", name="works_status_check"),
        schema="store",
    )
    op.execute("CREATE INDEX works_in_turn ON store.works (priority DESC, id) WHERE status = 'waiting'")


def _create_part(name: str, *columns: sa.schema.SchemaItem) -> None:
    document = sa.ForeignKey("store.documents.id", ondelete="CASCADE")
    op.create_table(name, sa.Column("document_id", sa.Integer(), document, primary_key=True), *columns, schema="store")
