"""Boxes on pages, and the links between them."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Path, Query
from pydantic import AfterValidator, Field

from kbc.document import Box, Kind
from kbc.store import tags
from kbc.web.fields import LARGEST_ID, Answer, Body, Corners, Curator, DocumentId, Id, PageNumber, Prose, Served
from kbc.web.pictures import find_sheet
from kbc.web.tags import DESCRIPTION, SYMBOL

router = APIRouter(tags=["Tags"])

_KINDS = (*(kind.value for kind in Kind), SYMBOL, DESCRIPTION)
_PAGE = "/documents/{document}/pages/{page}/tags"


def _known(kind: str) -> str:
    if kind not in _KINDS:
        raise ValueError(f"must be one of {', '.join(_KINDS)}")
    return kind


_Kind = Annotated[str, AfterValidator(_known), Field(json_schema_extra={"enum": list(_KINDS)})]
_TagId = Annotated[int, Path(ge=1, le=LARGEST_ID, description="The tag's id.")]
_Version = Annotated[Id, Query(description="The version that you saw. If there is a later one, the answer is 409.")]


class Tag(Answer):
    """A row of the view tags."""

    tag: int
    version: int
    page: int
    kind: str
    box: Corners
    deleted: bool
    described_by: int | None
    """For a linked symbol, the tag of its description."""
    symbol: str | None
    description: str | None
    curator: str
    tagged_at: datetime


class PageTags(Answer):
    """The tags of a page, with the size that it had when it was tagged."""

    width: float
    height: float
    tags: list[Tag]


class NewTag(Body):
    """A box to add. What lies off the page is cut away."""

    kind: _Kind
    box: Corners
    """x0, y0, x1 and y1 from the top left, in the page's units."""


class TagChange(Body):
    """What is left out stays as it is."""

    kind: _Kind | None = None
    box: Corners | None = None


class Link(Body):
    """The description of a symbol."""

    described_by: Id
    """A description tag of the same document."""
    symbol: Prose
    """In LaTeX."""
    description: Prose


@router.get(_PAGE)
def list_tags(services: Served, document: DocumentId, page: PageNumber) -> PageTags:
    with services.kb.database.snapshot() as connection:
        sheet = find_sheet(connection, document, page)
        size = tags.kept_page(connection, sheet.source, page) or sheet
        rows = tags.on_page(connection, sheet.source, page)
    return PageTags(width=size.width, height=size.height, tags=[Tag.model_validate(row) for row in rows])


@router.post(_PAGE, status_code=201)
def add_tag(services: Served, curator: Curator, document: DocumentId, page: PageNumber, new: NewTag) -> Tag:
    return Tag.model_validate(services.tags.add(document, page, new.kind, Box(*new.box), curator))


@router.post(f"{_PAGE}/detected", status_code=201)
def tag_detected_regions(services: Served, curator: Curator, document: DocumentId, page: PageNumber) -> list[Tag]:
    """Makes a tag of each region that the parser found, on a page that has no tagged region yet."""
    return [Tag.model_validate(row) for row in services.tags.add_detected(document, page, curator)]


@router.patch("/tags/{tag}")
def change_tag(services: Served, curator: Curator, tag: _TagId, version: _Version, change: TagChange) -> Tag:
    """Moves, resizes or classifies it, and brings it back if it was deleted. A new kind undoes its links."""
    box = Box(*change.box) if change.box else None
    return Tag.model_validate(services.tags.change(tag, version, curator, change.kind, box))


@router.delete("/tags/{tag}")
def delete_tag(services: Served, curator: Curator, tag: _TagId, version: _Version) -> Tag:
    """Its links are undone with it."""
    return Tag.model_validate(services.tags.delete(tag, version, curator))


@router.put("/tags/{tag}/link")
def link_symbol(services: Served, curator: Curator, tag: _TagId, version: _Version, link: Link) -> Tag:
    """Also adds the fact to symbol_description, as a decision."""
    row = services.tags.link(tag, version, curator, link.described_by, link.symbol, link.description)
    return Tag.model_validate(row)


@router.delete("/tags/{tag}/link")
def unlink_symbol(services: Served, curator: Curator, tag: _TagId, version: _Version) -> Tag:
    """Also undoes the link's decision."""
    return Tag.model_validate(services.tags.unlink(tag, version, curator))
