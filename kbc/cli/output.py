"""Results: rows on standard output, and files in a folder."""

import os
import sys
from enum import StrEnum
from itertools import count
from pathlib import Path

from kbc.export.rows import Rows, as_text, json_line, write_csv, write_jsonl
from kbc.terminal import one_line

__all__ = ["RowFormat", "json_line", "print_rows", "write_file"]

# One long text must not pad a whole column of a table that is not wrapped.
_WIDEST_PADDING = 80


class RowFormat(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSONL = "jsonl"


def print_rows(columns: list[str], rows: Rows, form: RowFormat = RowFormat.TABLE) -> None:
    if form == RowFormat.TABLE:
        _print_table(columns, rows)
    else:
        (write_csv if form == RowFormat.CSV else write_jsonl)(sys.stdout, columns, rows)
    sys.stdout.flush()


def write_file(folder: Path, stem: str, suffix: str, text: str, taken: set[str]) -> None:
    """Write a file and print its path. Its name is numbered until its real path is not in `taken`, which it joins."""
    paths = (folder / f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in count(1))
    path = next(path for path in paths if os.path.realpath(path) not in taken)
    taken.add(os.path.realpath(path))
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", errors="backslashreplace")
    print(one_line(str(path)))


def _print_table(columns: list[str], rows: Rows) -> None:
    head = [one_line(column) for column in columns]
    body = [[one_line(as_text(value)) for value in row] for row in rows]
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
