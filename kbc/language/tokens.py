"""Text to tokens. A formula is always one token."""

import re
from bisect import bisect_right
from collections.abc import Iterator

from kbc.document import Box, Text, Token

_ABBREVIATIONS = "Eqs? Eqns? Figs? Tabs? Refs? Secs? Sects? Chap App Thm Prop Def Cor Suppl Vol Nos? Dr Prof St"
_LOWER_ABBREVIATIONS = "eqs? eqns? figs? refs? al cf vs viz resp approx ca pp sp spp wt vol"
_LETTERS = r"(?:[^\W_]|[\u0300-\u036f])+"
_TOKEN = re.compile(
    rf"""[A-Za-z]+(?=[ ,])                                                 # most words, and quickly
    | (?:[^\W\d_]\.){{2,}}                                              # e.g.  i.i.d.
    | (?:{"|".join((_ABBREVIATIONS + " " + _LOWER_ABBREVIATIONS).split())})\.
    | \d+(?:\.\d+|,\d{{3}}(?!\d))*(?:[eE][-+−]?\d+)?(?!\d|(?:st|nd|rd|th|D)\b|-[^\W\d_])
    | [⁻⁺][⁰¹²³⁴-⁹]+
    | ['’]s\b
    | {_LETTERS}(?:(?:[-‐_]|–(?=[^\W\d_])|['’](?!s\b)){_LETTERS})*
    | \.{{3}}
    | \S""",
    re.VERBOSE,
)


def tokenize(text: Text, page: int | None = None) -> list[Token]:
    """The tokens of a text, with offsets into `text.string` and the boxes that the text knows."""
    ends = [word.end for word in text.words]

    def words(start: int, end: int) -> Iterator[Token]:
        for match in _TOKEN.finditer(text.string, start, end):
            box = _box(text, bisect_right(ends, match.start()), match.end())
            yield Token(match[0], match.start(), match.end(), page=page, box=box)

    tokens: list[Token] = []
    done = 0
    for inline in text.math:
        tokens += words(done, inline.start)
        written = text.string[inline.start : inline.end]
        tokens.append(Token(written, inline.start, inline.end, inline.formula, page=page, box=inline.box))
        done = inline.end
    tokens += words(done, len(text.string))
    return tokens


def _box(text: Text, first: int, end: int) -> Box | None:
    """The box of a token's first word: a word broken over two lines would otherwise span the column."""
    return text.words[first].box if first < len(text.words) and text.words[first].start < end else None
