"""Look-up of a table's cells by row and column, and of the headers of each."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from kbc.document.cell import Cell


class Lanes:
    """Cells by the rows, or the columns, that they cover.

    A span is filed under aligned blocks of 1, 2, 4... lanes, so it costs the logarithm of its length.
    """

    def __init__(self, cells: Iterable[Cell], lanes_of: Callable[[Cell], range]) -> None:
        self._blocks: dict[tuple[int, int], list[Cell]] = defaultdict(list)
        for cell in cells:
            for block in _blocks(lanes_of(cell)):
                self._blocks[block].append(cell)
        self._levels = {level for level, _ in self._blocks}
        self._is_rows = lanes_of is _rows

    def at(self, lane: int) -> list[Cell]:
        """The cells in one lane, in their order along it."""
        cells = [cell for level in self._levels for cell in self._blocks.get((level, lane >> level), ())]
        return sorted(cells, key=lambda cell: cell.col if self._is_rows else cell.row)


class TableIndex:
    """What is worked out once for a list of cells."""

    def __init__(self, cells: list[Cell]) -> None:
        self._cells, self._count = cells, len(cells)
        self.shape = (max((c.rows.stop for c in cells), default=0), max((c.columns.stop for c in cells), default=0))
        self.rows = Lanes(cells, _rows)
        self.columns = Lanes(cells, _columns)
        self.head_rows = _head_rows(cells)
        body = [cell for cell in cells if cell.content and cell.row >= self.head_rows]
        self._head = Lanes((cell for cell in cells if cell.content and cell.row < self.head_rows), _columns)
        self._sections = _sections(body, self.shape[1])
        self._section_rows = sorted(self._sections)
        width = _stub_width(body, self.shape[1])
        self._stub = Lanes((cell for cell in body if cell.col < width), _rows)

    def describes(self, cells: list[Cell]) -> bool:
        return cells is self._cells and len(cells) == self._count

    def column_headers(self, cell: Cell) -> list[Cell]:
        """Of a cell that spans columns, those of its first column."""
        if cell.row in self._sections and cell.colspan > 1:
            return []
        return [header for header in self._head.at(cell.col) if header.row < cell.row]

    def row_headers(self, cell: Cell) -> list[Cell]:
        """Of a cell that spans rows, those of its first row."""
        if cell.row in self._sections:
            return []
        above = bisect_left(self._section_rows, cell.row)
        section = [self._sections[self._section_rows[above - 1]]] if above else []
        return section + [header for header in self._stub.at(cell.row) if header.col < cell.col]


def _rows(cell: Cell) -> range:
    return cell.rows


def _columns(cell: Cell) -> range:
    return cell.columns


def _blocks(lanes: range) -> Iterator[tuple[int, int]]:
    """The fewest blocks that make up a range; block `(level, n)` is the n-th run of `2 ** level` lanes."""
    level, start, stop = 0, lanes.start, lanes.stop
    while start < stop:
        if start % 2:
            yield level, start
        if stop % 2:
            yield level, stop - 1
        level, start, stop = level + 1, (start + 1) // 2, stop // 2


def _head_rows(cells: list[Cell]) -> int:
    """The head ends at the first row that has text but no header, or after the last header."""
    headed = {cell.row for cell in cells if cell.header}
    first_data = min((cell.row for cell in cells if cell.content and cell.row not in headed), default=None)
    if first_data is None:
        return max(headed, default=-1) + 1
    return min(first_data, max((c.rows.stop for c in cells if c.header and c.row < first_data), default=0))


def _sections(body: list[Cell], width: int) -> dict[int, Cell]:
    """By row, the titles that have a row to themselves and start at the left or span most of the table."""
    rows = defaultdict(list)
    for cell in body:
        rows[cell.row].append(cell)
    alone = [cells[0] for cells in rows.values() if len(cells) == 1 and cells[0].rowspan == 1]
    spanning = Lanes((cell for cell in body if cell.rowspan > 1), _rows)
    titles = [cell for cell in alone if cell.col == 0 or (cell.colspan > 1 and 2 * cell.colspan > width)]
    return {cell.row: cell for cell in titles if width > 1 and not spanning.at(cell.row)}


def _stub_width(body: list[Cell], width: int) -> int:
    """How many columns name the rows: the first, and the next for as long as one gathers rows into groups."""
    grouping = {cell.col for cell in body if cell.rowspan > 1}
    stub = 1
    while stub - 1 in grouping and stub < width - 1:
        stub += 1
    return stub
