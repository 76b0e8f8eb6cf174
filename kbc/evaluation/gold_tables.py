"""Reads gold tables from JSON Lines."""

import json
import math
import os
from pathlib import Path
from typing import Any

from kbc.document import Box, Cell, Table, Text
from kbc.errors import KbcError, ParseError
from kbc.reading import read_text


def read_gold(path: Path) -> dict[Path, list[Table]]:
    """The tables of each file that a gold file names, relative to its own folder.

    A line is one table: `file`, `cells` and, for a format with pages, `page` and `bbox`.
    """
    try:
        lines = read_text(path).split("\n")
    except ParseError as error:
        raise KbcError(f"{path}: {error}") from error
    gold: dict[Path, list[Table]] = {}
    for number, line in enumerate(lines, 1):
        if line.strip():
            try:
                file, table = _table(json.loads(line))
            except json.JSONDecodeError as error:
                raise KbcError(f"{path}, line {number}: not JSON ({error.msg}). Write one table a line.") from error
            except ValueError as error:
                raise KbcError(f"{path}, line {number}: {error}") from error
            gold.setdefault(Path(os.path.normpath(path.parent / file)), []).append(table)
    if not gold:
        raise KbcError(f"{path} has no tables.")
    return gold


def _table(record: Any) -> tuple[str, Table]:
    if not isinstance(record, dict):
        raise ValueError('a table must be an object with "file" and "cells".')
    file, cells = record.get("file"), record.get("cells")
    if not isinstance(file, str) or not file.strip():
        raise ValueError('"file" must be the path of a document.')
    if not isinstance(cells, list):
        raise ValueError('"cells" must be a list.')
    page = None if record.get("page") is None else _whole_number(record, "page", least=1)
    box = None if record.get("bbox") is None else _box(record["bbox"])
    if box and page is None:
        raise ValueError('"bbox" needs a "page".')
    return file.strip(), Table(page=page, box=box, cells=[_cell(cell) for cell in cells])


def _cell(record: Any) -> Cell:
    if not isinstance(record, dict) or not isinstance(record.get("text"), str):
        raise ValueError(f'a cell must be an object with "row", "col" and a string "text", not {json.dumps(record)}.')
    row, col = (_whole_number(record, key, least=0) for key in ("row", "col"))
    rowspan, colspan = (_whole_number(record, key, least=1) if key in record else 1 for key in ("rowspan", "colspan"))
    return Cell(row, col, Text.plain(record["text"]), rowspan, colspan)


def _whole_number(record: dict[str, Any], key: str, least: int) -> int:
    value = record.get(key)
    if not _is_number(value) or value != int(record[key]) or record[key] < least:
        raise ValueError(f'"{key}" must be a whole number from {least}, not {json.dumps(value)}.')
    return int(record[key])


def _box(value: Any) -> Box:
    if isinstance(value, list) and len(value) == 4 and all(map(_is_number, value)):
        box = Box(*value)
        if box.width > 0 and box.height > 0:
            return box
    raise ValueError(f'"bbox" must be [x0, y0, x1, y1] with x0 < x1 and y0 < y1, not {json.dumps(value)}.')


def _is_number(value: Any) -> bool:
    return type(value) is int or (type(value) is float and math.isfinite(value))
