"""In-line math on scans. OCR reads it as nonsense, so its words are found and read again, glyph by glyph."""

from ...page.ink import Ink
from .rereading import reread
from .tagging import tag
from .words import find_words


def with_inline_math(ink: Ink) -> Ink:
    """The page with its formulas and scripts as glyphs like a PDF's, in place of what OCR made of them."""
    for line, words in find_words(ink):
        reread(ink, line, words, tag(line, words))
    return ink
