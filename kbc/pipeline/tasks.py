"""The unit of work: one document, taken to its rows in one transaction."""

import traceback
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from sqlalchemy import Connection, Engine

from kbc import relations
from kbc.learning import Model
from kbc.pipeline.failures import cause
from kbc.pipeline.stages import prepare
from kbc.reading import Input
from kbc.relations import Relation
from kbc.store import documents
from kbc.store.database import explained
from kbc.store.extractions import save_extraction
from kbc.store.models import active_model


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


def active_relations(connection: Connection) -> dict[str, Relation]:
    """The relations that a build runs, each with the knowledge base's own model where it has one."""
    return {
        name: relation.using(model=Model.from_bytes(own.data)) if (own := active_model(connection, name)) else relation
        for name, relation in relations.builtin().items()
    }


def extract_again(connection: Connection, document_id: int, stale: Sequence[Relation]) -> None:
    """Run relations on a stored document, without its file."""
    documents.lock_document(connection, document_id)
    document = documents.load_document(connection, document_id)
    for relation in stale:
        save_extraction(connection, document_id, relation.extract(document), relation.version)
    documents.save_grammar(connection, document_id, document)


class Performer:
    """Performs tasks against one database, in the main process or in a worker."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @cached_property
    def _relations(self) -> dict[str, Relation]:
        with self._engine.connect() as connection:
            return active_relations(connection)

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
        extractions = [(relation.extract(document), relation.version) for relation in self._relations.values()]
        with self._engine.begin() as connection:
            document_id = documents.save_document(connection, document, parser=task.input.parser, digest=task.digest)
            for extraction, version in extractions:
                save_extraction(connection, document_id, extraction, version)
            # A page or an included file that was once built alone would now be there twice.
            documents.remove_documents(connection, (str(part) for part in source.parts if part != source.path))
        return Outcome(task.input, Status.READ, document_id, warnings=document.warnings)
