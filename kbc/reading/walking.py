"""The files in a folder that could be papers."""

import errno
import os
import stat
from collections.abc import Iterator
from pathlib import Path

_COMPANION_SUFFIXES = frozenset(
    f".{suffix}"
    for kind in (
        "gif svg webp bmp ico eps pgf tikz",
        "bib bbl blg bst bbx cbx bcf sty cls clo def cfg aux log out toc lof lot fls fdb_latexmk spl ris nbib enw",
        "css js map woff woff2 ttf otf eot dtd xsd xsl ent",
        "json jsonl yaml yml toml ini csv tsv xls xlsx dat npy npz nc mat h5 py pyc r m sh ipynb mp4 mov avi bak",
    )
    for suffix in kind.split()
)
_COMPANION_STEMS = frozenset({"readme", "00readme", "license", "licence", "makefile", "latexmkrc", "thumbs"})


def walk(start: Path) -> Iterator[tuple[Path, str | None]]:
    """A file, or the files below a folder in sorted order; each with the reason, if any, why it cannot be opened."""
    seen: set[Path] = set()
    waiting = [start]
    while waiting:
        path = waiting.pop()
        try:
            if path.is_dir():
                if path.resolve() not in seen and (path == start or not _is_knowledge_base(path)):
                    seen.add(path.resolve())
                    waiting += sorted((child for child in path.iterdir() if not _is_hidden(child)), reverse=True)
            elif path == start or not _is_companion(path):
                yield path, None if stat.S_ISREG(path.stat().st_mode) else "not a regular file"
        except FileNotFoundError:
            yield path, "no such file or folder"
        except OSError as error:
            if path == start or error.errno != errno.ELOOP:
                yield path, f"cannot be read: {error.strerror or error}"


def _is_hidden(path: Path) -> bool:
    """Hidden by its name, or the folder in which a browser keeps the scripts and frames of a saved page."""
    page = path.name.removesuffix("_files")
    if page != path.name and any(path.with_name(page + suffix).is_file() for suffix in (".html", ".htm")):
        return True
    return path.name.startswith((".", "~$")) or path.name.endswith("~") or path.name in ("__MACOSX", "__pycache__")


def _is_companion(path: Path) -> bool:
    return path.suffix.lower() in _COMPANION_SUFFIXES or path.stem.lower() in _COMPANION_STEMS


def _is_knowledge_base(folder: Path) -> bool:
    """Whether this is a PostgreSQL data directory or keeps one as its `data`."""
    return any(os.access(path / "PG_VERSION", os.F_OK) for path in (folder, folder / "data"))
