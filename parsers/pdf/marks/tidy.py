"""Characters that a page draws with more than one glyph."""

import unicodedata
from dataclasses import replace

from kbc.document import Box

from ...page.ink import Glyph

OVERPRINT_SHIFT = 0.07  # ems
COMBINING = dict(
    zip("´`¨ˆ˜ˇ˘˙˚¸˛˝¯", "\u0301\u0300\u0308\u0302\u0303\u030c\u0306\u0307\u030a\u0327\u0328\u030b\u0304", strict=True)
)


def without_overprints(glyphs: list[Glyph]) -> list[Glyph]:
    """Keep one of each glyph that is drawn again on the same spot; if slightly beside it, that is a home-made bold."""
    repeats: set[Glyph] = set()
    ordered = sorted(glyphs, key=lambda glyph: (glyph.text, glyph.baseline // 4, glyph.x))
    first = None
    for glyph in ordered:
        if first and first.text == glyph.text and _coincide(first, glyph):
            repeats.add(glyph)
            first.invisible = first.invisible and glyph.invisible
            if first.box != glyph.box:
                first.font = replace(first.font, bold=True)
        else:
            first = glyph
    return [glyph for glyph in glyphs if glyph not in repeats] if repeats else glyphs


def _coincide(one: Glyph, other: Glyph) -> bool:
    reach = OVERPRINT_SHIFT * one.size
    return abs(one.x - other.x) < reach and abs(one.baseline - other.baseline) < reach and one.size == other.size


def with_accents(glyphs: list[Glyph]) -> list[Glyph]:
    """Join the accents of prose to their letters, which TeX's older fonts draw apart. Those of formulas stay."""
    joined = set()
    for at in [at for at, glyph in enumerate(glyphs) if glyph.text in COMBINING]:
        accent = glyphs[at]
        for letter in glyphs[at + 1 : at + 2] + glyphs[max(0, at - 1) : at]:
            text = unicodedata.normalize("NFC", letter.text.replace("ı", "i") + COMBINING[accent.text])
            if len(text) == 1 and _bears(letter, accent):
                letter.text, letter.box = text, Box.around([letter.box, accent.box])
                letter.space_before = letter.space_before or accent.space_before
                joined.add(accent)
                break
    return [glyph for glyph in glyphs if glyph not in joined] if joined else glyphs


def _bears(letter: Glyph, accent: Glyph) -> bool:
    return (
        letter.font == accent.font
        and not letter.font.math
        and letter.box.x0 < accent.box.centre_x < letter.box.x1 + 0.1 * letter.size
        and abs(letter.baseline - accent.baseline) < 0.4 * letter.size
    )
