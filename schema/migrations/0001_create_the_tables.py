"""Create the tables."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "decisions",
        sa.Column("id", sa.Integer(), sa.Identity(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("relation", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("arguments", postgresql.JSONB(), nullable=False),
        sa.Column("derived", postgresql.JSONB(), server_default="{}", nullable=False),
        sa.Column("accepted", sa.Boolean(), nullable=False),
        sa.Column("curator", sa.Text(), nullable=True),
        sa.Column("decided_at", sa.DateTime(timezone=True), server_default=sa.text("now()"), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        schema="store",
    )
    op.create_index(
        "decisions_by_subject", "decisions", ["source", "subject", "relation"], unique=False, schema="store"
    )
    op.create_table(
        "documents",
        sa.Column("id", sa.Integer(), sa.Identity(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("parser", sa.Text(), nullable=True),
        sa.Column("digest", sa.Text(), nullable=True),
        sa.Column("title", sa.Text(), nullable=True),
        sa.Column("doi", sa.Text(), nullable=True),
        sa.Column("warnings", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("built_at", sa.DateTime(timezone=True), server_default=sa.text("now()"), nullable=False),
        sa.CheckConstraint("status IN ('done', 'failed')", name="documents_status_check"),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("source"),
        schema="store",
    )
    op.create_table(
        "models",
        sa.Column("id", sa.Integer(), sa.Identity(), nullable=False),
        sa.Column("relation", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.Column("details", postgresql.JSONB(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), server_default=sa.text("now()"), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("relation", "digest"),
        schema="store",
    )
    op.create_index(
        "one_active_model", "models", ["relation"], unique=True, schema="store", postgresql_where=sa.text("active")
    )
    op.create_table(
        "extractions",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("relation", sa.Text(), nullable=False),
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("model", sa.Text(), nullable=False),
        sa.Column("arguments", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("voters", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("fingerprints", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["store.documents.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("document_id", "relation"),
        schema="store",
    )
    op.create_table(
        "formulas",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("latex", sa.Text(), nullable=False),
        sa.Column("confidence", sa.Double(), nullable=False),
        sa.Column("mathml", sa.Text(), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("defines", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["document_id"], ["store.documents.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("document_id", "position"),
        schema="store",
    )
    op.create_table(
        "pages",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("width", sa.Double(), nullable=True),
        sa.Column("height", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["document_id"], ["store.documents.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("document_id", "position"),
        schema="store",
    )
    op.create_table(
        "regions",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("type", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("section_position", sa.Integer(), nullable=False),
        sa.Column("page", sa.Integer(), nullable=True),
        sa.Column("box", postgresql.ARRAY(sa.Double()), nullable=True),
        sa.Column("label", sa.Text(), nullable=True),
        sa.Column("level", sa.Integer(), nullable=True),
        sa.Column("continues", sa.Boolean(), nullable=False),
        sa.Column("image", sa.Text(), nullable=True),
        sa.Column("caption_position", sa.Integer(), nullable=True),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("math_spans", postgresql.ARRAY(sa.Integer(), dimensions=2), nullable=True),
        sa.Column("math_formulas", postgresql.ARRAY(sa.Integer()), nullable=True),
        sa.Column("math_boxes", postgresql.ARRAY(sa.Double(), dimensions=2), nullable=True),
        sa.Column("math_inferred", postgresql.ARRAY(sa.Boolean()), nullable=True),
        sa.Column("word_spans", postgresql.ARRAY(sa.Integer(), dimensions=2), nullable=True),
        sa.Column("word_boxes", postgresql.ARRAY(sa.Double(), dimensions=2), nullable=True),
        sa.Column("word_confidences", postgresql.ARRAY(sa.Double()), nullable=True),
        sa.Column("formula_position", sa.Integer(), nullable=True),
        sa.Column("crop", sa.LargeBinary(), nullable=True),
        sa.ForeignKeyConstraint(["document_id"], ["store.documents.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("document_id", "position"),
        schema="store",
    )
    op.create_index(
        "regions_by_type",
        "regions",
        ["type", "document_id"],
        unique=False,
        schema="store",
        postgresql_where="type <> 'region'",
    )
    op.create_table(
        "sections",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("parent_position", sa.Integer(), nullable=True),
        sa.Column("level", sa.Integer(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["store.documents.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("document_id", "position"),
        schema="store",
    )
    op.create_table(
        "sentences",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("id", sa.BigInteger(), sa.Identity(), nullable=False),
        sa.Column("region_position", sa.Integer(), nullable=False),
        sa.Column("cell_position", sa.Integer(), nullable=True),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("token_spans", postgresql.ARRAY(sa.Integer(), dimensions=2), nullable=True),
        sa.Column("token_texts", postgresql.ARRAY(sa.Text()), nullable=True),
        sa.Column("token_formulas", postgresql.ARRAY(sa.Integer()), nullable=True),
        sa.Column("token_pages", postgresql.ARRAY(sa.Integer()), nullable=True),
        sa.Column("token_boxes", postgresql.ARRAY(sa.Double(), dimensions=2), nullable=True),
        sa.Column("display_tokens", postgresql.ARRAY(sa.Integer()), nullable=True),
        sa.ForeignKeyConstraint(["document_id"], ["store.documents.id"], ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("document_id", "position"),
        sa.UniqueConstraint("id"),
        schema="store",
    )
    op.create_table(
        "candidates",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("relation", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("probability", sa.REAL(), nullable=False),
        sa.Column("mentions", postgresql.ARRAY(sa.Integer()), nullable=False),
        sa.Column("voters", postgresql.ARRAY(sa.SmallInteger()), nullable=False),
        sa.Column("votes", postgresql.ARRAY(sa.SmallInteger()), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "relation"],
            ["store.extractions.document_id", "store.extractions.relation"],
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "relation", "position"),
        schema="store",
    )
    op.create_table(
        "cells",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("region_position", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("row", sa.Integer(), nullable=False),
        sa.Column("col", sa.Integer(), nullable=False),
        sa.Column("rowspan", sa.Integer(), nullable=False),
        sa.Column("colspan", sa.Integer(), nullable=False),
        sa.Column("header", sa.Boolean(), nullable=False),
        sa.Column("box", postgresql.ARRAY(sa.Double()), nullable=True),
        sa.Column("row_headers", postgresql.ARRAY(sa.Integer()), nullable=True),
        sa.Column("column_headers", postgresql.ARRAY(sa.Integer()), nullable=True),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("math_spans", postgresql.ARRAY(sa.Integer(), dimensions=2), nullable=True),
        sa.Column("math_formulas", postgresql.ARRAY(sa.Integer()), nullable=True),
        sa.Column("math_boxes", postgresql.ARRAY(sa.Double(), dimensions=2), nullable=True),
        sa.Column("math_inferred", postgresql.ARRAY(sa.Boolean()), nullable=True),
        sa.Column("word_spans", postgresql.ARRAY(sa.Integer(), dimensions=2), nullable=True),
        sa.Column("word_boxes", postgresql.ARRAY(sa.Double(), dimensions=2), nullable=True),
        sa.Column("word_confidences", postgresql.ARRAY(sa.Double()), nullable=True),
        sa.ForeignKeyConstraint(
            ["document_id", "region_position"],
            ["store.regions.document_id", "store.regions.position"],
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "region_position", "position"),
        schema="store",
    )
    op.create_table(
        "cross_references",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("sentence_position", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("start_char", sa.Integer(), nullable=False),
        sa.Column("end_char", sa.Integer(), nullable=False),
        sa.Column("target_position", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "sentence_position"],
            ["store.sentences.document_id", "store.sentences.position"],
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "sentence_position", "position"),
        schema="store",
    )
    op.create_index(
        "cross_references_by_target",
        "cross_references",
        ["document_id", "target_position"],
        unique=False,
        schema="store",
    )
    op.create_table(
        "facts",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("relation", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("candidate_position", sa.Integer(), nullable=False),
        sa.Column("sentence_position", sa.Integer(), nullable=False),
        sa.Column("region_position", sa.Integer(), nullable=False),
        sa.Column("page", sa.Integer(), nullable=True),
        sa.Column("probability", sa.Double(), nullable=False),
        sa.Column("best", sa.Boolean(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("arguments", postgresql.JSONB(), nullable=False),
        sa.Column("derived", postgresql.JSONB(), nullable=False),
        sa.Column("box", postgresql.ARRAY(sa.Double()), nullable=True),
        sa.ForeignKeyConstraint(
            ["document_id", "relation"],
            ["store.extractions.document_id", "store.extractions.relation"],
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "relation", "position"),
        schema="store",
    )
    op.create_index("facts_by_subject", "facts", ["document_id", "subject", "relation"], unique=False, schema="store")
    op.create_table(
        "grammar",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("sentence_position", sa.Integer(), nullable=False),
        sa.Column("lemmas", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("pos", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("tags", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("deps", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("heads", postgresql.ARRAY(sa.Integer()), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "sentence_position"],
            ["store.sentences.document_id", "store.sentences.position"],
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "sentence_position"),
        schema="store",
    )
    op.create_table(
        "mentions",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("relation", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("sentence_position", sa.Integer(), nullable=False),
        sa.Column("start_token", sa.Integer(), nullable=False),
        sa.Column("end_token", sa.Integer(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "relation"],
            ["store.extractions.document_id", "store.extractions.relation"],
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "relation", "position"),
        schema="store",
    )
    op.create_table(
        "symbols",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("formula_position", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("latex", sa.Text(), nullable=False),
        sa.Column("bound", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["document_id", "formula_position"],
            ["store.formulas.document_id", "store.formulas.position"],
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("document_id", "formula_position", "position"),
        schema="store",
    )
