"""Inputs that are chosen from the knowledge base and not by their paths."""

from pathlib import Path

from kbc.errors import KbcError
from kbc.pipeline.inputs import discover_safely
from kbc.reading import Input, ReadOptions, Source
from kbc.store import sql
from kbc.store.builds import Attempt, attempts
from kbc.store.database import Database

FAILED = "SELECT document FROM attempts WHERE error IS NOT NULL"
_BATCH_IDS = 5000


def selected(database: Database, query: str, options: ReadOptions, *, from_files: bool) -> list[Input]:
    """The documents whose ids a query gives. Those that are read keep their options, unless others are given."""
    ids = sorted(_ids(database, query))
    inputs: list[Input] = []
    for start in range(0, len(ids), _BATCH_IDS):
        with database.snapshot() as connection:
            found = attempts(connection, ids[start : start + _BATCH_IDS])
        for attempt in found:
            inputs += _rediscovered(attempt, options) if from_files else [_named(attempt)]
    return inputs


def _ids(database: Database, query: str) -> set[int]:
    with sql.run(database, query) as answer:
        if "document" not in answer.columns and len(answer.columns) != 1:
            raise KbcError('The query must give documents\' ids, as its only column or as one named "document".')
        column = answer.columns.index("document") if "document" in answer.columns else 0
        ids = set()
        for value in (row[column] for row in answer.rows if row[column] is not None):
            if type(value) is not int:
                raise KbcError(f"The query gives {value!r}, which is no document's id. Select the column document.")
            ids.add(value)
    return ids


def _named(attempt: Attempt, error: str | None = None) -> Input:
    return Input(Source(Path(attempt.source)), attempt.source, attempt.parser, error)


def _rediscovered(attempt: Attempt, options: ReadOptions) -> list[Input]:
    if options == ReadOptions():
        options = ReadOptions(**attempt.options)
    source = Path(attempt.source)
    files = [file for file in map(Path, attempt.files) if file.is_file()]
    if same := [item for item in discover_safely(files, options) if item.source.path == source]:
        return same
    # The document of a folder, or all those of an archive that was refused.
    return discover_safely([source], options) if source.exists() else [_named(attempt, "no such file or folder")]
