"""Tells tables from other things that are set in rows and columns."""

import re
from collections.abc import Sequence

from kbc.document import Box

from ..page.ink import Graphic
from .block import Block
from .grid import Grid

_MOST_DRAWINGS = 0.15  # of the area
_ITEM_MARK = re.compile(r"[(\[]?(\d{1,3}|[a-zA-Z]|[ivx]+)[.):\]]|\d{1,4}|\d+(\.\d+)+\.?|\W")
_EQUATION_NUMBER = re.compile(r"\([A-Z]?\.?\d+(\.\d+)?[a-z]?\)")
_RELATION = re.compile("[=≤≥≈≡←→⇒∑∫]")
_TALL_BRACKET = re.compile("[\u239b-\u23b3\uf8eb-\uf8fe\ufffd]")
_WORD = re.compile(r"[^\W\d_]{3}")
_FRONT_MATTER = re.compile(r"(?i)abstract|articleinfo|keywords:?")


def is_ruled_table(grid: Grid, box: Box, graphics: Sequence[Graphic], captioned: bool) -> bool:
    """Whether what rules mark out is a table, and not a plot, a listing or a framed text."""
    if grid.width < 2 or _full_rows(grid) < (1 if captioned and grid.height > 1 else 2):
        return False
    if captioned:
        return True
    if any(_FRONT_MATTER.fullmatch(b.lines[0].text.replace(" ", "")) for b in grid.blocks if b.rows.start == 0):
        return False
    return _fill(grid) >= 0.3 and not _is_drawing(grid, box, graphics) and not _is_listing(grid)


def is_borderless_table(grid: Grid, box: Box, graphics: Sequence[Graphic], announced: bool) -> bool:
    """With nothing drawn and no caption, it takes columns of figures to make a table."""
    if grid.width < 2 or _full_rows(grid) < 2 or _fill(grid) < 0.5:
        return False
    if announced:
        return True
    if _full_rows(grid) < 3 or _is_drawing(grid, box, graphics) or _is_listing(grid) or _is_mathematics(grid):
        return False
    figures = [col for col in range(1, grid.width) if _is_figures(grid.column(col))]
    has_words = any(_WORD.search(block.text) for block in grid.blocks)
    return has_words and len(figures) >= (1 if grid.head_rows and not _is_contents(grid) else 2)


def _full_rows(grid: Grid) -> int:
    starts = [block.rows.start for block in grid.blocks]
    return sum(starts.count(row) > 1 for row in range(grid.height))


def _fill(grid: Grid) -> float:
    return sum(len(block.rows) * len(block.columns) for block in grid.blocks) / (grid.height * grid.width)


def _is_drawing(grid: Grid, box: Box, graphics: Sequence[Graphic]) -> bool:
    """Whether curves and pictures take up the area. A backdrop to the whole does not count."""
    shapes = [g.box for g in graphics if not g.filled_rectangle and box.holds(g.box) and g.box.area < 0.95 * box.area]
    if sum(shape.area for shape in shapes) > _MOST_DRAWINGS * box.area or len(shapes) > 2 * len(grid.blocks):
        return True
    return sum(line.box.area for block in grid.blocks for line in block.lines) < 0.04 * box.area


def _is_listing(grid: Grid) -> bool:
    """Whether it is text beside bullets or line numbers, or program code."""
    marks = [block for block in grid.blocks if block.columns.start == 0]
    if all(_ITEM_MARK.fullmatch(block.lines[0].text) for block in marks) and (grid.width == 2 or _fill(grid) < 0.7):
        return not _is_figures(grid.column(1))
    typed = [block for block in grid.blocks if block.lines[0].runs[0].glyphs[0].font.monospace]
    return 2 * len(typed) > len(grid.blocks) and 3 * sum(block.numeric for block in typed) < len(typed)


def _is_mathematics(grid: Grid) -> bool:
    texts = [block.text for block in grid.blocks]
    if any(_EQUATION_NUMBER.fullmatch(b.text) for b in grid.column(grid.width - 1)) and _RELATION.search(
        "".join(texts)
    ):
        return True
    signs = sum(bool(_RELATION.search(text) or _TALL_BRACKET.search(text)) for text in texts)
    return 2 * signs >= grid.height or any(text.endswith("=") for text in texts)


def _is_figures(column: list[Block]) -> bool:
    return len(column) >= 2 and sum(block.numeric for block in column) >= 0.7 * len(column)


def _is_contents(grid: Grid) -> bool:
    """Whether the last column only rises, as page numbers do."""
    pages = [int(block.text) for block in grid.column(grid.width - 1) if block.text.isdecimal()]
    return len(pages) > 2 and pages == sorted(pages)
