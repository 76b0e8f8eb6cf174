"""Add tags."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "tagged_pages",
        sa.Column("id", sa.Integer(), sa.Identity(always=False), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("width", sa.Double(), nullable=False),
        sa.Column("height", sa.Double(), nullable=False),
        sa.Column("png", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("source", "number"),
        schema="store",
    )
    op.create_table(
        "tag_versions",
        sa.Column("tag", sa.Integer(), sa.Identity(always=False), nullable=False),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("page_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("box", postgresql.ARRAY(sa.Double()), nullable=False),
        sa.Column("deleted", sa.Boolean(), nullable=False),
        sa.Column("described_by", sa.Integer(), nullable=True),
        sa.Column("symbol", sa.Text(), nullable=True),
        sa.Column("description", sa.Text(), nullable=True),
        sa.Column("decision", sa.Integer(), nullable=True),
        sa.Column("curator", sa.Text(), nullable=False),
        sa.Column("tagged_at", sa.DateTime(timezone=True), server_default=sa.text("now()"), nullable=False),
        sa.ForeignKeyConstraint(["page_id"], ["store.tagged_pages.id"]),
        sa.PrimaryKeyConstraint("tag", "version"),
        schema="store",
    )
    op.create_index(op.f("ix_store_tag_versions_page_id"), "tag_versions", ["page_id"], unique=False, schema="store")
