"""An HTML table as a grid of cells."""

import re
from collections.abc import Iterator

from kbc.document import Cell

from .runs import Style, runs_of
from .styled import is_bare_letter, text_of
from .tree import Node

# The bounds of the HTML standard.
_MOST_COLSPAN = 1000
_MOST_ROWSPAN = 65534
_COUNT = re.compile(r"\s*\+?0*(\d{1,9})")
_NUMERIC = re.compile(r"[-−+<>~≈$]*\s?\.?\d")
_WRAPPED = re.compile(r"[(\[]|[a-z]{4}")
_SYMBOL_HEAD = re.compile(r"(?:symbol|notation|parameter|variable|term)s?", re.IGNORECASE)
_GROUP_ORDER = {"thead": 0, "tfoot": 2}


def cells_of(table: Node) -> list[Cell]:
    """The cells, placed as a browser places them. A cell may name its own column, from 0, in `@column`."""
    cells: list[Cell] = []
    symbol_columns: set[int] = set()
    top, in_head = 0, True
    for group, rows in _row_groups(table):
        taken: dict[int, tuple[int, int]] = {}  # From a tall cell's column to the column and row after it.
        for row, nodes in enumerate(rows, top):
            in_head = in_head and (group == "thead" or _is_head_row(nodes))
            column = 0
            for node in nodes:
                column = max(column, min(_count(node, "@column", 0), _MOST_COLSPAN))
                while column in taken and taken[column][1] > row:
                    column = taken[column][0]
                colspan = min(_count(node, "colspan", 1) or 1, _MOST_COLSPAN)
                rowspan = min(_count(node, "rowspan", 1) or _MOST_ROWSPAN, _MOST_ROWSPAN, top + len(rows) - row)
                is_symbol = column in symbol_columns and is_bare_letter(node)
                content = text_of(list(runs_of(node.children, Style(italic=is_symbol))))
                if row == 0 and _SYMBOL_HEAD.fullmatch(content.string):
                    symbol_columns.add(column)
                cells.append(Cell(row, column, content, rowspan, colspan, header=in_head, markup=node.markup))
                if rowspan > 1:
                    taken[column] = column + colspan, row + rowspan
                column += colspan
        top += len(rows)
    _guess_head(cells)
    return cells


def _row_groups(table: Node) -> list[tuple[str, list[list[Node]]]]:
    groups: list[tuple[str, list[list[Node]]]] = []
    for part in table.outermost(lambda node: node.tag in ("thead", "tbody", "tfoot", "tr")):
        if part.tag != "tr" or not groups or groups[-1][0] != "tr":
            groups.append((part.tag, []))
        rows = [part] if part.tag == "tr" else part.outermost(lambda node: node.tag == "tr")
        groups[-1][1].extend(list(_cells_in(row)) for row in rows)
    groups = [(name, rows if name == "thead" else _unpacked(rows)) for name, rows in groups]
    return sorted(groups, key=lambda group: _GROUP_ORDER.get(group[0], 1))


def _cells_in(row: Node) -> Iterator[Node]:
    return row.outermost(lambda node: node.tag in ("td", "th"))


def _unpacked(rows: list[list[Node]]) -> list[list[Node]]:
    """Authors type several rows into one, with a line break in every cell. Those are taken apart again."""
    if any(_count(cell, "rowspan", 1) != 1 for row in rows for cell in row):
        return rows
    unpacked: list[list[Node]] = []
    for row in rows:
        columns = [_lines(cell) for cell in row]
        unpacked += map(list, zip(*columns, strict=True)) if _is_packed(columns) else [row]
    return unpacked


def _is_packed(columns: list[list[Node]]) -> bool:
    if len(columns) < 2 or len(columns[0]) < 2 or len(set(map(len, columns))) > 1:
        return False
    has_numbers = any(all(_NUMERIC.match(line.text.strip()) for line in lines) for lines in columns)
    return has_numbers and not any(_WRAPPED.match(line.text.strip()) for line in columns[0][1:])


def _lines(cell: Node) -> list[Node]:
    lines = [Node(cell.tag, [], cell.attrs, markup=cell.markup)]
    for child in cell.children:
        if isinstance(child, Node) and child.tag == "br":
            lines.append(Node(cell.tag, [], cell.attrs, markup=cell.markup))
        else:
            lines[-1].children.append(child)
    return lines


def _count(node: Node, attribute: str, default: int) -> int:
    found = _COUNT.match(node.attrs[attribute]) if attribute in node.attrs else None
    return int(found[1]) if found else default


def _is_head_row(nodes: list[Node]) -> bool:
    filled = [node for node in nodes if node.elements or node.text.strip()]
    # A lone cell across the table heads a section of the body.
    return len(nodes) > 1 and bool(filled) and all(node.tag == "th" for node in filled)


def _guess_head(cells: list[Cell]) -> None:
    """Where the source marks no head, it is a first row of words above numbers."""
    first = [cell for cell in cells if cell.row == 0]
    if len(first) < 2 or first[0].header or first[0].text.startswith("$"):
        return
    depth = max(cell.rowspan for cell in first)
    has_numbers = any(_NUMERIC.match(cell.text) for cell in cells if cell.row >= depth)
    if has_numbers and not any(_NUMERIC.match(cell.text) for cell in first):
        for cell in cells:
            cell.header = cell.row < depth
