import random

import pytest

from kbc.document import Box
from kbc.parsers.page.ink import Font, Glyph
from kbc.parsers.page.lines import find_lines

ROMAN = Font("Roman")


def write(x, y, text, size=10, space=0.3, tracking=0.0):
    """Glyphs half an em wide; `space` and `tracking` are in ems."""
    glyphs = []
    for character in text:
        if character != " ":
            glyphs.append(Glyph(character, ROMAN, size, Box(x, y - 0.7 * size, x + size / 2, y), x, y, size / 2))
        x += size * (tracking + (space if character == " " else 0.5))
    return glyphs


def texts(glyphs):
    return [line.text for line in find_lines(glyphs)]


@pytest.mark.parametrize(("space", "tracking"), [(0.17, 0), (1.5, 0), (0.3, 0.25), (0.25, -0.06)])
def test_spaces_are_found_in_tight_loose_and_letter_spaced_text(space, tracking):
    assert texts(write(0, 0, "water moves slowly", space=space, tracking=tracking)) == ["water moves slowly"]


def test_a_line_stops_at_a_narrow_gutter():
    glyphs = [glyph for y in range(0, 48, 12) for glyph in write(0, y, "left") + write(30, y, "right")]
    assert sorted(texts(glyphs)) == ["left"] * 4 + ["right"] * 4


def test_a_large_heading_does_not_reach_across_the_gutter():
    glyphs = [glyph for y in range(0, 60, 12) for glyph in write(0, y, "permeability")]
    assert "Results" in texts(glyphs + write(70, 30, "Results", size=14))


def test_scripts_and_a_small_fraction_stay_in_their_line_whatever_the_order_of_drawing():
    glyphs = write(0, -12, "the line above it") + write(0, 0, "so K") + write(18, 2, "max", 7) + write(31.5, 0, "is")
    glyphs += write(45, -4, "1", 7) + write(45, 3.5, "2", 7) + write(52, 0, "here") + write(0, 12, "the line below it")
    random.Random(1).shuffle(glyphs)
    above, middle, below = texts(glyphs)
    assert (above, below) == ("the line above it", "the line below it")
    assert middle in ("so Kmax is 12 here", "so Kmax is 21 here")


def test_an_operator_that_hangs_below_its_baseline_joins_the_line_that_it_covers():
    total = Glyph("∑", Font("Extension", math=True), 10, Box(18, 4.5, 26, 14.5), 18, 4.5, 8)
    glyphs = [*write(0, 0, "the line above"), *write(0, 12, "sum"), total, *write(29, 12, "all")]
    assert texts(glyphs) == ["the line above", "sum ∑ all"]


def test_a_drop_capital_starts_the_first_line_beside_it():
    glyphs = write(0, 12, "W", size=28) + write(15, 0, "ater moves") + write(15, 12, "very slowly")
    assert texts(glyphs) == ["Water moves", "very slowly"]


def test_sideways_text_is_read_in_its_own_direction():
    glyphs = [
        Glyph(g.text, ROMAN, 10, Box(43, 95 - g.x, 50, 100 - g.x), 50, 100 - g.x, 5, angle=90)
        for g in write(0, 0, "depth in metres")
    ]
    (line,) = find_lines(glyphs)
    assert (line.text, line.angle, line.box.x1) == ("depth in metres", 90, 50)
