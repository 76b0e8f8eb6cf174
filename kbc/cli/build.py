"""`kbc build`."""

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from kbc.cli.exits import Exit
from kbc.cli.options import DEFAULT_DATABASE, DatabaseOption, Debug
from kbc.cli.output import print_rows
from kbc.terminal import counted, one_line

if TYPE_CHECKING:
    from kbc.store.database import Database

_COUNTS = """
SELECT (SELECT count(*) FROM equations WHERE document = ANY (:ids)),
    (SELECT count(*) FROM glossary WHERE document = ANY (:ids))
"""
_OWN_FACTS = """
SELECT m.relation, (SELECT count(*) FROM facts f WHERE f.relation = m.relation AND document = ANY (:ids))
FROM store.models m WHERE active AND relation <> ALL (:builtin) ORDER BY 1
"""
_FIRST_ROWS = "SELECT file, symbol, description, unit, value FROM glossary WHERE document = ANY (:ids) LIMIT 10"


def build(
    paths: Annotated[list[Path], typer.Argument(help="Files and folders of papers.", readable=False)],
    db: DatabaseOption = DEFAULT_DATABASE,
    jobs: Annotated[int | None, typer.Option("--jobs", "-j", min=1, help="Workers; by default one a core.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Read files again though they have not changed.")] = False,
    relation: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A Python file with a relation; later builds remember it.", readable=False),
    ] = None,
    debug: Debug = False,
) -> None:
    """Read papers into a knowledge base."""
    started = time.monotonic()
    from kbc.pipeline import build as pipeline
    from kbc.pipeline.active import add_relations
    from kbc.pipeline.inputs import find_inputs
    from kbc.store.database import Database

    inputs = find_inputs(paths)
    with Database(db) as database:
        add_relations(database, relation or ())
        report = pipeline.build(database, inputs, jobs=jobs, force=force, debug=debug)
        print(f"{report} ({time.monotonic() - started:.1f} s)")
        if report.document_ids:
            _summarise(database, report.document_ids)
    raise typer.Exit(Exit.after(len(report.document_ids), len(report.failures)))


def _summarise(database: "Database", ids: list[int]) -> None:
    from kbc.relations import builtin
    from kbc.store import sql

    with sql.run(database, _COUNTS, {"ids": ids}) as answer:
        equations, symbols = next(answer.rows)
    print(f"{counted(equations, 'equation')} and {counted(symbols, 'described symbol')} in {one_line(database.name)}")
    with sql.run(database, _OWN_FACTS, {"ids": ids, "builtin": list(builtin())}) as answer:
        for name, facts in answer.rows:
            print(f"{counted(facts, 'fact')} in the view {one_line(name)}")
    if symbols:
        print()
        with sql.run(database, _FIRST_ROWS, {"ids": ids}) as answer:
            print_rows(answer.columns, answer.rows)
