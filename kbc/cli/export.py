"""`kbc export`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from kbc.cli.options import DEFAULT_DATABASE, DatabaseOption, Debug
from kbc.cli.output import write_file
from kbc.terminal import counted, progress, say

app = typer.Typer(no_args_is_help=True, help="Write the knowledge base's contents to files.")

_WITH_TABLES = "SELECT DISTINCT document FROM tables_and_figures WHERE kind = 'table' ORDER BY document"
_LONGEST_NAME_PART_BYTES = 100


@app.command()
def tables(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the files.")] = Path("tables"),
    db: DatabaseOption = DEFAULT_DATABASE,
    debug: Debug = False,
) -> None:
    """Write each table as CSV. One that is continued over pages makes one file."""
    from kbc.document.table import whole_tables
    from kbc.store.database import Database
    from kbc.store.documents import load_document
    from kbc.store.sql import run

    written: set[str] = set()
    with Database(db, create=False) as database:
        with run(database, _WITH_TABLES) as answer:
            ids = [document_id for (document_id,) in answer.rows]
        with database.snapshot() as connection, progress("Exporting", len(ids)) as advance:
            for document_id in ids:
                document = load_document(connection, document_id)
                for table in whole_tables(document.tables):
                    stem = f"{_name_part(Path(document.source).stem)}-table-{_name_part(table.label or 'unnumbered')}"
                    if table.cells:
                        # Excel takes a CSV file without a byte-order mark to be in the system's code page.
                        write_file(out, stem, ".csv", "\ufeff" + table.to_csv(), written)
                    else:
                        say(f"warning: {stem} has no cells, only a picture or loose words")
                advance()
    say(f"Wrote {counted(len(written), 'table')}.")


def _name_part(text: str) -> str:
    return re.sub(r"[^\w.-]+", "_", text).encode()[:_LONGEST_NAME_PART_BYTES].decode(errors="ignore")
