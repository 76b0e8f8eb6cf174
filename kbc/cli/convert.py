"""`kbc convert`."""

import traceback
from enum import StrEnum
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from kbc.cli.messages import Exit, report_failure, report_warnings
from kbc.cli.options import Debug
from kbc.cli.output import json_line
from kbc.errors import KbcError, ParseError
from kbc.pipeline.failures import cause

if TYPE_CHECKING:
    from kbc.reading import Input


class Format(StrEnum):
    JSONL = "jsonl"
    HTML = "html"
    MARKDOWN = "markdown"


_SUFFIXES = {Format.JSONL: ".jsonl", Format.HTML: ".html", Format.MARKDOWN: ".md"}


def convert(
    files: Annotated[list[Path], typer.Argument(help="Files and folders.", readable=False)],
    to: Annotated[Format, typer.Option(help="The format to write.")] = Format.JSONL,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a file for each document here.")] = None,
    debug: Debug = False,
) -> None:
    """Parse documents and write them in another format, with no database."""
    from kbc.reading import discover

    inputs = discover(files)
    if not inputs:
        raise KbcError(f"No documents in {', '.join(map(str, files))}.")
    taken = {file.resolve() for item in inputs for file in item.source.files}
    failed = 0
    for item in inputs:
        try:
            text = _converted(item, to)
        except Exception as error:  # noqa: BLE001 - one bad file stops no other
            if debug:
                traceback.print_exc()
            report_failure(item.given, cause(error))
            failed += 1
            continue
        if out is None:
            print(text, flush=True)
        else:
            out.mkdir(parents=True, exist_ok=True)
            target = _claim(out, item.source.path.stem, _SUFFIXES[to], taken)
            target.write_text(text + "\n", encoding="utf-8", errors="backslashreplace")
            print(target)
    raise typer.Exit(Exit.after(len(inputs) - failed, failed))


def _converted(item: "Input", to: Format) -> str:
    from kbc import writers
    from kbc.math import analyse
    from kbc.reading import read

    if item.error:
        raise ParseError(item.error)
    document = read(item)
    analyse(document)
    report_warnings(item.given, document.warnings)
    if to is Format.JSONL:
        return json_line(writers.to_record(document) | {"source": item.given})
    return (writers.to_html if to is Format.HTML else writers.to_markdown)(document).rstrip("\n")


def _claim(folder: Path, stem: str, suffix: str, taken: set[Path]) -> Path:
    """A path in `folder` that is neither an input nor an earlier output of this run; it is added to `taken`."""
    paths = (folder / f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in count(1))
    path = next(path for path in paths if path.resolve() not in taken)
    taken.add(path.resolve())
    return path
