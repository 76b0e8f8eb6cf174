"""From a file to a document that relations can read."""

import os
from importlib.metadata import version
from pathlib import Path

from kbc import reading
from kbc.document import Document
from kbc.errors import KbcError, ParseError

_REVISION = 1
"""Raise it when math or sentences come out differently, so that a build reads its files again."""
VERSION = f"{version('kbc')}+{_REVISION}"


def parse(item: reading.Input, *, crops: bool) -> Document:
    """Parse a document and analyse its formulas; with `crops`, also cut its figures from their pages."""
    from kbc.math import analyse

    document = reading.read(item)
    analyse(document)
    if crops and any(figure.box for figure in document.figures):
        from kbc.drawing import add_crops

        add_crops(document)
    return document


def prepare(item: reading.Input) -> Document:
    """A document as it is stored, with its sentences."""
    from kbc.language import split

    document = parse(item, crops=True)
    split(document)
    return document


def read(path: str | os.PathLike[str]) -> Document:
    """The document in a file or folder, with its formulas analysed and its sentences split. Needs no database."""
    inputs = reading.discover([Path(path).expanduser()])
    if len(inputs) != 1:
        raise KbcError(f"{path} holds {len(inputs)} documents. Name a single one.")
    try:
        return prepare(inputs[0])
    except ParseError as error:
        raise KbcError(f"{path}: {error}") from error
