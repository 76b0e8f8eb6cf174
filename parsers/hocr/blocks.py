"""Recognised words, their lines, and blocks of lines. Boxes are in the pixels of the page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import median

from kbc.document import Box, Formula, Kind

RUNNING_TEXT = frozenset({Kind.BODY_TEXT, Kind.ABSTRACT, Kind.REFERENCE_TEXT})
_SENTENCE_END = re.compile(r"(?<!\bet al)(?<!\be\.g)(?<!\bi\.e)(?<!\bFig)(?<!\bEq)[.!?:][\"'”’)\]]*$")
# Lengths are in heights of a line.
_PARAGRAPH_GAP = 0.9
_INDENT = 0.8
_SHORT_LINE = 3.0


@dataclass(slots=True, eq=False)
class OcrWord:
    text: str
    box: Box | None
    confidence: float | None = None
    formula: Formula | None = None
    """What stands for the word, where it is math; `text` is then the punctuation after it."""


@dataclass(slots=True, eq=False)
class OcrLine:
    words: list[OcrWord]
    box: Box | None
    size: float = 0.0
    """From the top of the ascenders to the foot of the descenders."""
    opens_paragraph: bool = False

    @property
    def text(self) -> str:
        return " ".join(f"${word.formula.latex}${word.text}" if word.formula else word.text for word in self.words)


@dataclass(slots=True, eq=False)
class Block:
    """A region in the making."""

    kind: Kind
    page: int
    box: Box | None
    lines: list[OcrLine] = field(default_factory=list)
    image: str | None = None
    formula: Formula | None = None
    label: str | None = None

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)

    @property
    def size(self) -> float:
        return median(line.size for line in self.lines) if self.lines else 0.0


def ends_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text))


def is_indented(line: OcrLine, other: OcrLine) -> bool:
    return bool(line.box and other.box and line.box.x0 - other.box.x0 > _INDENT * line.size)


def paragraphs(block: Block) -> list[Block]:
    """A block of running text cut into its paragraphs, each with a box of its own."""
    if block.kind not in RUNNING_TEXT or not block.lines:
        return [block]
    right = median(line.box.x1 if line.box else 0 for line in block.lines)
    groups = [[block.lines[0]]]
    for line in block.lines[1:]:
        if _opens_paragraph(groups[-1], line, right):
            groups.append([])
        groups[-1].append(line)
    return [replace(block, lines=lines, box=_around(lines) or block.box) for lines in groups]


def _opens_paragraph(above: Sequence[OcrLine], line: OcrLine, right: float) -> bool:
    """The engine's own paragraphs often break in mid-sentence, so they count only where the page agrees."""
    last = above[-1]
    if not (last.box and line.box):
        return line.opens_paragraph
    size = min(line.size, last.size)
    if line.box.y0 - last.box.y1 > _PARAGRAPH_GAP * size or line.box.y1 < last.box.y0:
        return True
    is_short = right - last.box.x1 > _SHORT_LINE * size
    if line.text[:1].islower():
        return False
    if ends_sentence(last.text) and len(above) > 1 and is_indented(line, last):
        return True
    return line.opens_paragraph and (is_short or ends_sentence(last.text))


def _around(lines: Sequence[OcrLine]) -> Box | None:
    boxes = [line.box for line in lines if line.box]
    return Box.around(boxes) if boxes else None
