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

Jobs = Annotated[int | None, typer.Option("--jobs", "-j", min=1, help="Workers; by default one a core.")]
LimitSettings = Annotated[
    list[str] | None,
    typer.Option(
        "--limit",
        envvar="KBC_LIMITS",
        metavar="NAME=N",
        help="A limit on each document: seconds, memory, bytes, pages, pixels, nesting or members. Such as memory=8GB.",
    ),
]

# `kbc.cli.app.main` reads it too, to let an error that ends the command show its traceback.
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of each error.")]
