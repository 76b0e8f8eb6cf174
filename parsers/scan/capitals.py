"""Reads words in small capitals, which Tesseract garbles, again with all their letters at one height."""

import re
from dataclasses import replace

import cv2
import numpy as np

from ..ocr.words import OcrWord
from .page import Components, Grey, Scan
from .patches import read_patches

SMALL = (0.6, 0.87)
"""The height of a small capital, as a share of a full one's."""
MOST_WORDS = 80
_LEVEL = 0.1
"""How far the tops or feet of letters differ that are in line, as a share of a capital's height."""
_CAPITALS = re.compile(r"[^\W\d_]{3,}[-.,;:]?")
_LEAST_CONFIDENCE = 0.4


def mend_small_capitals(scan: Scan) -> list[OcrWord]:
    """The page's words, with those in small capitals spelt as their author did: with one capital."""
    suspects = ((place, word) for place, word in enumerate(scan.words) if _is_suspect(word.text))
    found = [(place, patch) for place, word in suspects if (patch := _levelled(word, scan)) is not None][:MOST_WORDS]
    words = list(scan.words)
    for (place, _), again in zip(found, read_patches([patch for _, patch in found], scan), strict=True):
        readings = [word for word in (*again[: len(again) == 1], words[place]) if _is_capitals(word)]
        if best := max(readings, key=lambda word: word.confidence, default=None):
            words[place] = replace(
                words[place], text=best.text.capitalize(), confidence=best.confidence, certainties=()
            )
    return words


def _is_suspect(text: str) -> bool:
    return _CAPITALS.fullmatch(text) is not None and any(map(str.isupper, text[1:]))


def _is_capitals(word: OcrWord) -> bool:
    return word.text.isupper() and _CAPITALS.fullmatch(word.text) is not None and word.confidence > _LEAST_CONFIDENCE


def _levelled(word: OcrWord, scan: Scan) -> Grey | None:
    """The word with all but its initial enlarged to the same height; None if it is not in small capitals."""
    window = scan.window(word.box.padded(2))
    marks = Components.of(scan.binary[window])
    letters = marks.only(marks.heights > 0.45 * marks.heights.max(initial=0)).boxes
    if len(letters) < 3:
        return None
    first, *rest = letters[letters[:, 0].argsort()].tolist()
    top, foot = (float(np.median([box[side] for box in rest])) for side in (1, 3))
    height = foot - first[1]
    is_level = all(abs(box[1] - top) <= _LEVEL * height and box[3] > foot - _LEVEL * height for box in rest)
    descents = sum(box[3] > foot + _LEVEL * height for box in rest)
    if not (is_level and descents <= 1 and first[3] > foot - _LEVEL * height):
        return None
    if not SMALL[0] * height < foot - top < SMALL[1] * height:
        return None
    grey, zoom, cut = scan.grey[window], height / (foot - top), min(first[2] + 1, rest[0][0])
    size = round(zoom * (grey.shape[1] - cut)) + 1, len(grey)
    matrix = np.array([[zoom, 0, 0], [0, zoom, foot * (1 - zoom)]])
    return np.hstack([grey[:, :cut], cv2.warpAffine(grey[:, cut:], matrix, size, borderValue=(255,))])
