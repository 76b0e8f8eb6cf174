"""`kbc db`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from kbc.cli.options import DEFAULT_DATABASE, DatabaseOption, Debug
from kbc.errors import KbcError
from kbc.terminal import one_line, say

app = typer.Typer(no_args_is_help=True, help="Run the embedded server, or remove documents.")


@app.command()
def start(
    db: DatabaseOption = DEFAULT_DATABASE,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="Also listen on this loopback port, with a password.")
    ] = None,
    debug: Debug = False,
) -> None:
    """Keep the embedded server running, and print its URL."""
    from kbc.store.database import Database
    from kbc.store.embedded import Lease

    folder = _folder(db)
    with closing(Lease(folder, port=port)) as lease, Database(folder):
        lease.keep_running()
        print(lease.tcp_url if port else lease.url)
        if port:
            say(f"The password is in {lease.folder.password}.")
        say("The server runs until `kbc db stop`.")


@app.command()
def stop(db: DatabaseOption = DEFAULT_DATABASE, debug: Debug = False) -> None:
    """Stop the embedded server."""
    from kbc.store import embedded

    if embedded.stop(_folder(db)):
        say("The server is stopped.")
    else:
        say("The server is still in use, and will stop with its last user.")


@app.command()
def remove(
    documents: Annotated[list[str], typer.Argument(help="Paths of files or folders, ids, or file names.")],
    db: DatabaseOption = DEFAULT_DATABASE,
    debug: Debug = False,
) -> None:
    """Take documents out of the knowledge base. Their files, and decisions about them, stay."""
    import kbc

    with kbc.open(db, create=False) as knowledge_base:
        for source in knowledge_base.remove(*documents):
            print(one_line(f"removed {source}"))


def _folder(db: str) -> Path:
    from kbc.store.location import display, locate

    place = locate(db)
    if not isinstance(place, Path):
        raise KbcError(f"{display(place)} is an external server, which kbc neither starts nor stops.")
    return place
