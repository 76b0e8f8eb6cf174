"""What a worker tells of a document while it is at it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import NamedTuple


class Pages(NamedTuple):
    total: int


class Activity(StrEnum):
    READING = "reading"
    EXTRACTING = "extracting"
    STORING = "storing"


Note = Pages | Activity
_listeners: list[Callable[[Note], object]] = []


def send(note: Note) -> None:
    for listener in _listeners:
        listener(note)


@contextmanager
def sent_to(listener: Callable[[Note], object]) -> Iterator[None]:
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)
