"""Tagging: boxes on pages, and links from symbols to their descriptions."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, Row, select

from kbc.document import Box
from kbc.errors import KbcError
from kbc.knowledge_base import KnowledgeBase
from kbc.store import decisions, documents, orm, tags
from kbc.web.pictures import Sheet, draw, find_sheet
from kbc.web.refusals import Conflict, NotFound

SYMBOL, DESCRIPTION = "symbol", "description"
"""The kinds of tag that are no kinds of region."""
SMALLEST_SIDE = 1.0
"""In the page's units."""

Tag = Row[Any]
_UNLINKED = dict.fromkeys(("described_by", "symbol", "description", "decision"))
_CARRIED = ("tag", "page_id", "kind", "box", "deleted", *_UNLINKED)


class Tags:
    """A change names the version that it was made to. If that is no longer the latest, it is refused."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self._kb = kb
        self._turn = threading.Lock()

    def add(self, document: int, page: int, kind: str, box: Box, curator: str) -> Tag:
        with self._writing() as connection:
            return _add(connection, find_sheet(connection, document, page), [(kind, box)], curator)[0]

    def add_detected(self, document: int, page: int, curator: str) -> list[Tag]:
        """Tag the regions that the parser found, as a start for corrections."""
        with self._writing() as connection:
            sheet = find_sheet(connection, document, page)
            if any(tag.kind not in (SYMBOL, DESCRIPTION) for tag in tags.on_page(connection, sheet.source, page)):
                raise Conflict(f"Page {page} has tagged regions already.")
            query = select(orm.Region.kind, orm.Region.box).filter_by(document_id=document, page=page)
            found = [(kind, Box(*box)) for kind, box in connection.execute(query.order_by(orm.Region.position)) if box]
            return _add(connection, sheet, [each for each in found if _clipped(each[1], sheet)], curator)

    def change(self, tag: int, version: int, curator: str, kind: str | None = None, box: Box | None = None) -> Tag:
        """Classify, move or resize a tag. One that was deleted comes back."""
        with self._writing() as connection:
            row = _at_version(connection, tag, version)
            changes: dict[str, object] = {"deleted": False} | ({"box": _fitted(box, row)} if box else {})
            if kind not in (None, row.kind):
                changes |= {"kind": kind} | self._unlink_all(connection, row, curator)
            return _revise(connection, row, curator, changes)

    def delete(self, tag: int, version: int, curator: str) -> Tag:
        with self._writing() as connection:
            row = _standing(_at_version(connection, tag, version))
            return _revise(connection, row, curator, {"deleted": True} | self._unlink_all(connection, row, curator))

    def link(self, tag: int, version: int, curator: str, to: int, symbol: str, description: str) -> Tag:
        """Link a symbol's tag to a description's, and add the fact that this states as a decision."""
        with self._writing() as connection:
            row, other = _standing(_at_version(connection, tag, version)), _standing(_latest(connection, to))
            if (row.kind, other.kind) != (SYMBOL, DESCRIPTION) or row.source != other.source:
                raise KbcError("A link goes from a symbol tag to a description tag of the same document.")
            if (document := documents.id_of(connection, row.source)) is None:
                raise NotFound(f"{row.source} is no longer in the knowledge base.")
            values = {SYMBOL: symbol, DESCRIPTION: description}
            made = self._kb.decisions.add(document, "symbol_description", values, curator=curator)
            self._withdraw(connection, row, curator)
            stated = {name: made.values[name] for name in values}
            return _revise(connection, row, curator, stated | {"described_by": to, "decision": made.id})

    def unlink(self, tag: int, version: int, curator: str) -> Tag:
        with self._writing() as connection:
            row = _standing(_at_version(connection, tag, version))
            if row.described_by is None:
                raise KbcError(f"Tag {tag} has no link.")
            self._withdraw(connection, row, curator)
            return _revise(connection, row, curator, _UNLINKED)

    @contextmanager
    def _writing(self) -> Iterator[Connection]:
        # Threads wait with no connection in hand, because the one that writes needs a second for its decision.
        with self._turn, self._kb.database.transaction() as connection:
            tags.lock(connection)
            yield connection

    def _unlink_all(self, connection: Connection, row: Tag, curator: str) -> dict[str, Any]:
        """Undo the links to a tag and from it, and give the change that its own row needs."""
        for symbol in (_latest(connection, tag) for tag in tags.described_by(connection, row.tag)):
            self._withdraw(connection, symbol, curator)
            _revise(connection, symbol, curator, _UNLINKED)
        self._withdraw(connection, row, curator)
        return _UNLINKED

    def _withdraw(self, connection: Connection, row: Tag, curator: str) -> None:
        made = row.decision and decisions.recorded(connection, row.decision)
        if made and made.undone_at is None:
            self._kb.decisions.undo(row.decision, curator=curator)


def _add(connection: Connection, sheet: Sheet, boxes: Sequence[tuple[str, Box]], curator: str) -> list[Tag]:
    page = tags.kept_page(connection, sheet.source, sheet.number) or tags.keep_page(connection, *sheet, draw(sheet))
    common = {"version": 1, "page_id": page.id, "deleted": False, "curator": curator}
    return [tags.append(connection, common | {"kind": kind, "box": _fitted(box, page)}) for kind, box in boxes]


def _revise(connection: Connection, row: Tag, curator: str, changes: dict[str, Any]) -> Tag:
    carried = {name: getattr(row, name) for name in _CARRIED}
    return tags.append(connection, carried | changes | {"version": row.version + 1, "curator": curator})


def _latest(connection: Connection, tag: int) -> Tag:
    if (row := tags.latest(connection, tag)) is None:
        raise NotFound(f"No tag {tag}.")
    return row


def _at_version(connection: Connection, tag: int, version: int) -> Tag:
    row = _latest(connection, tag)
    if row.version != version:
        what = "deleted" if row.deleted else "changed"
        raise Conflict(f"{row.curator} has {what} this tag meanwhile: it is at version {row.version}, not {version}.")
    return row


def _standing(row: Tag) -> Tag:
    if row.deleted:
        raise NotFound(f"Tag {row.tag} was deleted by {row.curator}.")
    return row


def _fitted(box: Box, page: Sheet | Row[Any]) -> list[float]:
    if (clipped := _clipped(box, page)) is None:
        size = f"{page.width:g} by {page.height:g}"
        raise KbcError(f"A box is x0, y0, x1 and y1, at least {SMALLEST_SIDE:g} wide and high, on a page of {size}.")
    return [round(corner, 2) for corner in clipped]


def _clipped(box: Box, page: Sheet | Row[Any]) -> Box | None:
    clipped = Box(max(box.x0, 0), max(box.y0, 0), min(box.x1, page.width), min(box.y1, page.height))
    return clipped if min(clipped.width, clipped.height) >= SMALLEST_SIDE else None
