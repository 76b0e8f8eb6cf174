"""`kbc search` and `kbc train embeddings`."""

import sys
from dataclasses import astuple, fields
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from kbc.cli.options import DEFAULT_DATABASE, CollectionOption, DatabaseOption, Debug
from kbc.cli.output import RowFormat, print_rows
from kbc.terminal import counted, one_line, say

if TYPE_CHECKING:
    from kbc.search import Hit

_BOLD, _PLAIN = "\x1b[1m", "\x1b[0m"


class Kind(StrEnum):
    SECTION = "section"
    EQUATION = "equation"
    TABLE = "table"
    FIGURE = "figure"


def search(
    query: Annotated[list[str], typer.Argument(help='Words, "a phrase", this or that, -excluded, $symbols$.')],
    kind: Annotated[list[Kind] | None, typer.Option(help="Only this kind of hit; may be repeated.")] = None,
    limit: Annotated[int, typer.Option("--limit", "-n", min=1, help="The most hits.")] = 10,
    fuzzy: Annotated[bool, typer.Option("--fuzzy", help="Also match near spellings and longer words.")] = False,
    expand: Annotated[bool, typer.Option("--expand", help="Also match related words.")] = False,
    related: Annotated[bool, typer.Option("--related", help="List related words in place of hits.")] = False,
    collection: CollectionOption = None,
    form: Annotated[RowFormat, typer.Option("--format", help="How to print the hits.")] = RowFormat.TABLE,
    db: DatabaseOption = DEFAULT_DATABASE,
    debug: Debug = False,
) -> None:
    """Find sections, equations, tables and figures."""
    import kbc.search
    from kbc.store.database import Database

    words = " ".join(query)
    with Database(db, create=False) as database:
        if related:
            print_rows(["word", "similarity"], kbc.search.related(database, words, limit), form)
            return
        kinds = [each.value for each in kind or Kind]
        hits, widened = kbc.search.search(
            database, words, kinds=kinds, limit=limit, collection=collection, fuzzy=fuzzy, expand=expand
        )
    for word, others in widened.items():
        say(f"For {word}, also searched: {', '.join(others)}")
    if form is not RowFormat.TABLE:
        print_rows([field.name for field in fields(kbc.search.Hit)], map(astuple, hits), form)
    elif hits:
        print("\n\n".join(map(_shown, hits)))
    if not hits:
        say("Nothing matches.")


def train_embeddings(db: str, seed: int) -> None:
    from kbc.search import training
    from kbc.store.database import Database

    with Database(db, create=False) as database:
        done = training.train_embeddings(database, seed=seed)
    print(f"Embeddings of {counted(done.words, 'word')}, from a corpus of {counted(done.tokens, 'word')}")


def _shown(hit: "Hit") -> str:
    what = hit.heading if hit.kind == "section" else f"{hit.kind} {hit.label or ''}".strip()
    place = ", ".join(filter(None, [hit.file, f"page {hit.page}" if hit.page else "", what]))
    # A snippet has no line breaks, so one_line keeps its offsets.
    snippet = one_line(hit.snippet)
    for start, end in reversed(hit.highlights if sys.stdout.isatty() else ()):
        snippet = f"{snippet[:start]}{_BOLD}{snippet[start:end]}{_PLAIN}{snippet[end:]}"
    return "\n    ".join(filter(None, [one_line(place), one_line(hit.latex or ""), snippet]))
