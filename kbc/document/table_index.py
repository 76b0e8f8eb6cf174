"""Look-up of a table's cells by row and column, and of the headers of each."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter

from kbc.document.cell import Cell

_DEEPEST_STUB = 8  # columns


class Lanes:
    """Cells by the rows, or the columns, that they cover.

    A span is filed under aligned blocks of 1, 2, 4... lanes, so it costs the logarithm of its length.
    """

    def __init__(self, cells: Iterable[Cell], lanes_of: Callable[[Cell], range], along: str) -> None:
        self._order = attrgetter(along)
        self._blocks: dict[tuple[int, int], list[Cell]] = defaultdict(list)
        for cell in cells:
            for block in _blocks(lanes_of(cell)):
                self._blocks[block].append(cell)
        self._levels = {level for level, _ in self._blocks}

    def at(self, lane: int) -> list[Cell]:
        """The cells in one lane, in their order along it."""
        cells = [cell for level in self._levels for cell in self._blocks.get((level, lane >> level), ())]
        return sorted(cells, key=self._order)


class TableIndex:
    """What is worked out once for a list of cells."""

    def __init__(self, cells: list[Cell]) -> None:
        self._cells, self._count = cells, len(cells)
        self.shape = (max((c.rows.stop for c in cells), default=0), max((c.columns.stop for c in cells), default=0))
        self.rows = Lanes(cells, _rows, "col")
        self.columns = Lanes(cells, _columns, "row")
        self.head_rows = _head_rows(cells)
        body = [cell for cell in cells if cell.content and cell.row >= self.head_rows]
        self._head = Lanes((cell for cell in cells if cell.content and cell.row < self.head_rows), _columns, "row")
        self._sections = _sections(body, self.shape[1])
        self._section_rows = sorted(self._sections)
        reach = _stub_reach(body, self._section_rows, self.shape)
        self._stub = Lanes((cell for cell in body if id(cell) in reach), lambda cell: reach[id(cell)], "col")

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
    spanning = Lanes((cell for cell in body if cell.rowspan > 1), _rows, "col")
    titles = [cell for cell in alone if cell.col == 0 or (cell.colspan > 1 and 2 * cell.colspan > width)]
    return {cell.row: cell for cell in titles if width > 1 and not spanning.at(cell.row)}


def _stub_reach(body: list[Cell], section_rows: list[int], shape: tuple[int, int]) -> dict[int, range]:
    """The rows that each naming cell stands for, by the cell's id: its own and the blank ones below.

    The first column names the rows, and so does the next for as long as one gathers rows into groups.
    """
    columns = defaultdict(list)
    for cell in body:
        columns[cell.col].append(cell)
    reach: dict[int, range] = {}
    stops = {*section_rows, shape[0]}
    for col in range(min(max(shape[1] - 1, 1), _DEEPEST_STUB)):
        cells, following = columns[col], columns[col + 1]
        stops.update(cell.row for cell in cells)
        ordered = sorted(stops)
        reach.update((id(cell), range(cell.row, ordered[bisect_right(ordered, cell.row)])) for cell in cells)
        has_words = 2 * sum(cell.text[0].isalpha() or cell.text[0] == "$" for cell in following) > len(following)
        if not any(cell.rowspan > 1 for cell in cells) and not (has_words and 2 * len(cells) <= len(following)):
            break
    return reach
