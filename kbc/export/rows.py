"""Rows as CSV and JSON Lines, written as they come."""

import csv
import json
import math
from collections.abc import Iterable, Sequence
from datetime import date, time
from decimal import Decimal
from itertools import count
from typing import TextIO

Rows = Iterable[Sequence[object]]

# Valid inside a JSON string, but many readers end a line at them.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def write_csv(file: TextIO, columns: list[str], rows: Rows) -> None:
    from kbc.document.table_export import spreadsheet_text

    writer = csv.writer(file)
    writer.writerow(map(spreadsheet_text, columns))
    writer.writerows([spreadsheet_text(as_text(value)) for value in row] for row in rows)


def write_jsonl(file: TextIO, columns: list[str], rows: Rows) -> None:
    keys = distinct(columns)
    for row in rows:
        print(json_line(dict(zip(keys, map(as_json, row), strict=True))), file=file)


def distinct(columns: list[str]) -> list[str]:
    """A query may give two columns one name, and an object would keep only the last."""
    keys: list[str] = []
    for column in columns:
        numbered = (f"{column}_{number}" for number in count(2))
        keys.append(next(key for key in numbered if key not in keys + columns) if column in keys else column)
    return keys


def json_line(record: object) -> str:
    return json.dumps(record, ensure_ascii=False).translate(_LINE_BREAKS)


def as_text(value: object) -> str:
    if isinstance(value, float | Decimal):
        return str(value)
    plain = as_json(value)
    return "" if plain is None else plain if isinstance(plain, str) else json_line(plain)


def as_json(value: object) -> object:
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
            return [as_json(item) for item in value]
        case bytes() | memoryview():
            return "\\x" + value.hex()
        case date() | time():
            return value.isoformat()
    return str(value)
