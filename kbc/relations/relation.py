"""A relation: how its candidates are found, judged and turned into facts."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kbc.document import Document
from kbc.learning import Model
from kbc.learning.features import Features
from kbc.relations.candidate import Candidate
from kbc.relations.extraction import Extraction, Fact, Voter
from kbc.supervision import TRUE, LabelingFunction
from kbc.supervision.fingerprint import fingerprint
from kbc.supervision.voting import named_functions, vote

THRESHOLD = 0.5
"""A candidate above this probability is accepted."""


@dataclass(frozen=True)
class Relation:
    name: str
    arguments: tuple[str, ...]
    candidates: Callable[[Document], Sequence[Candidate]] = field(repr=False)
    features: Callable[[Any], Iterable[str]] = field(repr=False)
    """The names of a candidate's features."""
    facts: Callable[[Sequence[Any], NDArray[np.float32]], list[Fact]] = field(repr=False)
    """Chooses a document's facts from its candidates and their probabilities."""
    labeling_functions: tuple[LabelingFunction, ...] = field(default=(), repr=False)
    model: Model = field(default_factory=Model, repr=False)
    revision: int = 1
    """Raise it when the same document gives other candidates or facts, so that a build extracts again."""

    @property
    def voters(self) -> list[Voter]:
        return [Voter(function.name, function.fingerprint) for function in self.labeling_functions]

    @property
    def version(self) -> str:
        return fingerprint(self.revision, self.voters, self.model.digest)

    def using(
        self, model: Model | None = None, labeling_functions: Iterable[Callable[[Any], int | None]] | None = None
    ) -> "Relation":
        """The same relation with another model or other labeling functions."""
        functions = self.labeling_functions if labeling_functions is None else named_functions(labeling_functions)
        return replace(self, model=model or self.model, labeling_functions=functions)

    def extract(self, document: Document) -> Extraction:
        """Find, label and judge a document's candidates. Sentences get their grammar where it is needed."""
        candidates = list(self.candidates(document))
        votes = vote(self.labeling_functions, candidates)
        names = [function.name for function in self.labeling_functions]
        probabilities = self.model.probabilities(Features.of(map(self.features, candidates)), votes, names)[:, TRUE]
        facts = self.facts(candidates, probabilities)
        return Extraction(self.name, self.model.digest, candidates, self.voters, votes, probabilities, facts)
