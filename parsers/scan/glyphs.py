"""Turns the words that OCR read into glyphs, so that a scan is laid out like any other page."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median

import numpy as np

from kbc.document import Box

from ..ocr.engines import read_words
from ..ocr.tesseract import Shape
from ..ocr.words import OcrWord
from ..page.ink import Font, Glyph, Ink
from .page import Grey, Scan

ROMAN = Font("Scan")
_MARGIN = 12
"""In pixels: Tesseract misreads what touches the edge."""


def make_ink(scan: Scan) -> Ink:
    """The page in points, with a glyph for each character of `scan.words`."""
    height, width = scan.grey.shape
    return Ink(scan.number, width / scan.scale, height / scan.scale, _glyphs(scan.words, scan), scan=scan)


def read_glyphs(scan: Scan, grey: Grey, x: int, y: int, shape: Shape = Shape.BLOCK) -> list[Glyph]:
    """Read again the part of a page whose corner is at the pixel (x, y), perhaps with its rules erased.

    The words take the place of those that `scan.words` has there. The glyphs are in points.
    """
    area = Box(x, y, x + grey.shape[1], y + grey.shape[0])
    after = max((word.line for word in scan.words), default=-1) + 1
    padded = np.pad(grey, _MARGIN, constant_values=255)
    words = [word.moved(x - _MARGIN, y - _MARGIN, after) for word in read_words(padded, scan.options, shape)]
    scan.words = [word for word in scan.words if not area.holds(word.box)] + words
    return _glyphs(words, scan)


def _glyphs(words: Sequence[OcrWord], scan: Scan) -> list[Glyph]:
    lines = [list(line) for _, line in groupby(words, key=lambda word: word.line)]
    return [glyph for line in lines for glyph in _line_glyphs(line, scan)]


def _line_glyphs(line: Sequence[OcrWord], scan: Scan) -> Iterator[Glyph]:
    baseline, size = median(word.baseline for word in line), line[0].size
    size = scan.em if abs(size - scan.em) < 0.15 * scan.em else size
    for word in line:
        x0, y0, x1, y1 = scan.to_points(word.box)
        step = (x1 - x0) / len(word.text)
        for place, text in enumerate(word.text):
            box = Box(x0 + place * step, y0, x0 + (place + 1) * step, y1)
            yield Glyph(
                text,
                ROMAN,
                size / scan.scale,
                box,
                box.x0,
                baseline / scan.scale,
                step,
                space_before=not place,
                confidence=word.confidence,
            )
