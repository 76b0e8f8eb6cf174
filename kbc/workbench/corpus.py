"""A relation's candidates in the stored documents, with the votes that are known of them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection

from kbc.document import Document
from kbc.errors import KbcError
from kbc.relations import Candidate, Relation
from kbc.relations.extraction import Voter
from kbc.store import documents
from kbc.store.relations import earlier_votes
from kbc.supervision import ABSTAIN
from kbc.supervision.gold import Gold
from kbc.supervision.voting import VoteMatrix
from kbc.terminal import progress


@dataclass(slots=True)
class Batch:
    """One document's candidates."""

    id: int
    document: Document
    candidates: list[Candidate]
    known: dict[Voter, VoteMatrix]
    _labels: dict[tuple[object, ...], NDArray[np.int8]] = field(default_factory=dict)

    def gold_labels(self, gold: Gold | None, *, complete: bool) -> NDArray[np.int8]:
        if gold is None:
            return np.full(len(self.candidates), ABSTAIN, dtype=np.int8)
        if (key := (gold.statements, complete)) not in self._labels:
            labels = [gold.label(tuple(c.values.values()), complete=complete) for c in self.candidates]
            self._labels[key] = np.array(labels, dtype=np.int8)
        return self._labels[key]


class Corpus:
    """Keeps votes always, and documents with their candidates only when asked to."""

    def __init__(self) -> None:
        self._batches: dict[tuple[object, ...], Batch] = {}
        self._votes: dict[tuple[object, ...], dict[Voter, VoteMatrix]] = {}

    def batches(
        self, connection: Connection, relation: Relation, title: str, ids: Collection[int], *, keep: bool = False
    ) -> Iterator[Batch]:
        stored = documents.stored_documents(connection).values()
        keys = {each.id: (each.id, each.digest, relation.definition) for each in stored}
        self._batches = {key: self._batches[key] for key in keys.values() if key in self._batches}
        with progress(title, len(ids)) as advance:
            for document_id in sorted(keys.keys() & ids):
                key = keys[document_id]
                batch = self._batches.get(key) or _load(connection, relation, document_id)
                batch.known = self._votes[key] = batch.known | self._votes.get(key, {})
                if keep:
                    self._batches[key] = batch
                yield batch
                advance()


def _load(connection: Connection, relation: Relation, document_id: int) -> Batch:
    document = documents.load_document(connection, document_id)
    try:
        candidates = list(relation.candidates(document))
    except KbcError as error:
        raise KbcError(f"{document.source}: {error}") from error
    known = relation.recall(candidates, earlier_votes(connection, document_id, relation.name))
    return Batch(document_id, document, candidates, known)
