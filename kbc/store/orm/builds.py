"""What builds did, for `kbc status` and for reading a document again."""

from typing import Any

from sqlalchemy import CheckConstraint, Identity
from sqlalchemy.orm import Mapped, mapped_column

from kbc.store.orm.base import Base, DocumentPart, Now


class Build(Base):
    """A build that had work to do. Its counts are brought up to date as it runs."""

    __tablename__ = "builds"
    __table_args__ = (CheckConstraint("state IN ('running', 'finished', 'stopped')", name="builds_state_check"),)

    id: Mapped[int] = mapped_column(Identity(), primary_key=True)
    state: Mapped[str]
    started_at: Mapped[Now]
    updated_at: Mapped[Now]
    workers: Mapped[int]
    inputs: Mapped[int]
    stored: Mapped[int]
    unchanged: Mapped[int]
    failed: Mapped[int]
    pages: Mapped[int]


class Attempt(DocumentPart, Base):
    """The last attempt to read a document."""

    __tablename__ = "attempts"

    files: Mapped[list[str]]
    options: Mapped[dict[str, Any]]
    seconds: Mapped[float | None]
    relation_error: Mapped[str | None]
    """Why a document that is stored lacks a relation's facts."""
