"""Lists of small things as compact array columns, in which a list with nothing to say is null."""

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

from kbc.document import Box

_NO_BOX = (None,) * 4


def pack(values: list[Any], blank: object = None) -> list[Any] | None:
    return values if any(value != blank for value in values) else None


def unpack(values: Sequence[Any] | None, blank: object = None) -> Iterable[Any]:
    """The values, or blanks without end, to be zipped with a list of the right length."""
    return values or repeat(blank)


def pack_boxes(boxes: Iterable[Box | None]) -> list[Any] | None:
    return pack([box or _NO_BOX for box in boxes], _NO_BOX)


def unpack_boxes(boxes: Sequence[Sequence[float]] | None) -> Iterable[Box | None]:
    return map(unpack_box, unpack(boxes))


def unpack_box(corners: Sequence[float] | None) -> Box | None:
    return Box(*corners) if corners and corners[0] is not None else None
