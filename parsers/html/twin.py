"""A PDF of the same document beside a page, which gives the page's words their boxes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from kbc.document import Box, Document, InlineMath, Region, Table, Text, Word
from kbc.errors import ParseError

_LEAST_FOUND_SHARE = 0.5
"""Of the characters of the page."""
_WORD = re.compile(r"\S+")
_UNPRINTED = re.compile(r"\\[A-Za-z]+|[\\{}^_$]")

_Piece = tuple[Text, int, int, InlineMath | None]


def twin_of(page: Path) -> Path | None:
    """The PDF of the same name in the same folder or, for a page in `html`, in the `pdf` folder beside that."""
    folders = [page.parent, *([page.parent.with_name("pdf")] if page.parent.name == "html" else [])]
    paths = (folder / f"{page.stem}{suffix}" for folder in folders for suffix in (".pdf", ".PDF"))
    return next((path for path in paths if path != page and path.is_file()), None)


def add_boxes(document: Document, pdf: Path) -> None:
    """A region goes on the page that has most of its words; those on other pages get no box."""
    from kbc.reading.printed import read_printed

    try:
        printed = read_printed(pdf)
    except ParseError as error:
        document.warnings.append(f"no word boxes: {error}")
        return
    pieces = [[piece for text in _texts(region) for piece in _pieces(text)] for region in document.regions]
    words = [_printed_form(piece) for own in pieces for piece in own]
    places = printed.locate(words)
    found = sum(len(word) for word, place in zip(words, places, strict=True) if place)
    if found < _LEAST_FOUND_SHARE * sum(map(len, words)):
        document.warnings.append(f"{pdf.name} has other text, or none, and was not used. Rename it to have it read")
        return
    document.pages = printed.pages
    remaining = iter(places)
    for region, own in zip(document.regions, pieces, strict=True):
        _place(region, [(piece, *place) for piece, place in zip(own, remaining, strict=False) if place])


def _texts(region: Region) -> list[Text]:
    return [region.content, *(cell.content for cell in (region.cells if isinstance(region, Table) else ()))]


def _pieces(text: Text) -> Iterator[_Piece]:
    done = 0
    for inline in [*text.math, None]:
        end = inline.start if inline else len(text.string)
        yield from ((text, *word.span(), None) for word in _WORD.finditer(text.string, done, end))
        if inline:
            yield text, inline.start, inline.end, inline
            done = inline.end


def _printed_form(piece: _Piece) -> str:
    text, start, end, inline = piece
    return _UNPRINTED.sub("", inline.formula.latex) if inline else text.string[start:end]


def _place(region: Region, placed: Sequence[tuple[_Piece, int, Box]]) -> None:
    if not placed:
        return
    region.page = Counter(page for _, page, _ in placed).most_common(1)[0][0]
    own = [(piece, box) for piece, page, box in placed if page == region.page]
    region.box = Box.around(box for _, box in own)
    for (text, start, end, inline), box in own:
        if inline:
            inline.box = box
        else:
            text.words.append(Word(start, end, box))
    for cell in region.cells if isinstance(region, Table) else ():
        boxes = [part.box for part in [*cell.content.words, *cell.content.math] if part.box]  # type: ignore[attr-defined]
        cell.box = Box.around(boxes) if boxes else None
