"""What votes show about their functions, added up a document at a time."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from kbc.supervision.functions import ABSTAIN
from kbc.supervision.voting import VoteMatrix

if TYPE_CHECKING:
    import pandas as pd


class Summary:
    def __init__(self, names: Sequence[str], labels: Sequence[str]) -> None:
        self.candidates = self.uncovered = self.gold_labels = 0
        self._names, self._labels = names, np.array(labels)
        self._votes = np.zeros((len(labels), len(names)), dtype=np.int64)
        self._overlaps, self._conflicts, self._right, self._judged = np.zeros((4, len(names)), dtype=np.int64)

    def add(self, matrix: VoteMatrix, gold: NDArray[np.int8]) -> None:
        cast, known = matrix != ABSTAIN, gold != ABSTAIN
        self.candidates += len(matrix)
        self.uncovered += int((~cast.any(axis=1)).sum())
        self.gold_labels += int(known.sum())
        self._votes += np.array([(matrix == label).sum(axis=0) for label in range(len(self._labels))])
        self._overlaps += cast[cast.sum(axis=1) > 1].sum(axis=0)
        self._conflicts += cast[disputed(matrix)].sum(axis=0)
        self._right += (matrix[known] == gold[known, None]).sum(axis=0)
        self._judged += cast[known].sum(axis=0)

    def frame(self) -> "pd.DataFrame":
        """A row for each function. Its `attrs` count the `candidates`, and the `uncovered` among them."""
        import pandas as pd

        total, votes = max(self.candidates, 1), self._votes.sum(axis=0)
        columns = {
            "labels": [", ".join(self._labels[counts > 0]) for counts in self._votes.T],
            "votes": votes,
            "coverage": votes / total,
            "overlap": self._overlaps / total,
            "conflict": self._conflicts / total,
        }
        if self.gold_labels:
            accuracy = np.where(self._judged, self._right / np.maximum(self._judged, 1), np.nan)
            columns |= {"right": self._right, "wrong": self._judged - self._right, "accuracy": accuracy}
        frame = pd.DataFrame(columns, index=pd.Index(self._names, name="function"))
        frame.attrs = {"candidates": self.candidates, "uncovered": self.uncovered}
        return frame


def disputed(matrix: VoteMatrix) -> Any:
    """For each candidate, whether two functions disagree on it."""
    highest = matrix.max(axis=1, initial=ABSTAIN, keepdims=True)
    return ((matrix != ABSTAIN) & (matrix != highest)).any(axis=1)
