"""Tie decisions to their evidence."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0004"
down_revision = "0003"

# Users' views may rest on judged_facts, so it is emptied and not dropped. The views are made anew after migrating.
_RELEASE_VIEWS = """
    CREATE OR REPLACE VIEW store.judged_facts AS
    SELECT document_id, relation, subject, arguments AS fields, probability, best, false AS curated, false AS rejected,
        candidate_position, sentence_position, region_position, page, box
    FROM store.facts WHERE false;
    DROP VIEW IF EXISTS store.verdicts
"""
_CARRY_DECISIONS = """
    UPDATE store.decisions v SET
        action = CASE WHEN accepted THEN 'accept' ELSE 'reject' END,
        names = array(SELECT key FROM jsonb_each_text(arguments) ORDER BY value <> subject, key),
        arguments = arguments || jsonb_strip_nulls(jsonb_build_object('label', derived -> 'label')),
        (evidence, page) = (
            SELECT s.text, f.page FROM store.facts f
            JOIN store.documents d ON d.id = f.document_id
            JOIN store.sentences s ON (s.document_id, s.position) = (f.document_id, f.sentence_position)
            WHERE (d.source, f.relation, f.arguments) = (v.source, v.relation, v.arguments) LIMIT 1
        );

    INSERT INTO store.decided_papers (source, file, digest, doi, title)
    SELECT DISTINCT source, substring(source FROM '[^/]*$'), digest, doi, title
    FROM store.decisions LEFT JOIN store.documents USING (source);

    INSERT INTO store.standings (document_id, decision_id, relation, status)
    SELECT d.id, v.id, relation,
        CASE WHEN v.id = max(v.id) OVER (PARTITION BY source, relation, arguments - 'label')
            THEN 'in force' ELSE 'superseded' END
    FROM store.decisions v JOIN store.documents d USING (source);

    INSERT INTO store.verdicts (
        document_id, relation, position, decision_id, candidate_position, accepted, subject, arguments, fields,
        adds, best
    )
    SELECT s.document_id, v.relation, row_number() OVER (PARTITION BY s.document_id ORDER BY v.id DESC), v.id,
        f.candidate_position, v.accepted, v.subject, v.arguments, v.derived || v.arguments,
        v.accepted AND f.position IS NULL, false
    FROM store.standings s
    JOIN store.decisions v ON v.id = s.decision_id AND s.status = 'in force'
    LEFT JOIN store.facts f
        ON (f.document_id, f.relation, f.arguments) = (s.document_id, v.relation, v.arguments - 'label')
"""


def upgrade() -> None:
    op.execute(_RELEASE_VIEWS)
    for column in (
        sa.Column("action", sa.Text()),
        sa.Column("names", postgresql.ARRAY(sa.Text())),
        sa.Column("correction", postgresql.JSONB()),
        sa.Column("evidence", sa.Text()),
        sa.Column("page", sa.Integer()),
        sa.Column("note", sa.Text()),
        sa.Column("undone_by", sa.Text()),
        sa.Column("undone_at", sa.DateTime(timezone=True)),
    ):
        op.add_column("decisions", column, schema="store")
    _create_tables()
    op.execute(_CARRY_DECISIONS)
    for name in ("action", "names"):
        op.alter_column("decisions", name, nullable=False, schema="store")
    for name in ("subject", "accepted"):
        op.drop_column("decisions", name, schema="store")
    op.create_index("decisions_by_source", "decisions", ["source", "relation"], schema="store")
    op.drop_index("decisions_by_meaning", schema="store")
    op.execute(
        "CREATE INDEX verdicts_by_meaning ON store.verdicts USING gin (store.lexemes(arguments ->> 'description')) "
        "WHERE relation = 'symbol_description'"
    )
    op.create_index("standings_by_decision", "standings", ["decision_id"], schema="store")
    by_candidate = ["document_id", "relation", "candidate_position"]
    op.create_index("verdicts_by_candidate", "verdicts", by_candidate, unique=True, schema="store")
    op.create_index(
        "candidates_by_doubt",
        "candidates",
        ["relation", sa.text("abs(probability - 0.5::real)")],
        schema="store",
        postgresql_where=sa.text("probability > 0.05::real"),
    )


def _create_tables() -> None:
    op.create_table(
        "decided_papers",
        sa.Column("source", sa.Text(), primary_key=True),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text()),
        sa.Column("doi", sa.Text()),
        sa.Column("title", sa.Text()),
        sa.Column("formerly", postgresql.ARRAY(sa.Text()), server_default="{}", nullable=False),
        schema="store",
    )
    op.create_table(
        "standings",
        sa.Column("document_id", sa.Integer(), sa.ForeignKey("store.documents.id", ondelete="CASCADE")),
        sa.Column("decision_id", sa.Integer()),
        sa.Column("relation", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("region_position", sa.Integer()),
        sa.Column("read_position", sa.Integer()),
        sa.ForeignKeyConstraint(
            ["document_id", "region_position"],
            ["store.regions.document_id", "store.regions.position"],
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "decision_id"),
        schema="store",
    )
    op.create_table(
        "verdicts",
        sa.Column("document_id", sa.Integer(), sa.ForeignKey("store.documents.id", ondelete="CASCADE")),
        sa.Column("relation", sa.Text()),
        sa.Column("position", sa.Integer()),
        sa.Column("decision_id", sa.Integer(), nullable=False),
        sa.Column("candidate_position", sa.Integer()),
        sa.Column("accepted", sa.Boolean(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("arguments", postgresql.JSONB(), nullable=False),
        sa.Column("fields", postgresql.JSONB(), nullable=False),
        sa.Column("adds", sa.Boolean(), nullable=False),
        sa.Column("best", sa.Boolean(), nullable=False),
        sa.Column("sentence_position", sa.Integer()),
        sa.Column("region_position", sa.Integer()),
        sa.Column("page", sa.Integer()),
        sa.PrimaryKeyConstraint("document_id", "relation", "position"),
        schema="store",
    )
