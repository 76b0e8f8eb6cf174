"""Reading and writing tags. Every change is a new version, so none is ever overwritten."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection, Row, select, text
from sqlalchemy.dialects.postgresql import insert

from kbc.store import orm

_VERSIONS, _PAGES = orm.TagVersion, orm.TaggedPage
_ON_PAGE = text("SELECT *, false AS deleted FROM tags WHERE (source, page) = (:source, :page) ORDER BY tag")
_DESCRIBED_BY = text("SELECT tag FROM tags WHERE described_by = :tag")
_LOCK = text("SELECT pg_advisory_xact_lock(:key)")
_LOCK_KEY = int.from_bytes(b"tags")


def lock(connection: Connection) -> None:
    """Make other writers of tags wait until the transaction ends."""
    connection.execute(_LOCK, {"key": _LOCK_KEY})


def on_page(connection: Connection, source: str, page: int) -> list[Row[Any]]:
    return list(connection.execute(_ON_PAGE, {"source": source, "page": page}))


def described_by(connection: Connection, tag: int) -> list[int]:
    return list(connection.scalars(_DESCRIBED_BY, {"tag": tag}))


def latest(connection: Connection, tag: int) -> Row[Any] | None:
    """A tag's last version, even if that deletes it, with its page."""
    page = (_PAGES.source, _PAGES.number.label("page"), _PAGES.width, _PAGES.height)
    query = select(_VERSIONS.__table__, *page).join(_PAGES).where(_VERSIONS.tag == tag)
    return connection.execute(query.order_by(_VERSIONS.version.desc()).limit(1)).first()


def append(connection: Connection, values: Mapping[str, object]) -> Row[Any]:
    """Store a version; without a `tag`, the first of a new one."""
    row = latest(connection, connection.execute(insert(_VERSIONS).values(values).returning(_VERSIONS.tag)).scalar_one())
    assert row is not None
    return row


def kept_page(connection: Connection, source: str, number: int) -> Row[Any] | None:
    """The page as it was tagged, for as long as it has tags."""
    if not on_page(connection, source, number):
        return None
    return connection.execute(select(_PAGES.__table__).filter_by(source=source, number=number)).one()


def keep_page(connection: Connection, source: str, number: int, width: float, height: float, png: bytes) -> Any:
    picture = {"width": width, "height": height, "png": png}
    upsert = insert(_PAGES).values(source=source, number=number, **picture)
    upsert = upsert.on_conflict_do_update(index_elements=["source", "number"], set_=picture)
    return connection.execute(upsert.returning(_PAGES.id, _PAGES.width, _PAGES.height)).one()
