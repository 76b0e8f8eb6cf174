"""What relations draw from documents, the models that score it, and what people decide about it."""

from typing import Annotated, Any

from sqlalchemy import REAL, Identity, Index, UniqueConstraint, text
from sqlalchemy.orm import Mapped, mapped_column

from kbc.store.orm.base import Base, DocumentPart, Key, Now, SmallIntegers, part_of, parts, pointer
from kbc.store.orm.language import Sentence

RelationKey = Annotated[str, mapped_column(primary_key=True, sort_order=-1)]
Probability = Annotated[float, mapped_column(REAL)]


class Extraction(DocumentPart, Base):
    """One relation's run over one document."""

    __tablename__ = "extractions"

    relation: Mapped[RelationKey]
    version: Mapped[str]
    model: Mapped[str]
    """The digest of the model that gave the probabilities."""
    arguments: Mapped[list[str]]
    voters: Mapped[list[str]]
    """The labeling functions' names; `fingerprints` runs parallel."""
    fingerprints: Mapped[list[str]]

    mentions: Mapped[list["Mention"]] = parts("Mention.position")
    candidates: Mapped[list["Candidate"]] = parts("Candidate.position")
    facts: Mapped[list["Fact"]] = parts("Fact.position")


class Mention(Base):
    __tablename__ = "mentions"
    __table_args__ = (part_of("extractions", "relation", "relation"),)

    document_id: Mapped[Key]
    relation: Mapped[RelationKey]
    position: Mapped[Key]
    sentence_position: Mapped[int]
    start_token: Mapped[int]
    end_token: Mapped[int]
    value: Mapped[str]

    sentence: Mapped[Sentence] = pointer("Mention.sentence_position", "Sentence")


class Candidate(Base):
    """A candidate with its votes. Abstentions, which are most of them, are left out."""

    __tablename__ = "candidates"
    __table_args__ = (part_of("extractions", "relation", "relation"),)

    document_id: Mapped[Key]
    relation: Mapped[RelationKey]
    position: Mapped[Key]
    probability: Mapped[Probability]
    mentions: Mapped[list[int]]
    """The position of a mention for each argument."""
    voters: Mapped[SmallIntegers]
    """Indexes, from 0, into the extraction's voters; `votes` runs parallel."""
    votes: Mapped[SmallIntegers]


class Fact(Base):
    __tablename__ = "facts"
    __table_args__ = (
        part_of("extractions", "relation", "relation"),
        Index("facts_by_subject", "document_id", "subject", "relation"),
    )

    document_id: Mapped[Key]
    relation: Mapped[RelationKey]
    position: Mapped[Key]
    candidate_position: Mapped[int]
    sentence_position: Mapped[int]
    region_position: Mapped[int]
    page: Mapped[int | None]
    probability: Mapped[float]
    best: Mapped[bool]
    subject: Mapped[str]
    """The value of the first argument."""
    arguments: Mapped[dict[str, Any]]
    derived: Mapped[dict[str, Any]]
    """The values that are not arguments, such as `unit_si`."""
    box: Mapped[list[float] | None]

    sentence: Mapped[Sentence] = pointer("Fact.sentence_position", "Sentence")


class Model(Base):
    """A model trained on this knowledge base. Builds use a relation's active one, or else the one that ships."""

    __tablename__ = "models"
    __table_args__ = (
        UniqueConstraint("relation", "digest"),
        Index("one_active_model", "relation", unique=True, postgresql_where=text("active")),
    )

    id: Mapped[int] = mapped_column(Identity(), primary_key=True)
    relation: Mapped[str]
    digest: Mapped[str]
    active: Mapped[bool]
    data: Mapped[bytes]
    details: Mapped[dict[str, Any]]
    created_at: Mapped[Now]


class Decision(Base):
    """A person's verdict on a fact; of several on the same fact, the latest holds.

    It names the fact by source and arguments and has no foreign key, so that no rebuild or removal can delete it.
    """

    __tablename__ = "decisions"
    __table_args__ = (Index("decisions_by_subject", "source", "subject", "relation"),)

    id: Mapped[int] = mapped_column(Identity(), primary_key=True)
    source: Mapped[str]
    relation: Mapped[str]
    subject: Mapped[str]
    arguments: Mapped[dict[str, Any]]
    derived: Mapped[dict[str, Any]] = mapped_column(server_default="{}")
    """Shown in place of the fact's own when no stored fact has these arguments."""
    accepted: Mapped[bool]
    curator: Mapped[str | None]
    decided_at: Mapped[Now]
