"""`kbc serve`, and `kbc export coco` for the tags that are drawn in it."""

import os
import signal
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from kbc.cli.options import DEFAULT_DATABASE, DatabaseOption, Debug
from kbc.terminal import counted, one_line, say


def serve(
    db: DatabaseOption = DEFAULT_DATABASE,
    host: Annotated[str, typer.Option(help="The address to listen on. Any but loopback needs a token.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port; 0 takes a free one.")] = 8765,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Another host name to answer to. It needs a token.")
    ] = None,
    max_upload: Annotated[int, typer.Option(min=1, metavar="MB", help="The size limit of an upload.")] = 100,
    uploads: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where uploads are kept; by default DB/uploads.")
    ] = None,
    debug: Debug = False,
) -> None:
    """Browse, search, review and tag the papers in a browser."""
    from kbc import knowledge_base
    from kbc.web import server
    from kbc.web.access import Access
    from kbc.web.app import create_app

    access = Access.for_address(host, allow_host or (), os.environ.get("KBC_TOKEN"))
    # The server raises the signal again once it has stopped, and the database has yet to be closed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), server.listen(host, port) as listener, knowledge_base.open(db) as kb:
        folder = (uploads or (kb.database.folder or Path()) / "uploads").expanduser().resolve()
        app = create_app(kb, access, folder, max_upload * 10**6)
        say(f"Serving {kb.database.name}. Stop with Ctrl-C.")
        print(server.link(listener, access), flush=True)
        server.http_server(app, debug).run([listener])


def coco(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the files.")] = Path("coco"),
    db: DatabaseOption = DEFAULT_DATABASE,
    debug: Debug = False,
) -> None:
    """Write the tags as COCO, with the pictures of their pages."""
    from kbc.store.database import Database
    from kbc.web.coco import export_coco

    with Database(db, create=False) as database:
        exported = export_coco(database, out)
    print(one_line(str(out / "annotations.json")))
    say(f"Wrote {counted(exported.tags, 'tag')} on {counted(exported.pages, 'page')}.")
