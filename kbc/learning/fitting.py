"""From votes, and gold labels where there are some, to a model."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from kbc.errors import KbcError
from kbc.learning.extractor import Extractor
from kbc.learning.features import Features
from kbc.learning.model import Model
from kbc.supervision.functions import ABSTAIN
from kbc.supervision.label_model import Probabilities, fit_label_model
from kbc.supervision.voting import VoteMatrix

if TYPE_CHECKING:
    from kbc.learning.lstm import LstmExtractor

# One gold label counts as this many of the label model's.
GOLD_WEIGHT = 5.0


def fit(
    features: Features,
    votes: VoteMatrix,
    names: Sequence[str],
    start: Model,
    gold: NDArray[np.int8] | None = None,
    seed: int = 0,
    track: Callable[[range], Iterable[int]] = iter,
) -> Model:
    """Fit the label model, then train `start`'s extractor, or a new one, on its labels.

    `gold` holds a label for each candidate, or ABSTAIN. Candidates with neither a vote nor a label teach nothing.
    """
    classes = start.label_model.classes
    known = np.zeros(len(votes), dtype=bool) if gold is None else gold != ABSTAIN
    rows = np.flatnonzero(known | (votes != ABSTAIN).any(axis=1))
    if not len(rows):
        raise KbcError("There is nothing to train on: no labeling function voted on any candidate.")
    label_model = fit_label_model(votes, names, classes, gold, seed)
    targets = label_model.probabilities(votes, names)
    if gold is not None:
        targets[known] = np.eye(classes, dtype=np.float32)[gold[known]]
    weights = np.where(known, GOLD_WEIGHT, 1.0).astype(np.float32)
    taught = features.take(rows) if len(rows) < len(features) else features
    return Model(label_model, train_on(taught, targets[rows], weights[rows], start.extractor, seed, track))


def train_on(
    features: Features,
    targets: Probabilities,
    weights: NDArray[np.float32],
    start: "Extractor | LstmExtractor | None",
    seed: int = 0,
    track: Callable[[range], Iterable[int]] = iter,
) -> "Extractor | LstmExtractor":
    """A new BiLSTM where the features have sentences; otherwise a sparse extractor, which may go on from `start`."""
    from kbc.learning.lstm import train_lstm
    from kbc.learning.training import train_extractor

    if features.sentences:
        return train_lstm(features, targets, weights, seed, track)
    return train_extractor(features, targets, weights, start if isinstance(start, Extractor) else None, seed, track)
