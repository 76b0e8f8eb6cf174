"""COSMOS writes a file for each page: `X.pdf-0000.html` counted from 0, or `X.pdf_1.html` counted from 1."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from kbc.errors import ParseError
from kbc.reading import Source, decode

_PAGE_FILE = re.compile(r"(?P<paper>.+\.pdf)(?:-(?P<from_0>\d+)|_(?P<from_1>\d+))", re.IGNORECASE)
_TWIN_FOLDER = "latex"
_HEAD_BYTES = 512


def page_number(path: Path) -> int | None:
    found = _PAGE_FILE.fullmatch(path.stem)
    if not found:
        return None
    return int(found["from_0"]) + 1 if found["from_0"] else int(found["from_1"])


def latex_twin(path: Path) -> Path:
    """Where dialect C keeps the copy of a page that has its variables as LaTeX."""
    return path.parent / _TWIN_FOLDER / path.name


def group_pages(paths: Sequence[Path]) -> list[Source]:
    """The page files of each paper in a folder, in order, and then their twins."""
    twins = {latex_twin(path) for path in paths}
    papers: dict[Path, list[Path]] = defaultdict(list)
    for path in paths:
        if path not in twins:
            found = _PAGE_FILE.fullmatch(path.stem)
            papers[path.with_name(found["paper"]) if found and not _is_whole_document(path) else path].append(path)
    sources = []
    for pages in papers.values():
        pages.sort(key=lambda path: page_number(path) or 0)
        sources.append(Source(pages[0], (*pages[1:], *filter(Path.is_file, map(latex_twin, pages)))))
    return sources


def _is_whole_document(path: Path) -> bool:
    """What we write is named after its source's first page, but holds them all."""
    try:
        with path.open("rb") as file:
            return "data-kbc-format" in decode(file.read(_HEAD_BYTES))
    except (OSError, ParseError):
        return False
