"""Compares the words that were read with those that are written."""

import re
import unicodedata
from typing import NamedTuple

from rapidfuzz.distance import LCSseq, Levenshtein

_WORD = re.compile(r"[^\W_]+")
_CUT_WORD = re.compile(r"(?<=[^\W\d_])[-\u00ad][ \t]*\r?\n(?=[a-zà-ÿ])")


class WordScore(NamedTuple):
    """Counts of words. A word is a run of letters and digits, and its case matters."""

    wanted: int = 0
    found: int = 0
    hits: int = 0
    """How many agree under the best order-preserving alignment."""
    errors: int = 0
    """The fewest insertions, deletions and substitutions that would put the reading right."""

    @classmethod
    def of(cls, reading: str, truth: str) -> "WordScore":
        found, wanted = _words(reading), _words(truth)
        return cls(len(wanted), len(found), LCSseq.similarity(found, wanted), Levenshtein.distance(found, wanted))

    @classmethod
    def total(cls, scores: list["WordScore"]) -> "WordScore":
        return cls(*map(sum, zip(*scores, strict=True)))

    @property
    def precision(self) -> float:
        return self.hits / self.found if self.found else 0.0

    @property
    def recall(self) -> float:
        return self.hits / self.wanted if self.wanted else 0.0

    @property
    def f1(self) -> float:
        return 2 * self.hits / (self.found + self.wanted) if self.hits else 0.0


def _words(text: str) -> list[str]:
    return _WORD.findall(unicodedata.normalize("NFKC", _CUT_WORD.sub("", text)))
