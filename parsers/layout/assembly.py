"""Takes pages through the steps of layout, and assembles the document."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice

from kbc.document import Document, Kind, Page, Region

from ..page.ink import Ink
from ..prose import ProseReader
from ..tables import join_continued
from .algorithms import take_algorithms
from .asides import mark_code, mark_footnotes, mark_notes, mark_references
from .blocks import Block
from .body import Body, measure_body
from .continuation import mark_continuations, set_aside_strays
from .floats import take_floats
from .flow import read_flow
from .front import find_doi, mark_front
from .furniture import take_running_heads, take_watermarks
from .headings import cut_run_in, mark_headings, set_levels
from .legibility import Legibility, name_pages
from .line_numbers import take_line_numbers
from .regions import prose_reader, read_regions
from .rows import Style
from .sheets import Sheet, make_sheets

BATCH_PAGES = 40
"""How many pages' glyphs are held at once: enough to learn how the document is set, in about 100 MB."""

_log = logging.getLogger(__name__)


def read_document(source: str, inks: Iterable[Ink], title_hint: str = "") -> Document:
    """The document that the pages make. A page that fails is named in its warnings, and the rest are kept.

    `title_hint` is the title that the file records, if any. It only helps to choose among what is printed.
    """
    assembly, pages = _Assembly(source, title_hint), iter(inks)
    batch = list(islice(pages, BATCH_PAGES))
    while batch:
        # A few last pages would be too few to show their running heads, so they go with the batch before.
        ahead = list(islice(pages, BATCH_PAGES // 4))
        if len(ahead) < BATCH_PAGES // 4:
            batch, ahead = batch + ahead, []
        assembly.add(batch)
        batch = ahead
        batch += islice(pages, BATCH_PAGES - len(ahead))
    return assembly.finish()


class _Assembly:
    """A document in the making, with what carries over from one batch of pages to the next."""

    def __init__(self, source: str, title_hint: str) -> None:
        self._document = Document(source)
        self._title_hint = title_hint
        self._legibility = Legibility()
        self._headings: list[tuple[Region, Style]] = []
        self._in_references = False
        self._open_paragraph: Block | None = None
        self._last_of_kind: dict[Kind, Region] = {}

    def add(self, inks: Sequence[Ink]) -> None:
        is_first = not self._document.pages
        self._document.pages += [Page(ink.number, ink.width, ink.height) for ink in inks]
        sheets: list[Sheet] = []
        for ink in inks:
            with self._guard(ink.number):
                sheets += make_sheets(self._legibility.usable(ink))
        body = measure_body([sheet.rows for sheet in sheets])
        self._lay_out(sheets, body)
        self._classify(sheets, body, is_first)
        reader = prose_reader(sheets)
        for sheet in sheets:
            with self._guard(sheet.ink.number):
                self._read(sheet, reader)

    def finish(self) -> Document:
        document = self._document
        set_levels(self._headings)
        join_continued(document.regions)
        document.title = next((region.text for region in document.regions if region.kind is Kind.TITLE), None)
        document.warnings += self._legibility.warnings()
        if pictured := sorted({equation.page or 0 for equation in document.equations if not equation.latex}):
            document.warnings.append(f"{name_pages(pictured)}: some equations are pictures, and have no LaTeX")
        return document

    def _lay_out(self, sheets: Sequence[Sheet], body: Body) -> None:
        for sheet in sheets:
            take_watermarks(sheet, body)
        take_line_numbers(sheets)
        take_running_heads(sheets, body)
        for sheet in sheets:
            with self._guard(sheet.ink.number):
                _arrange(sheet, body)

    def _classify(self, sheets: Sequence[Sheet], body: Body, is_first: bool) -> None:
        mark_headings(_blocks(sheets), body)
        if is_first:
            mark_front(sheets, body, self._title_hint)
        self._in_references = mark_references(_blocks(sheets), self._in_references)
        for sheet in sheets:
            mark_footnotes(sheet, body)
        if is_first:
            self._document.doi = find_doi(sheets)
        set_aside_strays(_blocks(sheets), body)
        self._open_paragraph = mark_continuations(_blocks(sheets), self._open_paragraph)

    def _read(self, sheet: Sheet, reader: ProseReader) -> None:
        for region, block in read_regions(sheet, reader):
            if region.kind is Kind.SECTION_HEADER:
                self._headings.append((region, block.style))
            if block.continues and (before := self._last_of_kind.get(region.kind)):
                before.content, region.content = reader.join(before.content, region.content)
            self._last_of_kind[region.kind] = region
            self._document.regions.append(region)

    @contextmanager
    def _guard(self, page: int) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            _log.debug("page %d failed", page, exc_info=True)
            self._document.warnings.append(f"page {page}: could not be read ({type(error).__name__}: {error})")


def _arrange(sheet: Sheet, body: Body) -> None:
    """Put all of a sheet into blocks in reading order: its headers first, and its other furniture last."""
    headers = [block for block in sheet.blocks if block.kind is Kind.PAGE_HEADER]
    around = [block for block in sheet.blocks if block.kind is not Kind.PAGE_HEADER]
    algorithms = take_algorithms(sheet)
    floats = take_floats(sheet, body, algorithms)
    flow = [part for block in read_flow(sheet, algorithms + floats, body) for part in cut_run_in(block, body)]
    stamps = [Block.of(Kind.OTHER, [row]) for row in sheet.rows]
    sheet.blocks = [*headers, *flow, *stamps, *around]
    mark_notes(sheet, body)
    mark_code(sheet, body)


def _blocks(sheets: Sequence[Sheet]) -> list[Block]:
    return [block for sheet in sheets for block in sheet.blocks]
