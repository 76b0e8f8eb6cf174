"""Named features as rows of a table of weights."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Features:
    """The features of many candidates: those of candidate `i` are `keys[offsets[i]:offsets[i + 1]]`.

    A key is the CRC-32 of the feature's name, so a model holds no text of the papers it was trained on.
    """

    keys: NDArray[np.uint32]
    offsets: NDArray[np.int64]

    @classmethod
    def of(cls, named: Iterable[Iterable[str]]) -> "Features":
        keys: list[int] = []
        offsets = [0]
        for names in named:
            keys += sorted({zlib.crc32(name.encode(errors="replace")) for name in names})
            offsets.append(len(keys))
        return cls(np.array(keys, dtype=np.uint32), np.array(offsets, dtype=np.int64))

    @classmethod
    def joined(cls, parts: Iterable["Features"]) -> "Features":
        every = [cls.of([]), *parts]
        sizes = np.concatenate([[0], *(np.diff(part.offsets) for part in every)])
        return cls(np.concatenate([part.keys for part in every]), np.cumsum(sizes).astype(np.int64))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def take(self, rows: NDArray[np.intp]) -> "Features":
        sizes = np.diff(self.offsets)[rows]
        offsets = np.concatenate([[0], np.cumsum(sizes)])
        return Features(
            self.keys[np.repeat(self.offsets[rows] - offsets[:-1], sizes) + np.arange(offsets[-1])], offsets
        )

    def rows_in(self, vocabulary: NDArray[np.uint32]) -> NDArray[np.int64]:
        """Each key's place in a sorted vocabulary; `len(vocabulary)` for one that is not in it."""
        places = np.searchsorted(vocabulary, self.keys)
        known = np.append(vocabulary, 0)[places] == self.keys
        return np.where(known, places, len(vocabulary)).astype(np.int64)
