"""A build: plan what has changed, run it, and record what failed."""

import os
import sys
import traceback
from collections import Counter
from collections.abc import Collection, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

from kbc.errors import KbcError
from kbc.pipeline import stages
from kbc.pipeline.active import Active, every_relation
from kbc.pipeline.failures import cause
from kbc.pipeline.pool import available_cores, run_in_workers
from kbc.pipeline.tasks import Outcome, Performer, Status, Task, extract_again
from kbc.reading import Input
from kbc.relations import Relation
from kbc.store.copy import storable
from kbc.store.database import Database
from kbc.store.documents import Stored, save_failure, stored_documents
from kbc.store.upkeep import tidy
from kbc.terminal import counted, progress, report_failure, report_warnings, say


@dataclass(frozen=True, slots=True)
class Report:
    """What became of each input of a build."""

    outcomes: list[Outcome]

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.status is Status.FAILED]

    @property
    def document_ids(self) -> list[int]:
        """The documents that are now stored and up to date."""
        return [o.document_id for o in self.outcomes if o.document_id is not None and o.status is not Status.FAILED]

    def __str__(self) -> str:
        counts = Counter(outcome.status for outcome in self.outcomes)
        words = {Status.EXTRACTED: "extracted again"}
        parts = ", ".join(f"{counts[status]} {words.get(status, status)}" for status in Status if counts[status])
        return f"{counted(len(self.outcomes), 'document')}: {parts}"

    def __repr__(self) -> str:
        return f"<Report of {self}>"


def build(
    database: Database,
    inputs: Sequence[Input],
    *,
    jobs: int | None = None,
    force: bool = False,
    debug: bool = False,
    live: Sequence[Relation] = (),
) -> Report:
    """Bring the database up to date with the inputs, telling of each failure and warning as it comes.

    `force` reads even the files that have not changed, and `debug` shows tracebacks. `live` relations have code
    that only this process knows, such as a notebook's, so they run here after the workers.
    """
    if jobs is not None and jobs < 1:
        raise KbcError(f"The number of jobs must be at least 1, not {jobs}.")
    outcomes = []
    steps = _outcomes(database, inputs, jobs or available_cores(), force, live)
    with progress("Building", len(inputs)) as advance, closing(steps):
        for outcome in steps:
            outcomes.append(outcome)
            report_warnings(outcome.input.given, outcome.warnings)
            if outcome.error is not None:
                print(outcome.traceback if debug else "", end="", file=sys.stderr)
                report_failure(outcome.input.given, outcome.error)
            advance()
    return Report(outcomes)


def _outcomes(
    database: Database, inputs: Sequence[Input], jobs: int, force: bool, live: Sequence[Relation]
) -> Generator[Outcome, None, None]:
    with database.snapshot() as connection:
        stored = {} if force else stored_documents(connection)
        found = every_relation(connection)
    versions = {name: active.relation.version for name, active in found.items() if isinstance(active, Active)}
    tasks = []
    for item in inputs:
        known = stored.get(storable(str(item.source.path)))
        step = _plan(item, known, versions)
        if isinstance(step, Task):
            tasks.append(step)
        elif known and step.status is Status.UNCHANGED:
            yield _with_live(database, step, [each for each in live if known.versions.get(each.name) != each.version])
        else:
            # A mistyped path is no document, and a drive that is not mounted must not erase one.
            yield _recorded(database, step) if os.path.lexists(item.source.path) else step
    if tasks:
        _warn_of_absent_code(found, {relation.name for relation in live})
    with closing(_run(database, tasks, jobs)) as results:
        for task, outcome in results:
            # Nor does a relation's failure spoil a stored document; the next build tries again.
            yield _with_live(database, _recorded(database, outcome) if task.stored_id is None else outcome, live)
    tidy(database, changed=len(tasks))


def _warn_of_absent_code(found: dict[str, Active | KbcError], live: Collection[str]) -> None:
    for active in (active for name, active in found.items() if name not in live):
        if isinstance(active, Active):
            active.warn_of_absent_functions()
        else:
            say(f"warning: {active} Until then, the documents that are read now have none of its facts.")


def _with_live(database: Database, outcome: Outcome, live: Sequence[Relation]) -> Outcome:
    if not live or outcome.document_id is None or outcome.error is not None:
        return outcome
    try:
        with database.transaction() as connection:
            extract_again(connection, outcome.document_id, live)
    except KbcError as error:
        return replace(outcome, status=Status.FAILED, error=cause(error), traceback=traceback.format_exc())
    return replace(outcome, status=Status.EXTRACTED) if outcome.status is Status.UNCHANGED else outcome


def _plan(item: Input, stored: Stored | None, versions: dict[str, str]) -> Task | Outcome:
    """The work that an input needs, or its outcome where it needs none."""
    if item.error:
        return Outcome(item, Status.FAILED, error=item.error)
    digest = f"{item.digest()} {stages.VERSION}"
    if stored is None or stored.digest != digest:
        return Task(item, digest)
    stale = tuple(name for name, version in versions.items() if stored.versions.get(name) != version)
    return Task(item, digest, stored.id, stale) if stale else Outcome(item, Status.UNCHANGED, stored.id)


def _run(database: Database, tasks: list[Task], jobs: int) -> Generator[tuple[Task, Outcome], None, None]:
    if len(tasks) == 1:
        yield tasks[0], Performer(database.engine)(tasks[0])
    else:
        yield from run_in_workers(tasks, database.engine.url, jobs)


def _recorded(database: Database, outcome: Outcome) -> Outcome:
    """Store a failure. If the database itself is at fault, this raises and ends the build."""
    if outcome.error is None or outcome.document_id is not None:
        return outcome
    with database.transaction() as connection:
        source, parser = str(outcome.input.source.path), outcome.input.parser
        return replace(outcome, document_id=save_failure(connection, source, outcome.error, parser=parser))
