"""Finds the tables of a page."""

from collections.abc import Sequence

from ..page.ink import Ink
from ..page.runs import Line
from .area import TableArea


def find_tables(ink: Ink, lines: Sequence[Line]) -> list[TableArea]:
    """The tables of a page, from top to bottom."""
    return []
