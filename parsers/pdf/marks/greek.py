"""Fonts that have Greek letters at the codes, and under the names, of Latin ones.

Each foundry had its own order. The letters' heights and depths tell which: only a β descends from the code of `b`.
"""

import re
from collections.abc import Sequence
from string import ascii_lowercase

from .encodings import MATHEMATICAL_PI, SAME_HEIGHT, Encoding, by_code, encodings
from .program import Bounds

ORDERS = (
    Encoding("Greek as in Symbol", by_code(ascii_lowercase + "DFGJLPQSVWXY", "αβχδεϕγηιφκλμνοπθρστυϖωξψζΔΦΓϑΛΠΘΣςΩΞΨ")),
    Encoding(
        "Greek in its own order", by_code("abcdefghijklmnopqrstuvwx/CDHKNPRUWX", "αβγδεζηθικλμνξοπρστυφχψωϕΓΔΘΛΞΠΣΦΨΩ")
    ),
    Encoding(
        "Monotype Greek and signs",
        by_code("abcdefgijklmnopqrstuwxyz" + "BCDEFGKLOPRSUWXYZ", "αβψδεϕγιφκλμνωπ∂ρστυχξθζ" + "ςΨΔϵΦΓϰΛΩΠϱΣΥϑΞΘη")
        | by_code("()+./04579:;>?AHV[\\]|", "⊆⊇∓⇆←≳⩽⩾÷≲↑↓⇄→∃√∀∈∩∋∪"),
    ),
    MATHEMATICAL_PI,
)
GREEK_FONT = re.compile(r"(?i)greek|^PI_?chars|AdvPSMP1[03]")
NEVER_DESCENDING, NEVER_ASCENDING = "abcdeiklmnorstuvw", "acegmnopqrsuvwxyz"
DESCENT, ASCENT = -0.12, 0.64  # ems
SIMILAR = {"φ": "ρ", "ψ": "χ", "∂": "δ"}  # in height and depth, to a letter of Symbol


def greek_order(font_name: str, glyphs: Sequence[tuple[int, Bounds]]) -> Encoding | None:
    letters = [(code, bounds) for code, bounds in glyphs if chr(code) in ascii_lowercase]
    named = bool(GREEK_FONT.search(font_name))
    if not named and not any(_is_not_latin(chr(code), bounds) for code, bounds in letters):
        return None
    misfits = {order: [_misfit(order.characters.get(code, ""), bounds) for code, bounds in letters] for order in ORDERS}
    fitting = [order for order in ORDERS if all(height < SAME_HEIGHT for height, _ in misfits[order])]
    if not letters:  # capitals are all of one height, but Δ is at D in every order
        return ORDERS[0] if {code for code, _ in glyphs} == {ord("D")} else None
    return min(fitting, key=lambda order: sum(map(sum, misfits[order])), default=None)


def _is_not_latin(letter: str, bounds: Bounds) -> bool:
    return (letter in NEVER_DESCENDING and bounds[1] < DESCENT) or (letter in NEVER_ASCENDING and bounds[3] > ASCENT)


def _misfit(letter: str, bounds: Bounds) -> tuple[float, float]:
    """How far the bounds are from those of a Greek letter, in height and in width."""
    best = (1.0, 1.0)
    for model in (encodings()["Symbol"], encodings()["OML"]):
        for code, text in model.characters.items():
            if text in (letter, SIMILAR.get(letter)):
                left, bottom, right, top = model.shapes[code][0]
                height = max(abs(bottom - bounds[1]), abs(top - bounds[3]))
                best = min(best, (height, abs(right - left - bounds[2] + bounds[0])), key=sum)
    return best
