"""Distances between cells, or between sentences in cells."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any


def min_row_diff(cells: Sequence[Any], absolute: bool = True) -> int:
    return _least_gap([(cell.row_start, cell.row_end) for cell in cells], absolute)


def min_col_diff(cells: Sequence[Any], absolute: bool = True) -> int:
    return _least_gap([(cell.col_start, cell.col_end) for cell in cells], absolute)


def min_axis_diff(a: Any, b: Any, axis: str | None = None, absolute: bool = True) -> int:
    gaps = {"row": min_row_diff([a, b], absolute), "col": min_col_diff([a, b], absolute)}
    return gaps[axis] if axis in gaps else min(gaps.values())


def is_row_aligned(a: Any, b: Any, spread: Sequence[int] = (0, 0)) -> bool:
    return spread[0] <= max(a.row_start - b.row_end, b.row_start - a.row_end, 0) <= spread[1]


def is_col_aligned(a: Any, b: Any, spread: Sequence[int] = (0, 0)) -> bool:
    return spread[0] <= max(a.col_start - b.col_end, b.col_start - a.col_end, 0) <= spread[1]


def is_axis_aligned(a: Any, b: Any, axis: str | None = None, spread: Sequence[int] = (0, 0)) -> bool:
    return (axis != "col" and is_row_aligned(a, b, spread)) or (axis != "row" and is_col_aligned(a, b, spread))


def _least_gap(ranges: list[tuple[int, int]], absolute: bool) -> int:
    """Of the gaps between each range and the next; positive where the first of the two lies further on."""
    gap = min((max(a[0] - b[1], 0) + min(a[1] - b[0], 0) for a, b in pairwise(ranges)), key=abs)
    return abs(gap) if absolute else gap
