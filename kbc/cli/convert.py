"""`kbc convert`."""

import os
import sys
import traceback
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from kbc.cli.exits import Exit
from kbc.cli.options import Debug
from kbc.cli.output import json_line, write_file
from kbc.cli.read_options import LayoutModel, OcrEngines, OcrLanguage, OcrMode, OcrModel
from kbc.pipeline.failures import cause
from kbc.terminal import progress, report_failure, report_warnings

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
    crop: Annotated[
        str | None, typer.Option("--as", metavar="equation|table", help="Take each image for one equation or table.")
    ] = None,
    ocr: OcrMode = "auto",
    ocr_engines: OcrEngines = "tesseract",
    ocr_language: OcrLanguage = "eng",
    ocr_model: OcrModel = None,
    layout_model: LayoutModel = None,
    debug: Debug = False,
) -> None:
    """Parse documents and write them in another format, with no database."""
    from kbc.pipeline.inputs import find_inputs
    from kbc.reading import ReadOptions

    options = ReadOptions(ocr, ocr_engines, ocr_language, ocr_model, layout_model, crop)
    inputs = [replace(item, source=replace(item.source, options=options)) for item in find_inputs(files)]
    taken = {os.path.realpath(file) for item in inputs for file in item.source.files}
    failed = 0
    with progress("Converting", len(inputs), shown=out is not None or not sys.stdout.isatty()) as advance:
        for item in inputs:
            try:
                text = _converted(item, to)
            except Exception as error:  # noqa: BLE001 - one bad file stops no other
                if debug:
                    traceback.print_exc()
                report_failure(item.given, cause(error))
                failed += 1
            else:
                if out is None:
                    print(text, flush=True)
                else:
                    write_file(out, item.source.path.stem, _SUFFIXES[to], text + "\n", taken)
            advance()
    raise typer.Exit(Exit.after(len(inputs) - failed, failed))


def _converted(item: "Input", to: Format) -> str:
    from kbc import writers
    from kbc.pipeline.stages import parse

    document = parse(item, crops=to is Format.HTML)
    report_warnings(item.given, document.warnings)
    if to is Format.JSONL:
        return json_line(writers.to_record(document) | {"source": item.given})
    return (writers.to_html if to is Format.HTML else writers.to_markdown)(document).rstrip("\n")
