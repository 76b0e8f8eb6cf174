"""Writing a file whole or not at all."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kbc.errors import KbcError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a hidden path to write to, which takes the place of `path` if the block ends well."""
    if path.is_dir():
        raise KbcError(f"{path} is a folder. Name a file.")
    if path.exists() and not path.is_file():  # A pipe or a device, which must stay what it is.
        yield path
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
