"""Sentences and their tokens."""

from sqlalchemy import BigInteger, Identity, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from kbc.store.orm.base import Base, Boxes, DocumentPart, Key, Spans, part_of, parts, pointer
from kbc.store.orm.content import Region


class Sentence(DocumentPart, Base):
    """A sentence, with parallel arrays for its tokens. An array with nothing to say is null."""

    __tablename__ = "sentences"

    position: Mapped[Key]
    id: Mapped[int] = mapped_column(BigInteger, Identity(), unique=True)
    region_position: Mapped[int]
    cell_position: Mapped[int | None]
    text: Mapped[str]
    token_spans: Mapped[Spans | None]
    token_texts: Mapped[list[str] | None]
    """Only for tokens whose text differs from the sentence's at their span."""
    token_formulas: Mapped[list[int] | None]
    token_pages: Mapped[list[int] | None]
    token_boxes: Mapped[Boxes | None]
    display_tokens: Mapped[list[int] | None]
    """The indexes of the tokens that are display equations."""

    region: Mapped[Region] = pointer("Sentence.region_position", "Region")
    grammar: Mapped["Grammar | None"] = relationship(viewonly=True)
    references: Mapped[list["Reference"]] = parts("Reference.position")


class Grammar(Base):
    """What the tagger and parser say of each token, for the sentences that a relation asked about."""

    __tablename__ = "grammar"
    __table_args__ = (part_of("sentences", "sentence_position"),)

    document_id: Mapped[Key]
    sentence_position: Mapped[Key]
    lemmas: Mapped[list[str]]
    pos: Mapped[list[str]]
    tags: Mapped[list[str]]
    deps: Mapped[list[str]]
    heads: Mapped[list[int]]


class Reference(Base):
    """Characters of a sentence that name an equation, table or figure."""

    __tablename__ = "cross_references"
    __table_args__ = (
        part_of("sentences", "sentence_position"),
        Index("cross_references_by_target", "document_id", "target_position"),
    )

    document_id: Mapped[Key]
    sentence_position: Mapped[Key]
    position: Mapped[Key]
    start_char: Mapped[int]
    end_char: Mapped[int]
    target_position: Mapped[int]

    target: Mapped[Region] = pointer("Reference.target_position", "Region")
