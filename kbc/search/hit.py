"""What a search gives."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

KINDS = ("section", "equation", "table", "figure")

Spans = tuple[tuple[int, int], ...]


@dataclass(frozen=True, slots=True)
class Hit:
    kind: str
    document: int
    file: str
    page: int | None
    label: str | None
    """The printed number of an equation, table or figure."""
    heading: str
    """The title of its section."""
    snippet: str
    """Plain text, with math between dollar signs."""
    highlights: Spans
    """The characters of `snippet` that match."""
    latex: str | None
    region: int
    """The place in the document's reading order of the equation, table, figure or paragraph."""
    score: float
    title: str | None
    source: str


class Results(NamedTuple):
    hits: list[Hit]
    widened: dict[str, list[str]]
    """For a word of the query, the other words or stems that were also searched for."""


class Match(NamedTuple):
    """A place that matches, before it is described as a hit."""

    kind: str
    document: int
    first: int
    last: int
    """The positions of its first and last regions."""
    score: float
    latex: str | None = None
    meanings: str = ""
    """An equation's symbols that match, with their descriptions."""


def varied(matches: Iterable[Match], group: Callable[[Match], Hashable], share: float) -> list[Match]:
    """Best first, after each match has kept only `share` of its score for every earlier one of its group."""
    before: Counter[Hashable] = Counter()
    weighed = []
    for match in matches:
        weighed.append(match._replace(score=match.score * share ** before[group(match)]))
        before[group(match)] += 1
    return sorted(weighed, key=lambda match: -match.score)
