"""Finds the paragraphs that go on after a column, a page, a float or a display equation."""

import re
from collections.abc import Sequence

from kbc.document import Kind

from .blocks import Block, ends_sentence
from .paragraphs import INDENT, is_item
from .rows import same_size

_FLOWING = (Kind.BODY_TEXT, Kind.ABSTRACT, Kind.REFERENCE_TEXT)
_EXPLAINS = re.compile(r"(?:Where|With|In which)\b")


def mark_continuations(blocks: Sequence[Block], last: Block | None) -> Block | None:
    """Set `continues` on a document's blocks. `last` and the result are the open paragraph before and after them."""
    equation: Block | None = None
    interrupted = True
    for block in blocks:
        if block.kind in _FLOWING:
            if last and last.kind is block.kind and (interrupted or block.column is not last.column):
                block.continues = _follows_equation(block, equation) if equation else _follows_text(block, last)
            last, equation, interrupted = block, None, False
        elif block.kind in (Kind.SECTION_HEADER, Kind.TITLE):
            last = None
        else:
            equation, interrupted = (block if block.kind is Kind.EQUATION else equation), True
    return last


def _follows_equation(block: Block, equation: Block) -> bool:
    first = block.rows[0]
    if is_item(first):
        return False
    if first.text[0].islower() or _EXPLAINS.match(first.text):
        return True
    stopped = any(re.search(r"\.\s?(?:\([\w.]+\))?$", row.text) for row in equation.rows[-3:])
    return not stopped and first.line.runs[0].glyphs[0].font.math


def _follows_text(block: Block, last: Block) -> bool:
    first, end = block.rows[0], last.rows[-1]
    if not same_size(block.size, last.size) or (
        is_item(first) and not first.text[0].islower() and ends_sentence(end.text)
    ):
        return False
    indented = block.column is not None and first.box.x0 - block.column.left > INDENT * first.size
    if block.kind is Kind.REFERENCE_TEXT:
        return indented and not is_item(first) and all(row.box.x0 > first.box.x0 - first.size / 2 for row in block.rows)
    full = last.column is not None and last.column.right - end.box.x1 < first.line.runs[0].box.width + end.size
    if ends_sentence(end.text):
        return full and not indented and not first.line.runs[0].glyphs[0].font.bold
    return (first.text[0].islower() and not is_item(first)) or (full and end.text[-1] != ":")
