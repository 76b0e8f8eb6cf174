"""The unit of work: one document, taken to its rows in one transaction."""

import traceback
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from pathlib import Path

from sqlalchemy import Connection, Engine

from kbc.errors import KbcError
from kbc.pipeline.active import Active, every_relation
from kbc.pipeline.failures import cause
from kbc.pipeline.stages import prepare
from kbc.reading import Input
from kbc.relations import Relation
from kbc.relations.earlier import EarlierVotes
from kbc.store import documents
from kbc.store.database import explained
from kbc.store.extractions import save_extraction
from kbc.store.relations import earlier_votes


@dataclass(frozen=True, slots=True)
class Task:
    input: Input
    digest: str
    stored_id: int | None = None
    """Set where the stored document is up to date, and only `relations` are to run again."""
    relations: tuple[str, ...] = ()


class Status(StrEnum):
    READ = "read"
    EXTRACTED = "extracted"
    """The file had not changed, but a relation had."""
    UNCHANGED = "unchanged"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one input."""

    input: Input
    status: Status
    document_id: int | None = None
    error: str | None = None
    warnings: list[str] = field(default_factory=list)
    traceback: str = field(default="", repr=False)


def extract_again(connection: Connection, document_id: int, stale: Sequence[Relation]) -> None:
    """Run relations on a stored document, without its file. Only new and edited labeling functions vote."""
    documents.lock_document(connection, document_id)
    document = documents.load_document(connection, document_id)
    for relation in stale:
        extraction = relation.extract(document, earlier_votes(connection, document_id, relation.name))
        save_extraction(connection, document_id, extraction, relation.version)
    documents.save_grammar(connection, document_id, document)


class Performer:
    """Performs tasks against one database, in the main process or in a worker."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @cached_property
    def _relations(self) -> dict[str, Relation]:
        with self._engine.connect() as connection:
            found = every_relation(connection)
        return {name: active.relation for name, active in found.items() if isinstance(active, Active)}

    def __call__(self, task: Task) -> Outcome:
        try:
            with explained("the database"):
                if task.stored_id is None:
                    return self._read(task)
                with self._engine.begin() as connection:
                    extract_again(connection, task.stored_id, [self._relations[name] for name in task.relations])
                return Outcome(task.input, Status.EXTRACTED, task.stored_id)
        except Exception as error:  # noqa: BLE001 - one bad document stops no other
            return Outcome(task.input, Status.FAILED, error=cause(error), traceback=traceback.format_exc())

    def _read(self, task: Task) -> Outcome:
        source = task.input.source
        document = prepare(task.input)
        extractions, error, trace = [], None, ""
        for relation in self._relations.values():
            try:
                extractions.append((relation.extract(document, self._earlier(source.path, relation)), relation.version))
            except KbcError as failure:  # A mistake in a user's relation must not cost the document its other facts.
                error, trace = f"{relation.name}: {cause(failure)}", traceback.format_exc()
        with self._engine.begin() as connection:
            document_id = documents.save_document(connection, document, parser=task.input.parser, digest=task.digest)
            for extraction, version in extractions:
                save_extraction(connection, document_id, extraction, version)
            # A page or an included file that was once built alone would now be there twice.
            documents.remove_documents(connection, (str(part) for part in source.parts if part != source.path))
        status = Status.FAILED if error else Status.READ
        return Outcome(task.input, status, document_id, error, document.warnings, trace)

    def _earlier(self, path: Path, relation: Relation) -> EarlierVotes | None:
        """The votes on an earlier reading of the file, where some functions cannot cast theirs again."""
        if all(voter.fingerprint for voter in relation.voters):
            return None
        with self._engine.connect() as connection:
            document_id = documents.id_of(connection, str(path))
            earlier = earlier_votes(connection, document_id, relation.name) if document_id else None
        return earlier and replace(earlier, version=None)
