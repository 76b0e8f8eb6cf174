"""Reads the text that an engine's own layout analysis passed over: page numbers, equation numbers, short lines."""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np

from kbc.document import Box

from ..ocr.engines import read_words
from ..ocr.tesseract import Shape
from ..ocr.words import OcrWord
from .page import Components, Scan

MOST_STRIPS = 40
LEAST_CONFIDENCE = 0.7
"""Most of what is left over is no text, so only a confident line is believed."""
_CELL = 0.2
"""In ems: the grain at which letters are gathered into strips."""
_WORD_GAP = 1.2
"""In ems, as are the next three."""
_LETTER_HEIGHTS = (0.3, 2.5)
_MARGIN = 0.2
_LEADING = 0.8
_CLEAR = 0.04
"""The most ink just above and below a line of text, as a share of the area; inside a picture there is more."""


def read_leftovers(scan: Scan) -> list[OcrWord]:
    """The strips are set one under another and read at once, as a call for each would cost more than they do."""
    strips = sorted(_strips(scan), key=lambda box: -box.width)[:MOST_STRIPS]
    if not strips:
        return []
    gap = round(_LEADING * scan.em)
    patches = [scan.grey[scan.window(box)] for box in strips]
    tops = np.cumsum([gap, *(len(patch) + gap for patch in patches)])
    sheet = np.full((tops[-1], max(patch.shape[1] for patch in patches) + 2 * gap), 255, np.uint8)
    for patch, top in zip(patches, tops, strict=False):
        sheet[top : top + len(patch), gap : gap + patch.shape[1]] = patch
    lines: list[list[OcrWord]] = [[] for _ in strips]
    first = max((word.line for word in scan.words), default=-1) + 1
    for word in read_words(sheet, scan.options, Shape.BLOCK):
        place = min(max(int(np.searchsorted(tops, word.box.centre_y)) - 1, 0), len(strips) - 1)
        moved = word.moved(strips[place].x0 - gap, strips[place].y0 - int(tops[place]))
        lines[place].append(replace(moved, line=first + place))
    return [word for line in lines if _is_text(line) for word in line]


def _is_text(line: list[OcrWord]) -> bool:
    text = "".join(word.text for word in line)
    sure = sum(len(word.text) * word.confidence for word in line) >= LEAST_CONFIDENCE * len(text)
    return sure and (sum(map(str.isalnum, text)) > 1 or text.isdecimal())


def _strips(scan: Scan) -> Iterator[Box]:
    cell = _CELL * scan.em
    shape = [int(side / cell) + 2 for side in scan.grey.shape]
    read, letters = np.zeros(shape, bool), np.zeros(shape, np.uint8)
    for word in scan.words:
        x0, y0, x1, y1 = (max(0, int(side / cell)) for side in word.box)
        read[y0 : y1 + 1, x0 : x1 + 1] = True
    marks, (low, high) = scan.components, _LETTER_HEIGHTS
    columns, rows = (marks.centres / cell).astype(int).T
    sized = (marks.heights > low * scan.em) & (marks.heights < high * scan.em) & (marks.widths < 8 * marks.heights)
    marks = marks.only(sized & ~read[rows, columns])
    for (x0, _, x1, _), y in zip(
        (marks.boxes / cell).astype(int), (marks.centres[:, 1] / cell).astype(int), strict=True
    ):
        letters[max(0, y - 1) : y + 1, x0 : x1 + 1] = 1
    joined = cv2.dilate(letters, np.ones((1, round(_WORD_GAP / _CELL)), np.uint8))
    places = cv2.connectedComponents(joined)[1][tuple((marks.centres / cell).astype(int).T[::-1])]
    for place in np.unique(places):
        if box := _strip(marks.only(places == place), scan):
            yield box


def _strip(marks: Components, scan: Scan) -> Box | None:
    box = Box(*marks.boxes[:, :2].min(axis=0).tolist(), *marks.boxes[:, 2:].max(axis=0).tolist())
    tallest, margin = int(marks.heights.max()), round(_MARGIN * scan.em)
    if not 0.45 * scan.em < box.height < 1.6 * tallest:
        return None
    near = scan.binary[scan.window(box.padded(margin))]
    if near.sum() - scan.binary[scan.window(box)].sum() > 2 * _CLEAR * (near.size - box.area):
        return None
    x0, y0, x1, y1 = box.padded(margin)
    return Box(max(0, x0), max(0, y0), x1 + margin, y1)  # A full stop is too small to count as a letter.
