"""The votes of labeling functions on a corpus, and what they show about the functions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from kbc.errors import KbcError
from kbc.supervision.labeling_function import ABSTAIN, labeling_function
from kbc.supervision.voting import VoteMatrix
from kbc.terminal import counted

if TYPE_CHECKING:
    import pandas as pd

_C = TypeVar("_C")
_Function = str | Callable[[Any], int | None]


@dataclass(frozen=True, eq=False, repr=False)
class Votes(Generic[_C]):
    candidates: Sequence[_C]
    names: Sequence[str]
    matrix: VoteMatrix
    """A row for each candidate and a column for each name, as Snorkel takes it."""
    gold: NDArray[np.int8]
    """Each candidate's gold label, or ABSTAIN."""
    labels: Sequence[str]

    def summary(self) -> "pd.DataFrame":
        """A row for each function. Coverage, overlap and conflict are shares of all candidates."""
        return summarise(self.matrix, self.names, self.gold, self.labels)

    def cast_by(self, function: _Function) -> list[_C]:
        """The candidates that a function votes on."""
        return self._where(self._column(function) != ABSTAIN)

    def wrong(self, function: _Function) -> list[_C]:
        """The candidates on which a function contradicts the gold."""
        column = self._column(function)
        if (self.gold == ABSTAIN).all():
            raise KbcError("No candidate has a gold label. Give some with use_gold(), or look at conflicts().")
        return self._where((column != ABSTAIN) & (self.gold != ABSTAIN) & (column != self.gold))

    def conflicts(self) -> list[_C]:
        """The candidates on which functions disagree."""
        return self._where(_disputed(self.matrix))

    def uncovered(self) -> list[_C]:
        """The candidates that no function votes on."""
        return self._where((self.matrix == ABSTAIN).all(axis=1))

    def __repr__(self) -> str:
        return f"<Votes of {counted(len(self.names), 'function')} on {counted(len(self.matrix), 'candidate')}>"

    def _column(self, function: _Function) -> NDArray[np.int8]:
        name = function if isinstance(function, str) else labeling_function(function).name
        if name not in self.names:
            raise KbcError(f'No labeling function "{name}". These voted: {", ".join(self.names)}.')
        return self.matrix[:, self.names.index(name)]

    def _where(self, chosen: Any) -> list[_C]:
        return [self.candidates[row] for row in np.flatnonzero(chosen).tolist()]


def summarise(
    matrix: VoteMatrix, names: Sequence[str], gold: NDArray[np.int8], labels: Sequence[str]
) -> "pd.DataFrame":
    import pandas as pd

    cast = matrix != ABSTAIN
    total = max(len(matrix), 1)
    given = [(matrix == label).any(axis=0) for label in range(len(labels))]
    columns = {
        "labels": [", ".join(np.compress(has, np.array(labels))) for has in zip(*given, strict=True)],
        "votes": cast.sum(axis=0),
        "coverage": cast.sum(axis=0) / total,
        "overlap": cast[cast.sum(axis=1) > 1].sum(axis=0) / total,
        "conflict": cast[_disputed(matrix)].sum(axis=0) / total,
    }
    if (known := gold != ABSTAIN).any():
        right, judged = (matrix[known] == gold[known, None]).sum(axis=0), cast[known].sum(axis=0)
        accuracy = np.where(judged, right / np.maximum(judged, 1), np.nan)
        columns |= {"right": right, "wrong": judged - right, "accuracy": accuracy}
    return pd.DataFrame(columns, index=pd.Index(names, name="function"))


def _disputed(matrix: VoteMatrix) -> Any:
    highest = matrix.max(axis=1, initial=ABSTAIN, keepdims=True)
    return ((matrix != ABSTAIN) & (matrix != highest)).any(axis=1)
