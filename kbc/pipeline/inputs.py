"""The inputs of a command."""

import os
from collections.abc import Iterable
from pathlib import Path

from kbc.errors import KbcError
from kbc.reading import Input, ReadOptions, discover


def find_inputs(paths: Iterable[str | os.PathLike[str]], options: ReadOptions | None = None) -> list[Input]:
    """The documents in files and folders. It is an error if none of the paths exists, or they hold no document."""
    starts = [Path(os.path.expanduser(path)) for path in paths]  # noqa: PTH111 - Path's raises on a name like ~$a.txt
    names = ", ".join(map(str, starts))
    if not starts:
        raise KbcError("Name at least one file or folder.")
    if not any(map(os.path.lexists, starts)):
        raise KbcError(f"No such file or folder: {names}")
    inputs = discover(starts, options)
    if not inputs:
        raise KbcError(f"No documents in {names}")
    return inputs
