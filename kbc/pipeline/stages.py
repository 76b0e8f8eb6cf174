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


def prepare(item: reading.Input) -> Document:
    """Parse a document, analyse its formulas and split its sentences."""
    from kbc.language import split
    from kbc.math import analyse

    document = reading.read(item)
    analyse(document)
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
