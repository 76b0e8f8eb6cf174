"""The pixels of a document's pages, taken from its source file."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import pypdfium2
from PIL import Image

from kbc.document import Box

_HEADER_BYTES = 1024


@contextmanager
def open_pdf(source: str) -> Iterator[pypdfium2.PdfDocument | None]:
    """The source, or None if it is not a PDF, or is no longer there."""
    try:
        with Path(source).open("rb") as file:
            pdf = pypdfium2.PdfDocument(source) if b"%PDF-" in file.read(_HEADER_BYTES) else None
    except (OSError, pypdfium2.PdfiumError):
        pdf = None
    try:
        yield pdf
    finally:
        if pdf is not None:
            pdf.close()


def render(pdf: pypdfium2.PdfDocument, number: int, box: Box, scale: float) -> Image.Image | None:
    """A part of a page at `scale` pixels a point; None if the page cannot be drawn or the box is off it."""
    try:
        with closing(pdf[number - 1]) as page:
            width, height = page.get_size()
            margins = [max(0.0, side) for side in (box.x0, height - box.y1, width - box.x1, box.y0)]
            return page.render(scale=scale, crop=margins).to_pil().convert("RGB")
    except (pypdfium2.PdfiumError, ValueError):
        return None
