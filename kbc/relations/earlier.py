"""Votes that were cast before, and the candidates that they now belong to."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from kbc.relations.candidate import Candidate
from kbc.relations.extraction import Voter
from kbc.supervision import ABSTAIN
from kbc.supervision.voting import VoteMatrix

Wording = tuple[tuple[str, str], ...]
"""The value of each mention of a candidate, and the text of its sentence. It survives reading a file again."""


@dataclass(frozen=True, slots=True)
class EarlierVotes:
    wordings: Sequence[Wording]
    voters: Sequence[Voter]
    votes: VoteMatrix
    version: str | None
    """The relation's version at the time; None if the document has been read again since."""

    def rows_of(self, candidates: Sequence[Candidate]) -> list[int]:
        """Each candidate's row in `votes`, or -1."""
        rows = {key: row for row, key in enumerate(_numbered(self.wordings))}
        wordings = (tuple((m.value, m.span.sentence.text) for m in c.mentions.values()) for c in candidates)
        return [rows.get(key, -1) for key in _numbered(wordings)]

    def column(self, name: str, rows: list[int]) -> VoteMatrix | None:
        names = [voter.name for voter in self.voters]
        return np.append(self.votes[:, names.index(name)], np.int8(ABSTAIN))[rows] if name in names else None


def _numbered(wordings: Iterable[Wording]) -> Iterator[tuple[Wording, int]]:
    seen: Counter[Wording] = Counter()
    for wording in wordings:
        seen[wording] += 1
        yield wording, seen[wording]
