"""Reading order for loosely drawn boxes: top to bottom, and column by column wherever blocks stand side by side."""

from collections.abc import Sequence
from itertools import pairwise

from kbc.document import Box, Kind

from ..hocr.blocks import Block

_SLACK = 0.08
"""Of its width: how far a box may reach past its column on either side."""
_RANKS = {Kind.PAGE_HEADER: -1, Kind.PAGE_FOOTER: 1}

_Placed = tuple[Box, Block]


def in_reading_order(blocks: Sequence[Block]) -> list[Block]:
    """Blocks that have no box keep their order, after the others."""
    placed = [(_core(block.box), block) for block in blocks if block.box]
    ordered = _order(placed) + [block for block in blocks if not block.box]
    return sorted(ordered, key=lambda block: _RANKS.get(block.kind, 0))


def _core(box: Box) -> Box:
    return box._replace(x0=box.x0 + _SLACK * box.width, x1=box.x1 - _SLACK * box.width)


def _order(placed: Sequence[_Placed]) -> list[Block]:
    placed = sorted(placed, key=lambda item: item[0].centre_y)
    gaps = pairwise(sorted({edge for box, _ in placed for edge in (box.x0, box.x1)}))
    gutter = max(((_facing_height(placed, (a + b) / 2), b - a, (a + b) / 2) for a, b in gaps), default=(0, 0, 0.0))[2]
    if not _facing_height(placed, gutter):
        return [block for _, block in placed]
    ordered: list[Block] = []
    left: list[_Placed] = []
    right: list[_Placed] = []
    for box, block in placed:
        if box.x0 < gutter < box.x1:  # What crosses the gutter ends the columns above it.
            ordered += [*_columns(left, right, gutter), block]
            left, right = [], []
        else:
            (left if box.x1 <= gutter else right).append((box, block))
    return ordered + _columns(left, right, gutter)


def _columns(left: Sequence[_Placed], right: Sequence[_Placed], gutter: float) -> list[Block]:
    if left and right and not _facing_height([*left, *right], gutter):
        return [block for _, block in sorted([*left, *right], key=lambda item: item[0].centre_y)]
    return _order(left) + _order(right)


def _facing_height(placed: Sequence[_Placed], x: float) -> float:
    """Over what height blocks face each other across a vertical line."""
    left = [box for box, _ in placed if box.x1 <= x]
    right = [box for box, _ in placed if box.x0 >= x and box.x1 > x]
    return sum(max(0.0, one.overlap_y(other)) for one in left for other in right)
