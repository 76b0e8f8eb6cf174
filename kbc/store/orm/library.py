"""Where documents come from, and the collections that they are in."""

from datetime import datetime
from typing import Any

from sqlalchemy import BigInteger, CheckConstraint, Identity, Index, text
from sqlalchemy.orm import Mapped, mapped_column

from kbc.store.orm.base import Base, DocumentPart


class Membership(DocumentPart, Base):
    __tablename__ = "memberships"
    __table_args__ = (Index("memberships_by_collection", "collection"),)

    collection: Mapped[str] = mapped_column(primary_key=True)


class Work(Base):
    """A paper that `kbc fetch` was asked for. The waiting ones are its queue."""

    __tablename__ = "works"
    __table_args__ = (
        CheckConstraint("status IN ('waiting', 'fetched', 'closed', 'failed')", name="works_status_check"),
        Index("works_in_turn", text("priority DESC"), "id", postgresql_where="status = 'waiting'"),
    )

    id: Mapped[int] = mapped_column(Identity(), primary_key=True)
    identifier: Mapped[str] = mapped_column(unique=True)
    priority: Mapped[int]
    status: Mapped[str]
    error: Mapped[str | None]
    record: Mapped[dict[str, Any] | None]
    """Its bibliographic metadata and open links; null until they are looked up."""
    url: Mapped[str | None]
    path: Mapped[str | None]
    sha256: Mapped[str | None]
    bytes: Mapped[int | None] = mapped_column(BigInteger)
    fetched_at: Mapped[datetime | None]
