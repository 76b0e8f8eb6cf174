"""Ties printed numbers to their equations."""

import re
from collections.abc import Sequence

from kbc.document import Kind

from ..hocr.blocks import Block

_NUMBER = r"(?:[A-Z]\.?)?\d{1,3}(?:[.-]\d{1,3})*[a-z]?"
_LABEL = re.compile(rf"[(\[{{]\s*({_NUMBER})\s*[)\]}}]")
_LABEL_IN_LATEX = re.compile(r"(?:\\q?quad\s*|\\eqno\s*|(?:\\[ ,;]\s*|~\s*){2})+\(([\w. ]+)\)\s*$")


def tie_labels(blocks: Sequence[Block]) -> dict[Block, Block]:
    """Label the equations of a page. Gives, for each whose label is a block of its own, that block."""
    equations = [(block, block.box) for block in blocks if block.kind is Kind.EQUATION]
    labels: dict[Block, Block] = {}
    for block in blocks:
        printed = _LABEL.fullmatch(block.text)
        if not (block.kind is Kind.EQUATION_LABEL or (printed and block.kind in (Kind.BODY_TEXT, Kind.OTHER))):
            continue
        free = [(equation, box) for equation, box in equations if equation not in labels]
        beside = [
            (max(0, -box.overlap_x(block.box)) + abs(box.centre_y - block.box.centre_y), equation)
            for equation, box in free
            if box and block.box and box.overlap_y(block.box) > -block.box.height
        ]
        if beside or (len(equations) == len(free) == 1 and not block.box):
            equation = min(beside, key=lambda pair: pair[0])[1] if beside else free[0][0]
            block.kind, labels[equation] = Kind.EQUATION_LABEL, block
            equation.label = block.label = printed[1] if printed else block.text.strip("()[] ") or None
    for equation, _ in equations:
        _take_own_label(equation)
    return labels


def _take_own_label(equation: Block) -> None:
    """A crop often includes the number, which is no part of the formula."""
    last = equation.lines[-1].words if equation.lines else []
    printed = _LABEL.fullmatch(last[-1].text) if len(last) > 1 else None
    if printed:
        equation.label = equation.label or printed[1]
    if formula := equation.formula:
        spaced = _LABEL_IN_LATEX.search(formula.latex)
        if spaced and re.fullmatch(_NUMBER, number := spaced[1].replace(" ", "")):
            formula.latex, equation.label = formula.latex[: spaced.start()].rstrip(), equation.label or number
        elif printed:
            tokens = " ?".join(map(re.escape, printed[1]))
            formula.latex = re.sub(rf"\s+\(\s*{tokens}\s*\)$", "", formula.latex)
