"""Reads a PDF file."""

from pathlib import Path

import pypdfium2

from kbc.document import Document

from ..layout import read_document
from .marks import InkReader


def read_pdf(path: Path) -> Document:
    with pypdfium2.PdfDocument(path) as pdf:
        reader = InkReader(pdf)
        return read_document(str(path), (reader.read(index) for index in range(len(pdf))))
