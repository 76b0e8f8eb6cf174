"""Finds the in-line formulas among a region's pieces, with a conditional random field."""

import re
from collections.abc import Sequence
from pathlib import Path

import pycrfsuite

from .edges import whole_formulas
from .evidence import certain_formulas, is_formula
from .features import Features
from .pieces import Piece
from .profile import Profile

MODEL = Path(__file__).with_name("inline_math.crfsuite")


class Tagger:
    def __init__(self, profile: Profile, model: Path = MODEL) -> None:
        self._profile = profile
        self._features = Features(profile)
        # The library reads the model in place, so the bytes must live as long as it does.
        self._model = model.read_bytes()
        self._crf = pycrfsuite.Tagger()
        self._crf.open_inmemory(self._model)

    def formulas(self, pieces: Sequence[Piece]) -> list[range]:
        """The pieces of each formula, in order."""
        stretches = self._features.stretches(pieces)
        if not stretches:
            return []
        tagged = [
            stretch[match.start() : match.end()]
            for stretch, features in stretches
            for match in re.finditer("[BI]I*", "".join(self._crf.tag(features)))
        ]
        spans = whole_formulas(pieces, [*tagged, *certain_formulas(pieces, self._profile)])
        return [span for span in spans if is_formula(pieces, span, self._profile)]
