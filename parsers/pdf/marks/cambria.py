"""Cambria Math by glyph number.

Word and its kin map this font's script sizes and tall delimiters to nothing, and its letters often to the wrong ones.
They do keep the numbers that the glyphs have in the installed font.
"""

import unicodedata
from string import ascii_letters, ascii_lowercase, ascii_uppercase, digits

from .program import Bounds, Program

SAME_GLYPH = 0.003  # ems: the whole font may be embedded, with many glyphs of nearly the same bounds
SIGNS = ("Sm", "Ps", "Pe", "Po", "So")  # Unicode categories


def _run(first: int, count: int) -> str:
    return "".join(map(chr, range(first, first + count)))


_ITALIC = _run(0x1D434, len(ascii_letters)).replace("\U0001d455", "ℎ")
_ITALIC_GREEK = _run(0x1D6FC, 32).replace("𝜍𝜎", "𝜎𝜍")
_RUNS = {
    0x1E1: ",;:.…",
    0x200: "/|",
    0x21C: "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
    0x372: digits,
    0x3BB: "∞∂",
    0x3BE: "√Δ",
    0x3C2: "∏∑",
    0x4A7: "¯",
    0x521: "‖",
    0x526: "\u20d7",
    0x55C: "→",
    0x5CF: "∇∈",
    0x5DB: "∗",
    0x5EA: "∩∪∫",
    0x684: "⋅",
    0x6AE: "⋯",
    0x6EF: _run(0x1D400, len(ascii_letters)),
    0x723: _ITALIC,
    0x7BF: _run(0x1D6E2, 25),
    0x7D9: _ITALIC_GREEK,
    0x86D: _run(0x1D468, len(ascii_letters)),
    0xB34: digits + "+−=",
    0xB45: ascii_uppercase + ascii_lowercase,
    0xBBA: _ITALIC,
    0xC08: _ITALIC_GREEK,
    0xD24: "‾",
    0xD36: "\u20d6",
    0xD45: "+−±×",
    0xD4C: "=≠≈<>≤≥",
    0xD5B: "{{{{}}}}[[[[]]]](((())))",
    0xDA5: "√√√√",
    0xDB1: "∫",
    0xDCD: "∑",
    0xDDC: "\u0302",
    0xDE0: "\u0302\u0302",
    0xDE4: "\u0303",
    0xDE8: "\u0303\u0303",
    0xE2B: "|||‖‖‖",
    0x11F1: "′",
    0x1218: "\u0302",
    0x122C: "‾",
    0x1236: "˙¨",
    0x123A: "(){}[]()[]{}()[]{}",
}
CHARACTERS = {first + offset: character for first, run in _RUNS.items() for offset, character in enumerate(run)}


def cambria_character(program: Program, bounds: Bounds, told: str) -> str:
    """The character of the glyph with these bounds; empty if it is not a known one."""
    if not program.outlines or program.outlines[-1].number < min(CHARACTERS):  # a subset that was numbered afresh
        return ""
    known = [CHARACTERS.get(outline.number, "") for outline in program.outlines_like(bounds, SAME_GLYPH)]
    # Other glyphs may have the same bounds, so a map is believed where it names something that formulas have.
    if told and (told in known or ("" in known and (told.isascii() or unicodedata.category(told[0]) in SIGNS))):
        return told
    return next(filter(None, known), "")
