"""The options of the commands that read documents. `kbc.reading.ReadOptions` checks them."""

from pathlib import Path
from typing import Annotated

import typer

_PANEL = "Scans"

OcrMode = Annotated[
    str,
    typer.Option(
        "--ocr",
        metavar="auto|always|never",
        help="Which pages to read from their pixels; auto takes those with no good text layer.",
        rich_help_panel=_PANEL,
    ),
]
OcrEngines = Annotated[
    str,
    typer.Option(
        "--ocr-engines",
        metavar="NAMES",
        help="One of tesseract, system and rapidocr, or several with commas between them to fuse their words.",
        rich_help_panel=_PANEL,
    ),
]
OcrLanguage = Annotated[
    str,
    typer.Option(
        "--ocr-language",
        metavar="CODE",
        help="Such as deu or eng+fra. Any but eng needs a system Tesseract that has the language.",
        rich_help_panel=_PANEL,
    ),
]
OcrModel = Annotated[
    Path | None,
    typer.Option("--ocr-model", metavar="FILE", help="An OCR fusion model of your own.", rich_help_panel=_PANEL),
]
LayoutModel = Annotated[
    Path | None,
    typer.Option("--layout-model", metavar="FILE", help="A model of regions of your own.", rich_help_panel=_PANEL),
]
RecogniserName = Annotated[
    str | None,
    typer.Option("--recogniser", metavar="NAME", help="An installed reader of formulas.", rich_help_panel=_PANEL),
]
