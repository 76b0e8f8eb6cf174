"""What people's decisions come to for the documents as they are stored now."""

from typing import Any

from sqlalchemy import Index
from sqlalchemy.orm import Mapped, mapped_column

from kbc.store.orm.base import Base, DocumentPart, Key, part_of
from kbc.store.orm.knowledge import RelationKey


class DecidedPaper(Base):
    """A path that has decisions, with what its paper may be known by when the file has moved."""

    __tablename__ = "decided_papers"

    source: Mapped[str] = mapped_column(primary_key=True)
    file: Mapped[str]
    digest: Mapped[str | None]
    doi: Mapped[str | None]
    title: Mapped[str | None]
    formerly: Mapped[list[str]] = mapped_column(server_default="{}")
    """The paths that it had before, whose decisions hold for it too."""


class Standing(DocumentPart, Base):
    """How a decision stands with a stored document. Derived, like `Verdict`."""

    __tablename__ = "standings"
    __table_args__ = (part_of("regions", "region_position"), Index("standings_by_decision", "decision_id"))
    IN_FORCE, ORPHANED, SUPERSEDED = "in force", "orphaned", "superseded"

    decision_id: Mapped[Key]
    relation: Mapped[str]
    status: Mapped[str]
    region_position: Mapped[int | None]
    """The equation that it is in force for."""
    read_position: Mapped[int | None]
    """The formula that the parser read there."""


class Verdict(DocumentPart, Base):
    """A decision as it bears on one stored candidate, or on a fact that has none. The views read these."""

    __tablename__ = "verdicts"
    __table_args__ = (Index("verdicts_by_candidate", "document_id", "relation", "candidate_position", unique=True),)

    relation: Mapped[RelationKey]
    position: Mapped[Key]
    decision_id: Mapped[int]
    candidate_position: Mapped[int | None]
    accepted: Mapped[bool]
    subject: Mapped[str]
    arguments: Mapped[dict[str, Any]]
    """What counts as gold."""
    fields: Mapped[dict[str, Any]]
    """Shown in place of the fact's own."""
    adds: Mapped[bool]
    """Whether it is itself a fact, as the model has none that says the same. The columns below serve only these."""
    best: Mapped[bool]
    sentence_position: Mapped[int | None]
    region_position: Mapped[int | None]
    page: Mapped[int | None]
