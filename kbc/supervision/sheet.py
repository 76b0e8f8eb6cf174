"""Rows from a CSV file as spreadsheets save it: any encoding and separator, with titles and blank rows."""

import csv
import io
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from kbc.errors import KbcError, ParseError
from kbc.reading import read_text

_SEPARATORS = ",;\t|"
_SEPARATOR_HINT = re.compile(r'\A"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")
# The two ways in which text is kept from being taken for a number or a formula.
_GUARDED = re.compile(r"""'([-+=@].*)|="(.*)\"""", re.DOTALL)
_INVISIBLE = re.compile("[\x00\u200b\ufeff]")
_FORMULA_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}(?:[.,]\d{3})+")
_DECIMAL_COMMA = re.compile(r"[-+−]?(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?")


class Row(NamedTuple):
    line: int
    cells: dict[str, str]


class _Line(NamedTuple):
    number: int
    cells: list[str]


def read_sheet(
    path: str | os.PathLike[str],
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    aliases: Mapping[str, Sequence[str]] = {},
    columns: Sequence[str] | None = None,
) -> list[Row]:
    """The named columns of each row. Of a column's `aliases`, the first that the header has is taken.

    A file with no header must have just the required columns, in order, unless `columns` names those that it has.
    """
    path = Path(path).expanduser()
    names = {name: aliases.get(name, [name]) for name in (*required, *optional)}
    if columns is not None and (absent := [name for name in required if name not in _places(columns, names)]):
        raise KbcError(f"The columns given for {path} lack {', '.join(absent)}.")
    readings = _readings(path)
    for lines in readings:
        for place, line in enumerate(lines):
            if (places := _places(line.cells, names)).keys() >= set(required):
                body = [later for later in lines[place + 1 :] if later.cells != line.cells]
                return _rows(path, body, places, required, len(line.cells))
    order = columns or required
    for lines in readings:
        if max((_width(line.cells) for line in lines), default=0) == len(order):
            if named := _places(lines[0].cells, names):
                absent = [name for name in required if name not in named]
                raise KbcError(f"{path}, line {lines[0].number}: the header lacks {', '.join(absent)}.")
            return _rows(path, lines, _places(order, names), required, len(order))
    raise KbcError(f"{path} has no header row with the columns {', '.join(required)}. Add one.")


def _readings(path: Path) -> list[list[_Line]]:
    """The file's lines under each separator that it may have."""
    if path.suffix.lower() in _WORKBOOKS:
        raise KbcError(f"{path} is a workbook. Save the sheet as CSV.")
    try:
        text = read_text(path)
    except ParseError as error:
        raise KbcError(f"{path}: {error}") from error
    hint = _SEPARATOR_HINT.match(text)
    separators = hint[1] if hint else sorted(_SEPARATORS, key=text.count, reverse=True)
    try:
        return [_lines(_SEPARATOR_HINT.sub("", text), separator) for separator in separators]
    except csv.Error as error:
        raise KbcError(f"{path} is not CSV: {error}") from error


def _lines(text: str, separator: str) -> list[_Line]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    lines, start = [], 1
    for cells in reader:
        if any(cleaned := [_cleaned(cell) for cell in cells]):
            lines.append(_Line(start, cleaned))
        start = reader.line_num + 1
    return lines


def _cleaned(cell: str) -> str:
    cell = " ".join(_INVISIBLE.sub("", cell).split())
    return (guarded[1] or guarded[2]) if (guarded := _GUARDED.fullmatch(cell)) else cell


def _width(cells: list[str]) -> int:
    return max(place for place, cell in enumerate(cells) if cell) + 1


def _places(header: Sequence[str], names: Mapping[str, Sequence[str]]) -> dict[str, int]:
    heads = [re.sub(r"[\s_-]+", "_", cell.strip().lower()) for cell in header]
    found = {name: [heads.index(alias) for alias in aliases if alias in heads] for name, aliases in names.items()}
    return {name: places[0] for name, places in found.items() if places}


def _rows(path: Path, lines: list[_Line], places: dict[str, int], required: Sequence[str], width: int) -> list[Row]:
    rows = []
    for number, cells in lines:
        if _width(cells) > width:
            raise KbcError(f"{path}, line {number}: more cells than columns. Quote a value that holds the separator.")
        row = {name: cells[place] if place < len(cells) else "" for name, place in places.items()}
        if blank := [name for name in required if not row[name]]:
            raise KbcError(f"{path}, line {number}: no {blank[0]}. Fill it in, or delete the row.")
        if broken := [cell for cell in row.values() if _FORMULA_ERROR.fullmatch(cell)]:
            raise KbcError(f"{path}, line {number}: {broken[0]} is a spreadsheet's error. Put the value in its place.")
        rows.append(Row(number, row))
    if not rows:
        raise KbcError(f"{path} has no rows below its header.")
    for name in places:
        _settle_decimal_commas(rows, name)
    return rows


def _settle_decimal_commas(rows: list[Row], name: str) -> None:
    """Alone, 1.713 and 1,713 are read as in English. Below 825,5 they are 1713 and 1.713."""
    numbers = [row.cells for row in rows if _DECIMAL_COMMA.fullmatch(row.cells[name])]
    if any("," in cells[name] and not _GROUPED.fullmatch(cells[name]) for cells in numbers):
        for cells in numbers:
            cells[name] = cells[name].replace(".", "").replace(",", ".")
