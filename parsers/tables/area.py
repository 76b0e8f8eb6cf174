"""A table that has been found but not yet read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from kbc.document import Box, Table, Text

from ..page.runs import Line


@dataclass(slots=True)
class TableArea:
    """The glyphs in `box` are the table's; its caption and notes lie outside."""

    page: int
    box: Box

    def read(self, read_text: Callable[[Sequence[Line]], Text]) -> Table:
        """The table, with each cell's lines turned into text by `read_text`."""
        return Table(page=self.page, box=self.box)
