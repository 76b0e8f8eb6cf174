"""Finds the in-line formulas among a region's pieces, with a conditional random field."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import pycrfsuite

from .brackets import balance
from .features import Features
from .pieces import SCRIPTS, Piece
from .profile import Profile

MODEL = Path(__file__).with_name("inline_math.crfsuite")
_PUNCTUATION = frozenset(".,;:")
_NUMBERS_AND_SIGNS = re.compile(r"(?:[-+−–±∓×·<>=≤≥⩽⩾≈∼~\d.,:;/()\[\]%°*∗†‡•]|(?<=\d)[eE](?=[-+−]?\d))*")
_EQUALITY = re.compile(r"\d.*=.*\d")


class Tagger:
    def __init__(self, profile: Profile, model: Path = MODEL) -> None:
        self._features = Features(profile)
        # The library reads the model in place, so the bytes must live as long as it does.
        self._model = model.read_bytes()
        self._crf = pycrfsuite.Tagger()
        self._crf.open_inmemory(self._model)

    def formulas(self, pieces: Sequence[Piece]) -> list[range]:
        """The pieces of each formula, in order."""
        found: list[range] = []
        for stretch, features in self._features.stretches(pieces):
            for tagged in _spans(stretch, self._crf.tag(features)):
                span = _tidy(pieces, tagged)
                if found and span.start <= found[-1].stop:
                    found[-1] = range(found[-1].start, max(span.stop, found[-1].stop))
                elif _is_formula(pieces[span.start : span.stop]):
                    found.append(span)
        return found


def _spans(stretch: range, tags: Sequence[str]) -> Iterator[range]:
    for match in re.finditer("[BI]I*", "".join(tags)):
        yield stretch[match.start() : match.end()]


def _tidy(pieces: Sequence[Piece], span: range) -> range:
    """Leave the sentence its punctuation and brackets, and a base its scripts."""
    start, stop = span.start, span.stop
    while start < stop and pieces[start].text in _PUNCTUATION:
        start += 1
    ellipsis = [piece.text for piece in pieces[max(start, stop - 3) : stop]] == ["."] * 3
    if start < stop and pieces[stop - 1].text in _PUNCTUATION and not ellipsis:
        stop -= 1
    span = balance(pieces, range(start, stop))
    if span and span.stop < len(pieces):
        last, following = pieces[span.stop - 1], pieces[span.stop]
        if following.run is last.run and (following.sort in SCRIPTS or following.text in "′″²³"):
            return range(span.start, span.stop + 1)
    return span


def _is_formula(pieces: Sequence[Piece]) -> bool:
    """Numbers with their signs stay text, and a script on a word of the text is read with that word."""
    if len(pieces) == 1 and pieces[0].sort in SCRIPTS:
        return False
    text = "".join(piece.text for piece in pieces)
    scripted = any(piece.sort in SCRIPTS and not re.fullmatch("[*∗†‡◦∘]+", piece.text) for piece in pieces)
    return (
        scripted
        or not _NUMBERS_AND_SIGNS.fullmatch(text.replace("◦", "°").replace("∘", "°"))
        or bool(_EQUALITY.search(text))
    )
