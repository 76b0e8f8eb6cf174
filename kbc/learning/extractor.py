"""The sparse extractor at run time: summed feature vectors, one hidden layer, a softmax."""

from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from kbc.learning.features import Features
from kbc.supervision.label_model import Probabilities, softmax

_BATCH_CANDIDATES = 4096


@dataclass(frozen=True)
class Extractor:
    reads_sentences: ClassVar[bool] = False

    vocabulary: NDArray[np.uint32]
    """The sorted keys of the known features."""
    vectors: NDArray[np.float16]
    hidden_bias: NDArray[np.float32]
    output: NDArray[np.float32]
    output_bias: NDArray[np.float32]

    @property
    def arrays(self) -> dict[str, NDArray[Any]]:
        return {array.name: getattr(self, array.name) for array in fields(self)}

    def probabilities(self, features: Features) -> Probabilities:
        vectors = np.vstack([self.vectors, np.zeros_like(self.hidden_bias)], dtype=np.float32)
        scores = np.empty((len(features), len(self.output_bias)))
        for start in range(0, len(features), _BATCH_CANDIDATES):
            rows = np.arange(start, min(start + _BATCH_CANDIDATES, len(features)))
            batch = features.take(rows)
            running = np.cumsum(vectors[np.append(-1, batch.rows_in(self.vocabulary))], axis=0, dtype=np.float64)
            hidden = np.diff(running[batch.offsets], axis=0) + self.hidden_bias
            scores[rows] = np.maximum(hidden, 0) @ self.output.T + self.output_bias
        return softmax(scores)
