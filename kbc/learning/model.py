"""A relation's model: the label model and the extractor, and the file that holds them."""

import hashlib
import io
import json
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from kbc.errors import KbcError
from kbc.learning.extractor import Extractor
from kbc.learning.features import Features
from kbc.supervision.functions import ABSTAIN
from kbc.supervision.label_model import LabelModel, Probabilities
from kbc.supervision.voting import VoteMatrix

if TYPE_CHECKING:
    from kbc.learning.lstm import LstmExtractor

FORMAT = 1
# Where functions voted, they keep this share of the say, so that the extractor cannot veto a new, unopposed rule.
VOTES_SHARE = 0.6


@dataclass(frozen=True)
class Model:
    """Gives candidates their probabilities. Untrained, it follows the majority and rejects what has no vote."""

    label_model: LabelModel = field(default_factory=LabelModel)
    extractor: "Extractor | LstmExtractor | None" = None

    def suits(self, classes: int, arguments: int) -> bool:
        return self.label_model.classes == classes and getattr(self.extractor, "arguments", arguments) == arguments

    def probabilities(self, features: Features, votes: VoteMatrix, names: Sequence[str]) -> Probabilities:
        voted = (votes != ABSTAIN).any(axis=1, keepdims=True)
        by_votes = self.label_model.probabilities(votes, names)
        if self.extractor is None:
            return np.where(voted, by_votes, np.eye(self.label_model.classes, dtype=np.float32)[0])
        learnt = self.extractor.probabilities(features)
        return np.where(voted, VOTES_SHARE * by_votes + (1 - VOTES_SHARE) * learnt, learnt).astype(np.float32)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.to_bytes()).hexdigest()[:16]

    def to_bytes(self) -> bytes:
        """A zip archive of `model.json` and the extractor's arrays as `.npy`; equal models give equal bytes."""
        labels = self.label_model
        weights = {name: table.tolist() for name, table in sorted(labels.weights.items())}
        header = {"format": FORMAT, "classes": labels.classes, "method": labels.method, "weights": weights}
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            archive.writestr(zipfile.ZipInfo("model.json"), json.dumps(header))
            for name, array in self.extractor.arrays.items() if self.extractor else ():
                with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w") as file:
                    np.save(file, array, allow_pickle=False)
        return buffer.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Model":
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                header = json.loads(archive.read("model.json"))
                if header["format"] > FORMAT:
                    raise KbcError("This model was saved by a newer version of kbc. Upgrade kbc to use it.")
                arrays = {
                    name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
                    for name in archive.namelist()
                    if name.endswith(".npy")
                }
            weights = {name: np.array(table, dtype=np.float32) for name, table in header["weights"].items()}
            return cls(LabelModel(header["classes"], weights, header["method"]), _extractor(arrays))
        except (zipfile.BadZipFile, AttributeError, EOFError, KeyError, TypeError, ValueError) as error:
            raise KbcError(f"This is not a kbc model, or it is damaged: {error}") from error


def _extractor(arrays: dict[str, Any]) -> "Extractor | LstmExtractor | None":
    if "words" in arrays:
        from kbc.learning.lstm import LstmExtractor  # It alone needs torch to run.

        return LstmExtractor(arrays)
    return Extractor(**arrays) if arrays else None
