"""Named features as rows of a table of weights."""

import zlib
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Features:
    """The features of many candidates: those of candidate `i` are `keys[offsets[i]:offsets[i + 1]]`.

    A key is the CRC-32 of the feature's name, so a model holds no text of the papers it was trained on.
    """

    keys: NDArray[np.uint32]
    offsets: NDArray[np.int64]
    sentences: tuple["Features", ...] = ()
    """For the BiLSTM: the words around each argument, in their order."""

    @classmethod
    def of(cls, named: Iterable[Iterable[str]]) -> "Features":
        return cls._of_keys(sorted(set(map(_key, names))) for names in named)

    @classmethod
    def _of_keys(cls, rows: Iterable[Iterable[int]]) -> "Features":
        keys, offsets = array("I"), [0]
        for row in rows:
            keys.extend(row)
            offsets.append(len(keys))
        return cls(np.array(keys, dtype=np.uint32), np.array(offsets, dtype=np.int64))

    @classmethod
    def joined(cls, parts: Iterable["Features"]) -> "Features":
        every = [cls.of([]), *parts]
        sizes = np.concatenate([[0], *(np.diff(part.offsets) for part in every)])
        sentences = tuple(map(cls.joined, zip(*(part.sentences for part in every[1:]), strict=True)))
        return cls(np.concatenate([part.keys for part in every]), np.cumsum(sizes).astype(np.int64), sentences)

    def with_sentences(self, words: Iterable[Sequence[Sequence[str]]], arguments: int) -> "Features":
        """`words` has, for each candidate, the words around each of its arguments."""
        rows = list(words)
        sentences = (self._of_keys(map(_key, row[argument]) for row in rows) for argument in range(arguments))
        return replace(self, sentences=tuple(sentences))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def take(self, rows: NDArray[np.intp]) -> "Features":
        sizes = np.diff(self.offsets)[rows]
        offsets = np.concatenate([[0], np.cumsum(sizes)])
        keys = self.keys[np.repeat(self.offsets[rows] - offsets[:-1], sizes) + np.arange(offsets[-1])]
        return Features(keys, offsets, tuple(sentence.take(rows) for sentence in self.sentences))

    def rows_in(self, vocabulary: NDArray[np.uint32]) -> NDArray[np.int64]:
        """Each key's place in a sorted vocabulary; `len(vocabulary)` for one that is not in it."""
        places = np.searchsorted(vocabulary, self.keys)
        known = np.append(vocabulary, 0)[places] == self.keys
        return np.where(known, places, len(vocabulary)).astype(np.int64)


def _key(name: str) -> int:
    return zlib.crc32(name.encode(errors="replace"))
