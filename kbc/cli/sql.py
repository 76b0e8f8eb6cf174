"""`kbc sql`."""

from typing import Annotated

import typer

from kbc.cli.options import DEFAULT_DATABASE, CollectionOption, DatabaseOption, Debug
from kbc.cli.output import RowFormat, print_rows
from kbc.terminal import say


def sql(
    query: Annotated[str, typer.Argument(help='Such as "SELECT symbol, description FROM glossary".')],
    db: DatabaseOption = DEFAULT_DATABASE,
    form: Annotated[RowFormat, typer.Option("--format", help="How to print the rows.")] = RowFormat.TABLE,
    write: Annotated[bool, typer.Option("--write", help="Allow changes, and several statements.")] = False,
    collection: CollectionOption = None,
    debug: Debug = False,
) -> None:
    """Run SQL, read-only unless --write is given."""
    from kbc.store.database import Database
    from kbc.store.sql import run

    with Database(db, create=False) as database, run(database, query, write=write, collection=collection) as answer:
        if answer.columns:
            print_rows(answer.columns, answer.rows, form)
        else:
            say(answer.status)
