"""From judged candidates to facts: one for each mention at most, and the best of a document for each symbol."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kbc.relations.extraction import Fact
from kbc.relations.relation import THRESHOLD
from kbc.relations.symbols.candidate import SymbolCandidate
from kbc.relations.symbols.description import DescriptionCandidate
from kbc.relations.symbols.nouns import GENERIC, OBJECTS, QUANTITIES


def accepted(candidates: Sequence[SymbolCandidate], probabilities: NDArray[np.float32]) -> list[int]:
    """The place of each mention's most probable candidate, where that is above the threshold."""
    best: dict[int, int] = {}
    for place in np.flatnonzero(probabilities > THRESHOLD).tolist():
        mention = id(candidates[place].symbol)
        if mention not in best or probabilities[place] > probabilities[best[mention]]:
            best[mention] = place
    return sorted(best.values())


def description_facts(candidates: Sequence[DescriptionCandidate], probabilities: NDArray[np.float32]) -> list[Fact]:
    by_symbol: dict[str, list[int]] = defaultdict(list)
    for place in accepted(candidates, probabilities):
        if not candidates[place].symbol.is_expression:
            by_symbol[candidates[place].symbol.value].append(place)
    facts = []
    for places in by_symbol.values():
        rivals = [candidates[place] for place in places]
        best = max(places, key=lambda place: probabilities[place] + _merit(candidates[place], rivals))
        facts += [
            Fact(place, dict(candidates[place].values), float(probabilities[place]), place == best) for place in places
        ]
    return sorted(facts, key=lambda fact: fact.candidate)


def _merit(c: DescriptionCandidate, rivals: list[DescriptionCandidate]) -> float:
    """How well an accepted description would serve as the symbol's only one, in units of probability."""
    merit = 0.0
    if c.across_cells or c.reads(r"(where|let|here|and|with|,|\^) S (is|are|be|denotes?|represents?|:) D"):
        merit += 0.2
    if c.noun.lemma in GENERIC and c.is_bare:
        merit -= 0.5
    elif c.noun.lemma in QUANTITIES or c.noun.lemma in OBJECTS:
        merit += 0.1
    merit -= 0.1 * c.is_bare + 0.1 * (len(c.group) > 1 and not c.facing)
    merit += 0.1 * (c is rivals[0])
    agreeing = sum(rival.noun.lemma == c.noun.lemma for rival in rivals) - 1
    return merit + 0.05 * min(agreeing, 4)
