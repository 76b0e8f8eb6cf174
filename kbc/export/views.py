"""Any view as CSV, JSON Lines or Parquet."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kbc.errors import KbcError
from kbc.export.rows import write_csv, write_jsonl
from kbc.files import replacing
from kbc.store import sql
from kbc.store.database import Database

FORMATS = {".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".parquet": "parquet", ".pq": "parquet"}

_VIEWS = """
SELECT c.relname, c.oid::regclass::text FROM pg_class c
WHERE c.relkind IN ('v', 'm', 'r') AND c.relnamespace::regnamespace::text = ANY (current_schemas(false)) ORDER BY 1
"""


@contextmanager
def view_rows(database: Database, view: str, collection: str | None = None) -> Iterator[sql.Answer]:
    with sql.run(database, _VIEWS) as answer:
        quoted = dict(answer.rows)
    if view not in quoted:
        raise KbcError(f'No view "{view}". This knowledge base has: {", ".join(quoted)}.')
    with sql.run(database, f"SELECT * FROM {quoted[view]}", collection=collection) as answer:
        yield answer


def export_view(
    database: Database, view: str, path: Path, form: str | None = None, collection: str | None = None
) -> None:
    """Write a view, by default in the format of the file's suffix. A failure leaves an earlier file as it was."""
    form = form or FORMATS.get(path.suffix.lower())
    if form not in FORMATS.values():
        raise KbcError(f"Cannot tell the format of {path}. End its name in .csv, .jsonl or .parquet, or give a format.")
    with view_rows(database, view, collection) as answer, replacing(path) as draft:
        if form == "parquet":
            from kbc.export.parquet import write_answer

            write_answer(draft, answer)
            return
        # Excel takes a CSV file without a byte-order mark to be in the system's code page.
        with draft.open("w", encoding="utf-8-sig" if form == "csv" else "utf-8", newline="") as file:
            (write_csv if form == "csv" else write_jsonl)(file, answer.columns, answer.rows)
