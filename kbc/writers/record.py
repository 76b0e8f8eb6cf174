"""A document as plain JSON data: one line of `kbc convert --to jsonl`."""

from collections.abc import Iterable
from typing import Any

from kbc.document import Box, Cell, Document, Equation, Figure, InlineMath, Region, Table

_BOX_DECIMALS = 2


def to_record(document: Document) -> dict[str, Any]:
    """The document as dictionaries, lists, strings and numbers."""
    return {
        "source": document.source,
        "title": document.title,
        "doi": document.doi,
        "pages": [{"number": page.number, "width": page.width, "height": page.height} for page in document.pages],
        "regions": [_region(region) for region in document.regions],
        "warnings": list(document.warnings),
    }


def _region(region: Region) -> dict[str, Any]:
    record: dict[str, Any] = {"kind": region.kind.value, "page": region.page, "bbox": _bbox(region.box)}
    record["text"] = region.text
    if region.label is not None or isinstance(region, Equation | Figure | Table):
        record["label"] = region.label
    optional = {"level": region.level, "continues": region.continues, "image": region.image}
    record |= {key: value for key, value in optional.items() if value}
    math = list(region.content.math)
    if isinstance(region, Equation):
        record |= {"latex": region.latex, "confidence": round(region.formula.confidence, 3)}
        if region.formula.error:
            record["error"] = region.formula.error
    if isinstance(region, Table):
        record["cells"] = [_cell(cell) for cell in region.cells]
        math += [inline for cell in region.cells for inline in cell.content.math]
    if isinstance(region, Table | Figure) and region.caption:
        record["caption"] = region.caption.text
    record["math"] = _math(inline for inline in math if not inline.inferred)
    if styled := _math(inline for inline in math if inline.inferred):
        record["styled_math"] = styled
    return record


def _cell(cell: Cell) -> dict[str, Any]:
    return {
        "row": cell.row,
        "col": cell.col,
        "rowspan": cell.rowspan,
        "colspan": cell.colspan,
        "header": cell.header,
        "text": cell.text,
        "bbox": _bbox(cell.box),
    }


def _math(formulas: Iterable[InlineMath]) -> list[dict[str, Any]]:
    return [{"latex": inline.formula.latex, "bbox": _bbox(inline.box)} for inline in formulas]


def _bbox(box: Box | None) -> list[float] | None:
    return None if box is None else [round(float(edge), _BOX_DECIMALS) for edge in box]
