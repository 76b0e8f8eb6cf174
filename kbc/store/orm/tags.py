"""Boxes that people draw on pages. Like decisions, they name a document by its source, so no rebuild deletes one."""

from sqlalchemy import ForeignKey, Identity, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from kbc.store.orm.base import Base, Now


class TaggedPage(Base):
    """A page as it was when it was tagged, so that its tags stay true when the file changes or goes."""

    __tablename__ = "tagged_pages"
    __table_args__ = (UniqueConstraint("source", "number"),)

    id: Mapped[int] = mapped_column(Identity(), primary_key=True)
    source: Mapped[str]
    number: Mapped[int]
    width: Mapped[float]
    """In the units of the boxes, like `height`."""
    height: Mapped[float]
    png: Mapped[bytes]


class TagVersion(Base):
    """One state of a tag. A change adds a row and alters none; the highest version holds."""

    __tablename__ = "tag_versions"

    tag: Mapped[int] = mapped_column(Identity(), primary_key=True)
    version: Mapped[int] = mapped_column(primary_key=True)
    page_id: Mapped[int] = mapped_column(ForeignKey("tagged_pages.id"), index=True)
    kind: Mapped[str]
    box: Mapped[list[float]]
    deleted: Mapped[bool]
    described_by: Mapped[int | None]
    """For a symbol, the tag of its description. `symbol`, `description` and `decision` go with it."""
    symbol: Mapped[str | None]
    description: Mapped[str | None]
    decision: Mapped[int | None]
    """The decision that made the link a fact."""
    curator: Mapped[str]
    tagged_at: Mapped[Now]
