"""Puts what is on a sheet in reading order, and cuts its columns into paragraphs and display equations."""

from collections.abc import Sequence
from itertools import groupby

from kbc.document import Box, Kind

from .blocks import Block, Column
from .body import Body
from .displays import separate_displays
from .grid import grid_cells
from .paragraphs import split_paragraphs
from .rows import Row, make_row
from .sheets import Sheet

# In ems.
SAME_ROW = 0.35
FLUSH = 0.3


def read_flow(sheet: Sheet, floats: Sequence[Block], body: Body) -> list[Block]:
    """The floats, and blocks made of the sheet's level lines, in reading order."""
    items: list[Row | Block] = [*sheet.take([row for row in sheet.rows if not row.line.angle]), *floats]
    blocks: list[Block] = []
    for cell in grid_cells(items, body.size, _is_solid, body.gutters):
        column = _margins([item for item in cell if isinstance(item, Row)], Box.around(i.box for i in cell), body)
        for is_text, group in groupby(sorted(cell, key=_height), key=lambda item: isinstance(item, Row)):
            stretch = list(group)
            if is_text:
                rows = _join_rows([item for item in stretch if isinstance(item, Row)])
                blocks += _text_blocks(rows, column, sheet.ink.rules, body)
            else:
                blocks += [item for item in stretch if isinstance(item, Block)]
    return blocks


def _is_solid(item: Row | Block) -> bool:
    return isinstance(item, Block) or item.is_prose


def _height(item: Row | Block) -> float:
    return item.baseline if isinstance(item, Row) else item.box.centre_y


def _text_blocks(rows: list[Row], column: Column, rules: Sequence[Box], body: Body) -> list[Block]:
    blocks = []
    for is_display, group in separate_displays(rows, column, rules, body):
        if is_display:
            blocks.append(Block.of(Kind.EQUATION, group, column))
        else:
            blocks += [Block.of(Kind.BODY_TEXT, part, column) for part in split_paragraphs(group, column, body)]
    return blocks


def _join_rows(lines: list[Row]) -> list[Row]:
    """Join the lines, sorted by baseline, that stand side by side."""
    groups: list[list[Row]] = []
    for line in lines:
        first = groups[-1][0] if groups else None
        if first and line.baseline - first.baseline < SAME_ROW * min(line.size, first.size):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [
        group[0] if len(group) == 1 else make_row(sorted((row.line for row in group), key=lambda line: line.box.x0))
        for group in groups
    ]


def _margins(rows: Sequence[Row], box: Box, body: Body) -> Column:
    """The margins of a cell: those of its own prose, or else of the document's column that it lies in."""
    em = body.size
    prose = [row for row in rows if body.is_prose(row)] or [row for row in rows if row.is_prose]
    if len(prose) >= 4:
        left = _shared_edge(sorted(row.box.x0 for row in prose), FLUSH * em)
        right = _shared_edge(sorted((row.box.x1 for row in prose), reverse=True), 2 * em)
        usual = next((c for c in body.columns if abs(c.left - left) < em and c.right > right), None)
        return Column(left, usual.right if usual and usual.right < box.x1 + 6 * em else right)
    text = Box.around(row.box for row in rows) if rows else box
    around = [c for c in body.columns if c.left - em < text.x0 and text.x1 < c.right + 2 * em]
    if not around:
        return Column(text.x0, text.x1)
    usual = min(around, key=lambda column: column.width // (4 * em))
    return Column(text.x0 if abs(text.x0 - usual.left) < FLUSH * em else usual.left, usual.right)


def _shared_edge(edges: list[float], tolerance: float) -> float:
    """The outermost edge that a second line comes close to, so that one overfull line does not count."""
    return next((a for a, b in zip(edges, edges[1:], strict=False) if abs(a - b) < tolerance), edges[0])
