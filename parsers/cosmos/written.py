"""Reads back what `kbc.writers.to_html` wrote, taking every region as it stands."""

import base64
import json
from pathlib import Path
from typing import Any

from kbc.document import (
    Box,
    Cell,
    Document,
    Equation,
    Figure,
    Formula,
    InlineMath,
    Page,
    Region,
    Symbol,
    Table,
    Text,
    Word,
)
from kbc.errors import ParseError
from kbc.writers.html import CLASSES, FORMAT

from ..markup.tree import Node

_KINDS = {name: kind for kind, name in CLASSES.items()}
_TYPES: dict[str, type[Region]] = {"Equation": Equation, "Figure": Figure, "Table": Table}


def read_written(html: Node, path: Path, is_whole: bool) -> Document:
    if html.get("data-kbc-format") != str(FORMAT):
        raise ParseError("it was written by a newer version of kbc. Upgrade kbc, or convert the paper again")
    body = html.find("body")
    if not (is_whole and body):
        raise ParseError("it is truncated. Convert the paper again")
    try:
        return _document(body, path)
    except (ValueError, TypeError, LookupError) as error:
        raise ParseError(f"it was changed after kbc wrote it ({error}). Convert the paper again") from error


def _document(body: Node, path: Path) -> Document:
    nodes = list(body.outermost(_is_region))
    regions = [_region(node) for node in nodes]
    for node, region in zip(nodes, regions, strict=True):
        if isinstance(region, Table | Figure) and (place := _fact(node, "caption")) is not None:
            region.caption = regions[place]
    pages = [Page(*page) for page in _fact(body, "pages") or ()]
    return Document(str(path), regions, _fact(body, "title"), _fact(body, "doi"), pages, _fact(body, "warnings") or [])


def _is_region(node: Node) -> bool:
    return "data-type" in node.attrs


def _region(node: Node) -> Region:
    parts = {name: child for child in node.elements for name in child.classes}
    region = _TYPES.get(node.get("data-type"), Region)(_KINDS[node.get("class")])
    content = parts.get("content" if isinstance(region, Equation) else "rawtext")
    region.content = _text(content) if content else Text()
    region.page, region.box, region.label = _fact(node, "page"), _box(node), _fact(node, "label")
    region.level, region.continues, region.image = (
        _fact(node, "level"),
        "data-continues" in node.attrs,
        _fact(node, "image"),
    )
    if isinstance(region, Equation):
        region.formula = _formula(parts["rawtext"])
    if isinstance(region, Figure) and "crop" in parts:
        region.crop = base64.b64decode(parts["crop"].get("src").partition(",")[2])
    if isinstance(region, Table) and (table := node.child("table")):
        cells = sorted(table.outermost(lambda below: "data-cell" in below.attrs), key=lambda cell: _fact(cell, "cell"))
        region.cells = [_cell(cell) for cell in cells]
    if isinstance(region, Table | Figure) and "caption" in parts:
        region.caption = _region(parts["caption"].elements[0])
    return region


def _cell(node: Node) -> Cell:
    _, row, col = _fact(node, "cell")
    return Cell(row, col, _text(node), int(node.get("rowspan")), int(node.get("colspan")), node.tag == "th", _box(node))


def _text(node: Node) -> Text:
    string = _fact(node, "exact") or node.text
    math = []
    for span in node.elements:
        start, end = _fact(span, "range")
        if not string[start] == string[end - 1] == "$":
            raise ValueError("a formula is no longer at its place in the text")
        math.append(InlineMath(start, end, _formula(span), _box(span), "data-inferred" in span.attrs))
    words = [Word(start, end, Box(*box), confidence) for start, end, confidence, *box in _fact(node, "words") or ()]
    return Text(string, math, words)


def _formula(node: Node) -> Formula:
    fields = dict(_fact(node, "formula"))
    fields["symbols"] = tuple(Symbol(**symbol) for symbol in fields.get("symbols", ()))
    return Formula(**fields)


def _box(node: Node) -> Box | None:
    return Box(*map(float, edges)) if (edges := _fact(node, "box")) else None


def _fact(node: Node, name: str) -> Any:
    return json.loads(node.attrs.get(f"data-{name}", "null"))
