"""Trains the extractor in torch, on probabilistic labels."""

from collections.abc import Callable, Iterable

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from kbc.learning.extractor import Extractor
from kbc.learning.features import Features
from kbc.supervision.label_model import Probabilities

HIDDEN_UNITS = 16
MIN_FEATURE_COUNT = 2
MIN_FEATURE_SHARE = 4e-5
EPOCHS = 6
MIN_STEPS = 200
BATCH_CANDIDATES = 256
LEARNING_RATE = 0.005
# Hiding features keeps the network from merely copying the few that the labeling functions look at.
FEATURE_DROPOUT = 0.4
_INITIAL_SPREAD = 0.02


class _Network(nn.Module):
    def __init__(self, features: int, classes: int) -> None:
        super().__init__()
        self.vectors = nn.EmbeddingBag(features + 1, HIDDEN_UNITS, mode="sum", padding_idx=features, sparse=True)
        nn.init.normal_(self.vectors.weight[:-1], std=_INITIAL_SPREAD)
        self.hidden_bias = nn.Parameter(torch.full((HIDDEN_UNITS,), 0.1))
        self.output = nn.Linear(HIDDEN_UNITS, classes)

    def forward(self, rows: torch.Tensor, offsets: torch.Tensor) -> torch.Tensor:
        kept = nn.functional.dropout(torch.ones(len(rows)), FEATURE_DROPOUT)
        return self.output(torch.relu(self.vectors(rows, offsets, per_sample_weights=kept) + self.hidden_bias))

    @torch.no_grad()
    def start_from(self, extractor: Extractor, vocabulary: NDArray[np.uint32]) -> None:
        self.vectors.weight[np.searchsorted(vocabulary, extractor.vocabulary)] = torch.tensor(extractor.vectors).float()
        self.hidden_bias.copy_(torch.tensor(extractor.hidden_bias))
        self.output.weight.copy_(torch.tensor(extractor.output))
        self.output.bias.copy_(torch.tensor(extractor.output_bias))

    def export(self, vocabulary: NDArray[np.uint32]) -> Extractor:
        dense = (self.hidden_bias, self.output.weight, self.output.bias)
        vectors = self.vectors.weight[:-1].detach().numpy().astype(np.float16)
        return Extractor(vocabulary, vectors, *(parameter.detach().numpy().copy() for parameter in dense))


def train_extractor(
    features: Features,
    targets: Probabilities,
    weights: NDArray[np.float32],
    start: Extractor | None = None,
    seed: int = 0,
    track: Callable[[range], Iterable[int]] = iter,
) -> Extractor:
    """Minimise the expected cross-entropy under `targets`: the noise-aware loss.

    Each candidate counts by its weight. With `start`, training goes on from that extractor and keeps its features.
    """
    keys, counts = np.unique(features.keys, return_counts=True)
    vocabulary = keys[counts >= max(MIN_FEATURE_COUNT, MIN_FEATURE_SHARE * len(features))]
    if start:
        vocabulary = np.union1d(vocabulary, start.vocabulary)
    generator = np.random.default_rng(seed)
    steps = max(MIN_STEPS, EPOCHS * len(features) // BATCH_CANDIDATES)
    with torch.random.fork_rng(devices=[]):
        torch.manual_seed(seed)
        network = _Network(len(vocabulary), targets.shape[1])
        if start:
            network.start_from(start, vocabulary)
        optimisers = (
            torch.optim.SparseAdam([network.vectors.weight]),
            torch.optim.Adam([network.hidden_bias, *network.output.parameters()]),
        )
        for step in track(range(steps)):
            rows = generator.integers(len(features), size=min(BATCH_CANDIDATES, len(features)))
            batch = features.take(rows)
            scores = network(torch.from_numpy(batch.rows_in(vocabulary)), torch.from_numpy(batch.offsets[:-1]))
            losses = nn.functional.cross_entropy(scores, torch.from_numpy(targets[rows]), reduction="none")
            network.zero_grad()
            (losses * torch.from_numpy(weights[rows])).mean().backward()
            for optimiser in optimisers:
                optimiser.param_groups[0]["lr"] = LEARNING_RATE * (1 - step / steps)
                optimiser.step()
    return network.export(vocabulary)
