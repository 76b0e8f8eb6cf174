"""Draws regions and cells over their page."""

import io
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from kbc.document import Box, Document, Kind, Region, Table, Text
from kbc.drawing.pixels import page_image
from kbc.errors import KbcError

Colour = tuple[int, int, int]

COLOURS: dict[Kind, Colour] = {
    Kind.TITLE: (140, 0, 160),
    Kind.ABSTRACT: (0, 140, 150),
    Kind.SECTION_HEADER: (215, 0, 120),
    Kind.BODY_TEXT: (30, 90, 220),
    Kind.EQUATION: (220, 30, 30),
    Kind.EQUATION_LABEL: (220, 30, 30),
    Kind.FIGURE: (0, 150, 50),
    Kind.FIGURE_CAPTION: (90, 150, 0),
    Kind.FIGURE_NOTE: (120, 140, 70),
    Kind.TABLE: (235, 120, 0),
    Kind.TABLE_CAPTION: (180, 130, 0),
    Kind.TABLE_NOTE: (150, 110, 60),
    Kind.PAGE_HEADER: (60, 60, 60),
    Kind.PAGE_FOOTER: (60, 60, 60),
    Kind.REFERENCE_TEXT: (110, 80, 180),
    Kind.OTHER: (135, 135, 135),
}
WIDTH = 900
"""In pixels."""
TABLE_MARGIN = 0.03
"""What is shown around a table, as a share of its page's width."""

_FAINT, _STRONG = 22, 60  # opacities, of 255
_TAG_SIZE = 10  # pixels


@dataclass(frozen=True, slots=True)
class Drawing:
    """A picture that shows itself in a notebook."""

    image: Image.Image

    @property
    def png(self) -> bytes:
        buffer = io.BytesIO()
        self.image.save(buffer, "PNG")
        return buffer.getvalue()

    def save(self, path: str | Path) -> None:
        Path(path).write_bytes(self.png)

    def _repr_png_(self) -> bytes:
        return self.png


def draw_page(document: Document, number: int, width: int = WIDTH) -> Drawing:
    """A page with each region outlined and tagged with its place in the reading order; `+` marks a continuation."""
    canvas = _Canvas(document, number, _page_box(document, number), width)
    for order, region in enumerate((region for region in document.regions if region.page == number), 1):
        if region.box:
            canvas.outline(region.box, COLOURS[region.kind], _FAINT)
            canvas.tag(region.box, _describe(region, order), COLOURS[region.kind])
        canvas.shade_math(region.content)
        if isinstance(region, Table):
            canvas.outline_cells(region)
    return Drawing(canvas.image)


def draw_table(document: Document, table: Table, width: int = WIDTH) -> Drawing:
    """A table on its page with each cell outlined, the head shaded."""
    if table.page is None or table.box is None:
        raise KbcError("This table cannot be drawn: its source does not say where on a page it stands.")
    page = _page_box(document, table.page)
    x0, y0, x1, y1 = table.box.padded(TABLE_MARGIN * page.width)
    canvas = _Canvas(document, table.page, Box(max(x0, 0), max(y0, 0), min(x1, page.x1), min(y1, page.y1)), width)
    canvas.outline_cells(table)
    return Drawing(canvas.image)


def _page_box(document: Document, number: int) -> Box:
    page = next((page for page in document.pages if page.number == number), None)
    if page is None:
        raise KbcError(f"No page {number}. {document.source} has {len(document.pages)}, counted from 1.")
    if not page.width or not page.height:
        raise KbcError(f"Page {number} cannot be drawn: {document.source} does not give its size.")
    return Box(0, 0, page.width, page.height)


def _describe(region: Region, order: int) -> str:
    kind = None if region.kind is Kind.BODY_TEXT else region.kind
    parts = (f"{order}{'+' * region.continues}", kind, region.label, region.level and f"level {region.level}")
    return " ".join(str(part) for part in parts if part)


class _Canvas:
    """A part of a page. Where the source has no pixels to show, it is blank but for the words."""

    def __init__(self, document: Document, number: int, view: Box, width: int) -> None:
        self._view, self._scale = view, width / view.width
        pixels = page_image(document.source, number, self._scale, view)
        self.image = pixels or Image.new("RGB", (width, max(1, round(view.height * self._scale))), "white")
        self._pen = ImageDraw.Draw(self.image, "RGBA")
        self._font = ImageFont.load_default(_TAG_SIZE)
        if pixels is None:
            for region in (region for region in document.regions if region.page == number):
                for text in (region.content, *(cell.content for cell in getattr(region, "cells", ()))):
                    self._write(text)

    def outline(self, box: Box, colour: Colour, opacity: int) -> None:
        self._pen.rectangle(self._pixels(box).padded(1), fill=(*colour, opacity), outline=colour)

    def outline_cells(self, table: Table) -> None:
        for cell in table.cells:
            if cell.box:
                self.outline(cell.box, COLOURS[Kind.TABLE], _STRONG if cell.header else 0)
            self.shade_math(cell.content)

    def shade_math(self, text: Text) -> None:
        for box in (inline.box for inline in text.math if inline.box):
            self._pen.rectangle(self._pixels(box), fill=(*COLOURS[Kind.EQUATION], _STRONG))

    def tag(self, box: Box, text: str, colour: Colour) -> None:
        _, top, right, _ = self._pixels(box)
        left = max(0.0, right - self._font.getlength(text))
        self._pen.rectangle((left - 2, top - _TAG_SIZE, max(right, left) + 1, top), fill=(*colour, 210))
        self._pen.text((left, top - _TAG_SIZE - 1), text, fill="white", font=self._font)

    def _write(self, text: Text) -> None:
        for word in text.words:
            self._pen.text(self._pixels(word.box)[:2], text.string[word.start : word.end], "black", self._font)

    def _pixels(self, box: Box) -> Box:
        return Box(*(value * self._scale for value in box.moved(-self._view.x0, -self._view.y0)))
