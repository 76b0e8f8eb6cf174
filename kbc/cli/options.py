"""Options that several commands share."""

from typing import Annotated

import typer

DatabaseOption = Annotated[
    str,
    typer.Option(
        "--db", envvar="KBC_DB", metavar="DB", help="A folder for the embedded server, or a postgresql:// URL."
    ),
]
DEFAULT_DATABASE = "kb"

CollectionOption = Annotated[
    str | None, typer.Option("--collection", metavar="NAME", help="Only the documents of this collection.")
]

# `kbc.cli.app.main` reads it too, to let an error that ends the command show its traceback.
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of each error.")]
