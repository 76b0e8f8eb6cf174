import io

import pytest
from PIL import Image

from kbc.document import Box, Cell, Document, Figure, Kind, Page, Region, Table, Text
from kbc.drawing import add_crops
from kbc.drawing.overlay import COLOURS
from kbc.errors import KbcError

PATCH = Box(100, 200, 200, 260)


@pytest.fixture
def document(tmp_path):
    """A white page with a black patch, which is its figure."""
    image = Image.new("RGB", (300, 400), "white")
    image.paste("black", tuple(map(int, PATCH)))
    image.save(path := tmp_path / "paper.pdf", resolution=72)
    table = Table(page=1, box=Box(50, 300, 250, 340), cells=[Cell(0, 0, Text("a"), box=Box(60, 310, 100, 330))])
    heading = Region(Kind.SECTION_HEADER, Text("Methods"), 1, Box(20, 50, 200, 80), level=1)
    return Document(str(path), [heading, Figure(page=1, box=PATCH), table], pages=[Page(1, 300, 400)])


def colours(image):
    return {colour for _, colour in image.getcolors(1 << 24)}


def test_a_page_shows_itself_with_its_regions(document):
    image = Image.open(io.BytesIO(document.draw(1)._repr_png_()))
    assert image.size == (900, 1200)
    assert {COLOURS[Kind.SECTION_HEADER], COLOURS[Kind.FIGURE], COLOURS[Kind.TABLE]} <= colours(image)
    assert max(image.getpixel((450, 690))) < 40


def test_a_table_is_drawn_alone_with_its_cells(document):
    image = document.draw(document.tables[0]).image
    assert image.width > 3 * image.height
    assert COLOURS[Kind.TABLE] in colours(image)
    assert COLOURS[Kind.FIGURE] not in colours(image)


def test_regions_are_drawn_on_a_blank_page_when_the_source_is_gone(document, tmp_path):
    document.source = str(tmp_path / "gone.pdf")
    assert COLOURS[Kind.FIGURE] in colours(document.draw(1).image)
    add_crops(document)
    assert document.figures[0].crop is None


def test_a_page_that_is_not_there_gives_a_clear_error(document):
    with pytest.raises(KbcError, match="No page 0"):
        document.draw(0)


def test_a_crop_shows_the_figure(document):
    add_crops(document)
    crop = Image.open(io.BytesIO(document.figures[0].crop)).convert("L")
    assert crop.size == pytest.approx((173, 107), abs=2)
    assert crop.getpixel((10, 10)) < 40 < 200 < crop.getpixel((0, 0))
