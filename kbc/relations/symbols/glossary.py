"""From judged candidates to facts: one for each mention at most, and the best of a document for each symbol."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from kbc.relations.extraction import Fact
from kbc.relations.relation import THRESHOLD
from kbc.relations.symbols.candidate import SymbolCandidate
from kbc.relations.symbols.description import DescriptionCandidate
from kbc.relations.symbols.measure import UnitCandidate, ValueCandidate
from kbc.relations.symbols.nouns import GENERIC, OBJECTS, QUANTITIES

_C = TypeVar("_C", bound=SymbolCandidate)
_MAX_RIVALS = 50
# A symbol that the text gives more values is a variable: `parameters` lists them, and the glossary shows none.
MAX_VALUES_OF_A_SETTING = 3


def accepted(candidates: Sequence[SymbolCandidate], probabilities: NDArray[np.float32]) -> list[int]:
    """The places of the most probable candidates before and after each mention, where above the threshold."""
    best: dict[tuple[int, bool], int] = {}
    for place in np.flatnonzero(probabilities > THRESHOLD).tolist():
        mention = id(candidates[place].symbol), candidates[place].across_cells or candidates[place].symbol_first
        if mention not in best or probabilities[place] > probabilities[best[mention]]:
            best[mention] = place
    return sorted(best.values())


def description_facts(candidates: Sequence[DescriptionCandidate], probabilities: NDArray[np.float32]) -> list[Fact]:
    places = [place for place in accepted(candidates, probabilities) if not candidates[place].symbol.is_expression]
    return _facts(candidates, probabilities, places, _description_merit, lambda c: {})


def unit_facts(candidates: Sequence[UnitCandidate], probabilities: NDArray[np.float32]) -> list[Fact]:
    places = accepted(candidates, probabilities)
    return _facts(candidates, probabilities, places, _unit_merit, lambda c: {"unit_si": c.found.unit.si})


def value_facts(candidates: Sequence[ValueCandidate], probabilities: NDArray[np.float32]) -> list[Fact]:
    """A row of a table may hold several values of its symbol, and each is a fact."""
    in_cells = {place for place in np.flatnonzero(probabilities > THRESHOLD).tolist() if candidates[place].across_cells}
    places = sorted(in_cells.union(accepted(candidates, probabilities)))
    facts = _facts(candidates, probabilities, places, _value_merit, _amounts)
    values: dict[str, set[str]] = defaultdict(set)
    for place in places:
        values[candidates[place].symbol.value].add(candidates[place].found.number.text)

    def varies(c: ValueCandidate) -> bool:
        return not c.across_cells and len(values[c.symbol.value]) > MAX_VALUES_OF_A_SETTING

    return [replace(fact, best=False) if varies(candidates[fact.candidate]) else fact for fact in facts]


def _facts(
    candidates: Sequence[_C],
    probabilities: NDArray[np.float32],
    places: list[int],
    merit: Callable[[_C, list[_C]], float],
    derived: Callable[[_C], dict[str, str | float | None]],
) -> list[Fact]:
    """`merit` says how well a candidate would serve as its symbol's only fact, in units of probability."""
    by_symbol: dict[str, list[int]] = defaultdict(list)
    for place in places:
        by_symbol[candidates[place].symbol.value].append(place)
    best = set()
    for own in by_symbol.values():
        rivals = [candidates[place] for place in own[:_MAX_RIVALS]]
        best.add(max(own, key=lambda place: round(float(probabilities[place]), 1) + merit(candidates[place], rivals)))
    return [
        Fact(
            place,
            {**candidates[place].values, **derived(candidates[place])},
            float(probabilities[place]),
            place in best,
        )
        for place in places
    ]


def _amounts(c: ValueCandidate) -> dict[str, str | float | None]:
    number, unit = c.found.number, c.unit
    return {
        "number": number.magnitude,
        "uncertainty": number.uncertainty,
        "low": number.low,
        "high": number.high,
        "unit": unit.text if unit else None,
        "unit_si": unit.si if unit else None,
        "value_si": unit.to_si(number.magnitude) if unit else None,
    }


def _unit_merit(c: UnitCandidate, rivals: list[UnitCandidate]) -> float:
    return 0.2 * c.across_cells + 0.2 * (not c.found.follows_number) + 0.1 * (c is rivals[0])


def _value_merit(c: ValueCandidate, rivals: list[ValueCandidate]) -> float:
    single = c.found.number.low is None
    return 0.3 * (c.across_cells and not c.in_own_column) + 0.3 * single + 0.1 * bool(c.unit) + 0.25 * (c is rivals[0])


def _description_merit(c: DescriptionCandidate, rivals: list[DescriptionCandidate]) -> float:
    merit = 0.0
    if c.across_cells or c.reads(r"(where|let|here|and|with|,|\^) S (is|are|be|denotes?|represents?|:) D"):
        merit += 0.2
    if c.reads(r"S (, )?(which )?(is )?(called|termed|known as) D"):
        merit += 0.4
    if c.noun.lemma in GENERIC and c.is_bare:
        merit -= 0.5
    elif c.noun.lemma in QUANTITIES or c.noun.lemma in OBJECTS:
        merit += 0.1
    merit -= 0.1 * c.is_bare + 0.1 * (len(c.group) > 1 and not c.facing)
    merit += 0.1 * (c is rivals[0])
    agreeing = sum(rival.noun.lemma == c.noun.lemma for rival in rivals) - 1
    return merit + 0.05 * min(agreeing, 4)
