"""Fonts that keep symbols where letters belong, so that neither their map nor their glyph names can be believed.

Publishers copy such fonts under names of their own. A copy keeps the shapes, so an encoding is recognised by the
bounds of the glyphs at its codes.
"""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import resources
from math import inf

from .names import character_named
from .program import Bounds

SAME_SHAPE = 0.02  # ems
VERY_SHAPE = 0.005  # ems: asked of a font with few glyphs, which could agree by chance
FEW_GLYPHS = 3
BITMAP_SHAPE = 0.03  # ems: a pixel or two
OTHER_SHAPE = 0.45  # ems: beyond this a glyph is not even a redrawn one
SAME_HEIGHT = 0.16  # ems: how far the heights of a letter differ between typefaces
LEAST_AGREEMENT = 0.7  # the share of a font's glyphs that must have the encoding's shapes
HIGHEST_SIGN = 0.5  # ems: the top of a minus or equals sign is below this


@dataclass(frozen=True, slots=True, eq=False)
class Encoding:
    name: str
    characters: dict[int, str]
    shapes: dict[int, list[Bounds]] = field(default_factory=dict)
    """The bounds of each code's glyph, in each design size."""

    def misfit(self, code: int, bounds: Bounds) -> float:
        """How far, in ems, the bounds are from those of the glyph with this code."""
        left, bottom, right, top = bounds
        shapes = self.shapes.get(code, ())
        return min(
            (max(abs(left - a), abs(bottom - b), abs(right - c), abs(top - d)) for a, b, c, d in shapes), default=inf
        )

    def read(self, code: int, bounds: Bounds, told: str) -> str:
        """The character at a code, unless the glyph looks more like what the PDF says it is."""
        misfit = self.misfit(code, bounds)
        if self.shapes and misfit > OTHER_SHAPE:
            return told
        if told and any(
            text == told and self.misfit(other, bounds) < misfit for other, text in self.characters.items()
        ):
            return told
        return self.characters.get(code, "")


def by_code(codes: str, characters: str) -> dict[int, str]:
    return dict(zip(map(ord, codes), characters, strict=True))


MATHEMATICAL_PI = Encoding(
    "Mathematical Pi",
    by_code("1234567890,.#$`;<", "+−×÷=±∓°′″<>≤≥∞≡≈")
    | by_code("abcdefghijklmnpqrstuvwxyz" + "CDFGJLPQSV", "αβψδεϕγηιξκλμνπϑρστθωφχυζ" + "ΨΔΦΓΞΛΠΘΣΩ"),
)
MT_EXTRA = Encoding("MT Extra", by_code("ulhKLMNOQIUCoraf$%&", "‾ℓℏ…⋯⋮⋰⋱∵⋂⋃∐∘\u20d7↦≻\u0302\u0303˙"))

# The codes of ligatures, dashes and quotes in TeX's newer text encoding, and their codes in its older one.
CORK = {16: 92, 17: 34, 21: 123, 22: 124, 27: 11, 28: 12, 29: 13, 30: 14, 31: 15, 39: 39, 96: 96}

LATIN_TWINS = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΧο−∗∼", "ABEZHIKMNOPTXo-*~")

# For copies that were redrawn, and so cannot be told by their shapes.
BY_FONT_NAME = {
    "OMS": r"CM_?Maths?_?Sym|AdvP4C4E74",
    "OML": r"CM_?Maths?_?Ital|AdvP4C4E51",
    "OMX": r"CM_?Maths?_?Ext|AdvP4C4E46",
    "Symbol": r"^(Adv(PS)?)?Symbol(MT)?\b|^Euclid ?Symbol",
    "Mathematical Pi": r"Math(ematical)?Pi(LTStd)?-?(One|1)|GreekwithMathPi",
    "MT Extra": r"MT-? ?Extra",
}


@cache
def encodings() -> dict[str, Encoding]:
    """Those with shapes come from `training/font_encodings.py`."""
    known = {encoding.name: encoding for encoding in (MATHEMATICAL_PI, MT_EXTRA)}
    tables = json.loads(resources.files(__package__).joinpath("encodings.json").read_text(encoding="utf-8"))
    for name, glyphs in tables.items():
        characters = {int(code): character_named(glyph) for code, (glyph, *_) in glyphs.items()}
        shapes = {
            int(code): [(a / 1000, b / 1000, c / 1000, d / 1000) for a, b, c, d in sizes]
            for code, (_, *sizes) in glyphs.items()
        }
        known[name] = Encoding(name, characters, shapes)
    return known


def encoding_of(font_name: str, glyphs: Sequence[tuple[int, Bounds]], bitmaps: bool) -> Encoding | None:
    """The encoding of a font with glyphs of these bounds at these codes, if it is one of the known ones."""
    known = encodings()
    for encoding in known.values():
        if _agrees(encoding, glyphs, bitmaps):
            return encoding
    for name, pattern in BY_FONT_NAME.items():
        if re.search(pattern, font_name):
            return known[name]
    # The glyphs of TeX's extension font hang from their baseline.
    if sum(top < 0.12 and bottom < -0.8 for _, (_, bottom, _, top) in glyphs) > len(glyphs) / 2:
        return known["OMX"]
    return next((known[found] for glyph in glyphs if (found := _betrayed_by(*glyph))), None)


def _betrayed_by(code: int, bounds: Bounds) -> str | None:
    """The encoding that explains a glyph whose shape no typeface would give to the character at its code."""
    left, bottom, right, top = bounds
    usual = chr(code)
    level_sign = 0.05 < bottom < top < HIGHEST_SIGN and right - left > 1.5 * (top - bottom)
    if level_sign and usual in "25":
        return MATHEMATICAL_PI.name
    if (level_sign and usual == "¼") or (usual in "ðÞ" and bottom < -0.12) or (usual == "þ" and top < 0.6 < right):
        return "OMS"
    if (usual in ":;" and top < 0.2) or (usual == "=" and top - bottom > 0.8):
        return "OML"
    return None


def _agrees(encoding: Encoding, glyphs: Sequence[tuple[int, Bounds]], bitmaps: bool) -> bool:
    tolerance = BITMAP_SHAPE if bitmaps else SAME_SHAPE if len(glyphs) > FEW_GLYPHS else VERY_SHAPE
    fitting = {(code, bounds) for code, bounds in glyphs if encoding.misfit(code, bounds) < tolerance}
    if len(fitting) < LEAST_AGREEMENT * len(glyphs):
        return False
    # A glyph that may as well be the usual one at its code proves nothing: Symbol has the digits and capitals of Times.
    roman = encodings()["OT1"]
    telling = [
        (code, bounds) in fitting
        for code, bounds in glyphs
        if (bitmaps or encoding.characters.get(code, "").translate(LATIN_TWINS) != chr(code))
        and (encoding is roman or roman.characters.get(code) != chr(code) or roman.misfit(code, bounds) > SAME_SHAPE)
    ]
    return sum(telling) >= max(1, LEAST_AGREEMENT * len(telling))


def text_character(code: int, bounds: Bounds) -> str:
    """The character that fonts for Latin text have at a code, if the glyph rises and descends as that does."""
    roman = encodings()["OT1"]
    text = roman.characters.get(CORK.get(code, code), "")
    if code not in CORK and text != chr(code):
        return ""
    shapes = roman.shapes[CORK.get(code, code)]
    fits = any(max(abs(bounds[1] - bottom), abs(bounds[3] - top)) < SAME_HEIGHT for _, bottom, _, top in shapes)
    return text if fits else ""
