"""The steps from the pixels of a page, or of a crop, to what is printed there."""

from kbc.document import Box, Region
from kbc.errors import ParseError
from kbc.reading import ReadOptions

from ..ocr.engines import read_words
from ..ocr.tesseract import Shape
from ..page.ink import Ink
from ..page.lines import find_lines
from ..prose import ProseReader
from ..recognition import FormulaReader, is_blank
from ..tables import table_in
from ..vision.segmentation import zoned_ink
from .glyphs import make_ink
from .images import Frame
from .page import Scan


def page_ink(scan: Scan) -> Ink:
    """The marks of a page whose words have been read, in points."""
    ink = zoned_ink(scan)
    return ink


def table_regions(scan: Scan) -> list[Region]:
    """The table that fills a picture, in points."""
    scan.words = read_words(scan.grey, scan.options, Shape.BLOCK)
    ink = make_ink(scan)
    lines = find_lines(ink.glyphs)
    return [table_in(Box(0, 0, ink.width, ink.height), ink, lines).read(ProseReader(lines, []).read)]


def equation_regions(frame: Frame, options: ReadOptions) -> list[Region]:
    """The equations in a picture of nothing else, in its own pixels. Raises ParseError where it shows none."""
    equations = FormulaReader(recogniser=options.recogniser).displays(frame.grey)
    if any(equation.latex for equation in equations):
        return [*equations]
    raise ParseError(
        "the image is blank: it shows no formula" if is_blank(frame.grey) else "the image shows no formula"
    )
