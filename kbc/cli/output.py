"""Results: rows on standard output, and files in a folder."""

import csv
import json
import math
import os
import sys
from collections.abc import Iterable, Sequence
from datetime import date, time
from decimal import Decimal
from enum import StrEnum
from itertools import count
from pathlib import Path

from kbc.terminal import one_line

Rows = Iterable[Sequence[object]]

# Valid inside a JSON string, but many readers end a line at them.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}
# One long text must not pad a whole column of a table that is not wrapped.
_WIDEST_PADDING = 80


class RowFormat(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSONL = "jsonl"


def print_rows(columns: list[str], rows: Rows, form: RowFormat = RowFormat.TABLE) -> None:
    printers = {RowFormat.TABLE: _print_table, RowFormat.CSV: _print_csv, RowFormat.JSONL: _print_jsonl}
    printers[form](columns, rows)
    sys.stdout.flush()


def json_line(record: object) -> str:
    return json.dumps(record, ensure_ascii=False).translate(_LINE_BREAKS)


def write_file(folder: Path, stem: str, suffix: str, text: str, taken: set[str]) -> None:
    """Write a file and print its path. Its name is numbered until its real path is not in `taken`, which it joins."""
    paths = (folder / f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in count(1))
    path = next(path for path in paths if os.path.realpath(path) not in taken)
    taken.add(os.path.realpath(path))
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", errors="backslashreplace")
    print(one_line(str(path)))


def _print_jsonl(columns: list[str], rows: Rows) -> None:
    keys: list[str] = []
    for column in columns:
        # A query may give two columns one name, and an object would keep only the last.
        numbered = (f"{column}_{number}" for number in count(2))
        keys.append(next(key for key in numbered if key not in keys + columns) if column in keys else column)
    for row in rows:
        print(json_line(dict(zip(keys, map(_plain, row), strict=True))))


def _print_csv(columns: list[str], rows: Rows) -> None:
    from kbc.document.table_export import spreadsheet_text

    writer = csv.writer(sys.stdout)
    writer.writerow(map(spreadsheet_text, columns))
    writer.writerows([spreadsheet_text(_text(value)) for value in row] for row in rows)


def _print_table(columns: list[str], rows: Rows) -> None:
    head = [one_line(column) for column in columns]
    body = [[one_line(_text(value)) for value in row] for row in rows]
    (_print_wrapped if sys.stdout.isatty() else _print_unwrapped)(head, body)


def _print_wrapped(head: list[str], body: list[list[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    # A str would be read as markup, and a Text is not.
    columns = [Column(Text(name), overflow="fold") for name in head]
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for row in body:
        table.add_row(*map(Text, row))
    Console().print(table)


def _print_unwrapped(head: list[str], body: list[list[str]]) -> None:
    widths = [min(max(map(len, column)), _WIDEST_PADDING) for column in zip(head, *body, strict=True)]
    for row in (head, ["-" * width for width in widths], *body):
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _text(value: object) -> str:
    if isinstance(value, float | Decimal):
        return str(value)
    plain = _plain(value)
    return "" if plain is None else plain if isinstance(plain, str) else json_line(plain)


def _plain(value: object) -> object:
    """A database's value as one of JSON's."""
    match value:
        case None | bool() | int() | str() | dict():
            return value
        case float() | Decimal() if not math.isfinite(value):
            return str(value)
        case Decimal() if value == value.to_integral_value():
            return int(value)
        case float() | Decimal():
            return float(value)
        case list() | tuple():
            return [_plain(item) for item in value]
        case bytes() | memoryview():
            return "\\x" + value.hex()
        case date() | time():
            return value.isoformat()
    return str(value)
