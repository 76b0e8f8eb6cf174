"""Word boxes from a PDF of the same document."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from kbc.errors import ParseError
from kbc.fonduer.parser.models import Sentence


class VisualParser:
    def is_parsable(self, document_name: str) -> bool:
        raise NotImplementedError

    def parse(self, document_name: str, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        raise NotImplementedError


class PdfVisualParser(VisualParser):
    """`pdf_path` is a folder of PDFs named like the documents, or one such file."""

    def __init__(self, pdf_path: str | os.PathLike[str], verbose: bool = False) -> None:
        if not Path(pdf_path).exists():
            raise ValueError(f"No such file or folder: {pdf_path}")
        self.pdf_path = pdf_path

    def is_parsable(self, document_name: str) -> bool:
        return find_pdf(self.pdf_path, document_name) is not None

    def parse(self, document_name: str, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """A word that the PDF lacks gets the box of a neighbour, in its own sentence if possible."""
        from kbc.reading.printed import read_printed

        if not (path := find_pdf(self.pdf_path, document_name)):
            raise ParseError(f"no {document_name}.pdf in {self.pdf_path}")
        every, printed = list(sentences), read_printed(path)
        places = printed.locate([word for sentence in every for word in sentence.words])
        if (last := next(filter(None, places), None)) is None:
            raise ParseError(f"{path.name} has none of its words")
        every[0].document.pages = printed.pages
        remaining = iter(places)
        for sentence in every:
            found = [next(remaining) for _ in sentence.words]
            last = next(filter(None, found), last)
            own = [last := place or last for place in found]
            left, top, right, bottom = (
                [int(edge) for edge in edges] for edges in zip(*(p.box for p in own), strict=True)
            )
            vars(sentence).update(page=[p.page for p in own], left=left, top=top, right=right, bottom=bottom)
            yield sentence


def find_pdf(place: str | os.PathLike[str], name: str) -> Path | None:
    if Path(place).is_file():
        return Path(place) if Path(place).stem == name else None
    return next((path for suffix in ("pdf", "PDF") if (path := Path(place, f"{name}.{suffix}")).is_file()), None)
