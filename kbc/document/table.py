"""Tables and their cells."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from kbc.document import table_export
from kbc.document.cell import Cell
from kbc.document.region import Kind, Region
from kbc.document.table_index import TableIndex

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Cell", "Table", "whole_tables"]


@dataclass(slots=True)
class Table(Region):
    """A grid of cells. `content` is used only where the source gives the words but no grid.

    Blank cells may be left out. To change a table that has been queried, give it a new list of cells.
    """

    kind: Kind = Kind.TABLE
    cells: list[Cell] = field(default_factory=list)
    caption: Region | None = None
    _index: TableIndex | None = field(default=None, init=False, repr=False, compare=False)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns, the head included."""
        return self._indexed().shape

    @property
    def head_rows(self) -> int:
        """How many rows at the top hold the column headers."""
        return self._indexed().head_rows

    def row(self, index: int) -> list[Cell]:
        """The cells that cover a row, left to right."""
        return self._indexed().rows.at(index)

    def column(self, index: int) -> list[Cell]:
        """The cells that cover a column, top to bottom."""
        return self._indexed().columns.at(index)

    def column_headers(self, cell: Cell) -> list[Cell]:
        """The filled head cells above a cell, outermost first."""
        return self._indexed().column_headers(cell)

    def row_headers(self, cell: Cell) -> list[Cell]:
        """The section row that a body cell stands under, then the cells that name its row, outermost first."""
        return self._indexed().row_headers(cell)

    def to_pandas(self) -> "pd.DataFrame":
        """The body as text, under a MultiIndex where headers are nested. A spanning cell fills all its places."""
        return table_export.to_pandas(self.cells, self.shape, self.head_rows)

    def to_csv(self) -> str:
        """Head and body as CSV. Text that a spreadsheet would run as a formula gets an apostrophe before it."""
        return table_export.to_csv(self.cells, self.shape)

    def _indexed(self) -> TableIndex:
        if self._index is None or not self._index.describes(self.cells):
            self._index = TableIndex(self.cells)
        return self._index


def whole_tables(tables: Iterable[Table]) -> list[Table]:
    """Tables with the parts that continue them joined on, under one head and at the first part's page and box."""
    wholes: list[Table] = []
    height = 0
    for table in tables:
        if table.continues and wholes:
            shift = height - table.head_rows
            wholes[-1].cells += [replace(c, row=c.row + shift) for c in table.cells if c.row >= table.head_rows]
            height = shift + table.shape[0]
        else:
            wholes.append(replace(table, cells=list(table.cells)))
            height = table.shape[0]
    return wholes
