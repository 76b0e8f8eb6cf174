"""A guess at a document's length, made without parsing it, so that the longest can go first."""

import re
import zlib
from contextlib import suppress
from pathlib import Path

from kbc.reading import Input

_BYTES_A_PAGE = 20_000
_MOST_SEARCHED_BYTES = 32 * 2**20
_PAGE = re.compile(rb"/Type\s{0,9}/Page\b")
_OBJECT_STREAM = re.compile(rb"/ObjStm\b.{0,300}?stream\r?\n", re.DOTALL)
_MOST_PACKED_BYTES = 65_536
_MOST_UNPACKED_BYTES = 262_144
_MOST_STREAMS = 200


def guess_pages(item: Input) -> float:
    with suppress(OSError):
        size = item_bytes(item)
        # A PDF's size tells of its pictures, not of its text.
        counted = item.parser == "pdf" and size <= _MOST_SEARCHED_BYTES and _pdf_pages(item.source.path)
        return counted or size / _BYTES_A_PAGE
    return 0


def item_bytes(item: Input) -> int:
    total = 0
    for file in item.source.files:
        with suppress(OSError):
            total += file.stat().st_size if file.is_file() else 0
    return total


def _pdf_pages(path: Path) -> int:
    data = path.read_bytes()
    pages = len(_PAGE.findall(data))
    for _, found in zip(range(_MOST_STREAMS), _OBJECT_STREAM.finditer(data), strict=False):
        with suppress(zlib.error):
            packed = data[found.end() : found.end() + _MOST_PACKED_BYTES]
            pages += len(_PAGE.findall(zlib.decompressobj().decompress(packed, _MOST_UNPACKED_BYTES)))
    return pages
