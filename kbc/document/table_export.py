"""A table's cells as a DataFrame or CSV."""

import csv
import io
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from kbc.document.cell import Cell

if TYPE_CHECKING:
    import pandas as pd

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_INERT = re.compile(r"[-+]+|[-+](\d[\d,]*\.?\d*|\.\d+)([eE][-+]?\d+)?%?")


def spreadsheet_text(text: str) -> str:
    """Text that no spreadsheet takes for a formula; signed numbers stay as they are.

    >>> [spreadsheet_text(text) for text in ("=A1", "-0.18")]
    ["'=A1", '-0.18']
    """
    return f"'{text}" if text.startswith(_FORMULA_START) and not _INERT.fullmatch(text) else text


def to_pandas(cells: Sequence[Cell], shape: tuple[int, int], head_rows: int) -> "pd.DataFrame":
    import pandas as pd

    places = _places(cells, shape)
    body = [[cell.text if cell else "" for cell in row] for row in places[head_rows:]]
    # A header that spans the rows of the head names its column once, as pandas pads a short key.
    levels = [[c.text if c and c.row == i else "" for c in row] for i, row in enumerate(places[:head_rows])]
    if len(levels) > 1:
        return pd.DataFrame(body, columns=pd.MultiIndex.from_arrays(levels))
    return pd.DataFrame(body, columns=levels[0] if levels else range(shape[1]))


def to_csv(cells: Sequence[Cell], shape: tuple[int, int]) -> str:
    out = io.StringIO()
    rows = ([spreadsheet_text(cell.text) if cell else "" for cell in row] for row in _places(cells, shape))
    csv.writer(out, lineterminator="\n").writerows(rows)
    return out.getvalue()


def _places(cells: Sequence[Cell], shape: tuple[int, int]) -> list[list[Cell | None]]:
    """The cell at each place of the grid. Where spans overlap, every cell keeps the place that it starts in."""
    places: list[list[Cell | None]] = [[None] * shape[1] for _ in range(shape[0])]
    for cell in cells:
        for row in cell.rows:
            places[row][cell.col : cell.columns.stop] = [cell] * cell.colspan
    for cell in cells:
        places[cell.row][cell.col] = cell
    return places
