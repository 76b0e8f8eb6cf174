"""Some of a corpus's candidates, which are fetched only when they are looked at."""

from collections.abc import Sequence
from html import escape
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from kbc.terminal import counted

_C = TypeVar("_C")
_SHOWN = 5


class Selection(Sequence[_C]):
    """Reads like a list, and shows its first few."""

    def __init__(self, candidates: Sequence[_C], rows: NDArray[np.intp]) -> None:
        self._candidates, self._rows = candidates, rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return Selection(self._candidates, self._rows[place])
        return self._candidates[int(self._rows[place])]

    def __repr__(self) -> str:
        return "\n  ".join([self._heading(), *map(repr, self[:_SHOWN])])

    def _repr_html_(self) -> str:
        shown = (c._repr_html_() if hasattr(c, "_repr_html_") else escape(repr(c)) for c in self[:_SHOWN])
        return f"<p>{self._heading()}</p>{''.join(shown)}"

    def _heading(self) -> str:
        return counted(len(self), "candidate") + (f", the first {_SHOWN}:" if len(self) > _SHOWN else "")
