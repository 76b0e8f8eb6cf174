"""`kbc describe`."""

import json
import sys
from typing import Annotated, Any

import typer

from kbc.cli.exits import Exit
from kbc.cli.options import Debug
from kbc.cli.output import json_line
from kbc.errors import KbcError, ParseError
from kbc.terminal import printable, report_failure, say


def describe(
    text: Annotated[str | None, typer.Argument(help="Prose with math between dollar signs.")] = None,
    jsonl: Annotated[bool, typer.Option("--jsonl", help='Read lines of {"id", "text"} from standard input.')] = False,
    debug: Debug = False,
) -> None:
    """Find what the symbols of LaTeX prose mean, with no database."""
    if jsonl == (text is not None):
        raise KbcError("Give either a TEXT, or --jsonl to read standard input.")
    if text is None:
        raise typer.Exit(_describe_lines(sys.stdin.buffer.read()))
    _describe_text(text)


def _describe_text(text: str) -> None:
    from kbc import relations

    [links] = relations.describe([text])
    for link in links:
        symbol, description = (" ".join(text[slice(*span)].split()) for span in (link.symbol, link.description))
        print(printable(f"{symbol}\t{description}\t{link.probability:.2f}"))
    if not links:
        say("No described symbol found. Symbols are looked for in math, such as $x$.")


def _describe_lines(data: bytes) -> Exit:
    from kbc import relations

    records = []
    failed = 0
    for number, line in enumerate(_decoded(data).split("\n"), 1):
        try:
            records += [_record(line)] if line.strip() else []
        except ParseError as error:
            report_failure(f"line {number}", str(error))
            failed += 1
    for record, links in zip(records, relations.describe(record["text"] for record in records), strict=True):
        found = [
            {"symbol": link.symbol, "description": link.description, "probability": round(float(link.probability), 4)}
            for link in links
        ]
        print(json_line({"id": record.get("id"), "links": found}))
    return Exit.after(len(records), failed) if failed else Exit.DONE


def _decoded(data: bytes) -> str:
    """Unicode is taken as it is: composing its accents, as `decode` does, would shift the offsets."""
    from kbc.reading import decode

    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        return decode(data)


def _record(line: str) -> dict[str, Any]:
    try:
        record = json.loads(line)
    except json.JSONDecodeError as error:
        raise ParseError(f"not JSON: {error.msg} at column {error.colno}") from error
    if not isinstance(record, dict) or not isinstance(record.get("text"), str):
        raise ParseError('expected an object with a string "text"')
    return record
