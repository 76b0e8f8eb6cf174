"""A fact, a candidate or an equation, as it is put before a person."""

from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from kbc.curation.decision import spelled
from kbc.document import Box
from kbc.notebook.html import styled


@dataclass(frozen=True, slots=True, repr=False)
class Item:
    id: str
    """The same for all that one decision would settle."""
    document: int
    source: str
    relation: str
    values: dict[str, str]
    editable: tuple[str, ...]
    """The names that a correction may set."""
    probability: float
    reason: str
    """Why it is worth a look; blank outside the queue."""
    curated: bool
    page: int | None
    box: Box | None
    sentence_id: int | None
    evidence: str
    votes: dict[str, int] = field(default_factory=dict)
    html: str = ""
    """A fragment for `kbc.notebook.html.STYLE`."""

    def __repr__(self) -> str:
        return f"<Item {spelled(self.values)} in {PurePath(self.source).name}, {self.probability:.2f}>"

    def _repr_html_(self) -> str:
        return styled(self.html)


class Items(list[Item]):
    """A list that draws itself."""

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Items(found) if isinstance(index, slice) else found

    def _repr_html_(self) -> str:
        return styled("".join(item.html for item in self) or "<p>Nothing to show.</p>")
