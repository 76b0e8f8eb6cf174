"""The votes of labeling functions on a corpus, and what they show about the functions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from kbc.errors import KbcError
from kbc.supervision.functions import ABSTAIN, labeling_function
from kbc.supervision.selection import Selection
from kbc.supervision.summary import Summary, disputed
from kbc.supervision.voting import VoteMatrix
from kbc.terminal import counted

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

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
        summary = Summary(self.names, self.labels)
        summary.add(self.matrix, self.gold)
        return summary.frame()

    def plot_coverage(self) -> "Figure":
        from kbc.notebook import plots

        return plots.coverage(self.summary())

    def cast_by(self, function: _Function) -> Selection[_C]:
        """The candidates that a function votes on."""
        return self._where(self._column(function) != ABSTAIN)

    def wrong(self, function: _Function) -> Selection[_C]:
        """The candidates on which a function contradicts the gold."""
        column = self._column(function)
        if (self.gold == ABSTAIN).all():
            raise KbcError("No candidate has a gold label. Give some with use_gold(), or look at conflicts().")
        return self._where((column != ABSTAIN) & (self.gold != ABSTAIN) & (column != self.gold))

    def conflicts(self) -> Selection[_C]:
        """The candidates on which functions disagree."""
        return self._where(disputed(self.matrix))

    def uncovered(self) -> Selection[_C]:
        """The candidates that no function votes on."""
        return self._where((self.matrix == ABSTAIN).all(axis=1))

    def __repr__(self) -> str:
        return f"<Votes of {counted(len(self.names), 'function')} on {counted(len(self.matrix), 'candidate')}>"

    def _repr_html_(self) -> str:
        return f"<p>{repr(self)[1:-1]}</p>{self.summary().to_html(na_rep='', float_format='{:.3f}'.format)}"

    def _column(self, function: _Function) -> NDArray[np.int8]:
        name = function if isinstance(function, str) else labeling_function(function).name
        if name not in self.names:
            raise KbcError(f'No labeling function "{name}". These voted: {", ".join(self.names)}.')
        return self.matrix[:, self.names.index(name)]

    def _where(self, chosen: Any) -> Selection[_C]:
        return Selection(self.candidates, np.flatnonzero(chosen))
