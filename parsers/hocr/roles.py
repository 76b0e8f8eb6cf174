"""Recognises captions, running heads, headings and the like among blocks that are classed as something else."""

import re
from collections import defaultdict
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import takewhile
from statistics import median

from kbc.document import Kind

from ..markup.captions import caption_kind
from ..markup.outline import TOP_SECTION
from .blocks import Block, ends_sentence

_CAPTION_LINES = 6
"""A table or figure that opens as a caption does is one, unless it has more lines than this."""
_LINES_BESIDE_TABLE = 3
_MISREAD_CAPTION = re.compile(r"^(Fig|Tab)[.,]\s*(\d{1,2}|[Il])[^\w\s](?=\s)")
_NUMBERED = re.compile(r"(?:\d{1,2}|[IVX]{1,4}(?=\.))(?:\s?\.\s?[\dIl]{1,2})*\s?[.,]?\s+[A-Z].*[A-Za-z]{3}")
_NOT_IN_HEADINGS = re.compile(r"[=;]|\d{3}|,$")
_HEADING_WORDS = 12
_REFERENCES = re.compile(r"[\d. ]*(?:references|bibliography|literature cited)\W*", re.IGNORECASE)
_PAGE_NUMBER = re.compile(r"\W*\d{1,4}\W*")
_SAME_HEAD = 0.6
"""How alike two readings of one running head are, at least."""
_HEAD_REACH = 4
"""In pages: how far away its repetition is looked for."""
_NOTE_SIZE, _TITLE_SIZE = 0.88, 1.25
"""Of the size of the body text."""
_NOTE = re.compile(r"\W{0,2}\w?\W{0,2}(?:corresp|e-?mail|©|doi:|copyright)", re.IGNORECASE)


def caption_text(text: str) -> str:
    """The text with OCR's usual slips in "Fig. 1." put right."""
    return _MISREAD_CAPTION.sub(lambda found: f"{found[1]}. {'1' if found[2] in 'Il' else found[2]}.", text)


def mark_caption(block: Block) -> None:
    is_float = block.kind in (Kind.TABLE, Kind.FIGURE) and len(block.lines) <= _CAPTION_LINES
    if block.lines and (block.kind is Kind.BODY_TEXT or is_float):
        kind = caption_kind(caption_text(block.text))
        if kind and (not is_float or _is_prose(block)):
            block.kind = kind


def mark_table_text(page: Sequence[Block]) -> None:
    """A few lines of prose that are classed as a table, and touch a real one, are its caption or its note."""
    tables = [(block, block.box) for block in page if block.kind is Kind.TABLE and block.box]
    for block, box in tables:
        if 0 < len(block.lines) <= _LINES_BESIDE_TABLE and _is_prose(block):
            for other, at in tables:
                touches = at.overlap_x(box) > 0 and -block.size < at.overlap_y(box) < box.height / 2 + block.size
                if touches and len(other.lines) > len(block.lines):
                    block.kind = Kind.TABLE_CAPTION if box.centre_y < at.centre_y else Kind.TABLE_NOTE


def _is_prose(block: Block) -> bool:
    return sum(character.isalpha() for character in block.text) > len(block.text) / 2


def mark_roles(blocks: Sequence[Block]) -> None:
    """Correct the kinds of a document's blocks, which are in reading order."""
    pages: dict[int, list[Block]] = defaultdict(list)
    for block in blocks:
        pages[block.page].append(block)
        if block.kind is Kind.BODY_TEXT:
            mark_caption(block)
    _mark_running_heads(list(pages.values()))
    sizes = [line.size for block in blocks if block.kind is Kind.BODY_TEXT for line in block.lines]
    size = median(sizes) if sizes else 0.0
    for block in blocks:
        if block.kind is Kind.BODY_TEXT and _is_heading(block):
            block.kind = Kind.SECTION_HEADER
    if size and not any(block.kind is Kind.TITLE for block in blocks):
        _mark_title(pages.get(1, []), size)
    _mark_sections(blocks)
    for page in pages.values():
        _mark_footnotes(page, size)


def _mark_running_heads(pages: Sequence[Sequence[Block]]) -> None:
    for kind, sign in ((Kind.PAGE_HEADER, 1), (Kind.PAGE_FOOTER, -1)):
        rows = [_outer_row(page, sign) for page in pages]
        for place, row in enumerate(rows):
            near = [other for others in rows[max(0, place - _HEAD_REACH) : place + _HEAD_REACH + 1] for other in others]
            for block in row:
                repeats = any(other.page != block.page and _alike(block, other) for other in near)
                if block.kind is Kind.BODY_TEXT and (repeats or _PAGE_NUMBER.fullmatch(block.text)):
                    block.kind = kind


def _outer_row(page: Sequence[Block], sign: int) -> list[Block]:
    """The one-line blocks along the top of a page's text, or along its foot."""
    placed = [(block, block.box) for block in page if block.box and block.lines]
    if not placed:
        return []
    outer = min((box for _, box in placed), key=lambda box: sign * box.centre_y)
    return [block for block, box in placed if len(block.lines) == 1 and box.overlap_y(outer) > 0]


def _alike(one: Block, other: Block) -> bool:
    return SequenceMatcher(None, one.text.lower(), other.text.lower()).ratio() >= _SAME_HEAD


def _is_heading(block: Block) -> bool:
    text = block.text
    if TOP_SECTION.fullmatch(text) or re.fullmatch(r"Acknowledg\w+", text):
        return True
    words = text.split()
    is_short = len(block.lines) <= 2 and len(words) <= _HEADING_WORDS and not ends_sentence(text)
    return is_short and bool(_NUMBERED.match(text)) and not _NOT_IN_HEADINGS.search(text)


def _mark_title(page: Sequence[Block], size: float) -> None:
    front = takewhile(lambda block: block.kind is not Kind.SECTION_HEADER, page)
    phrases = [
        block for block in front if block.kind is Kind.BODY_TEXT and len(re.findall(r"[A-Za-z]{3,}", block.text)) > 2
    ]
    title = max(phrases, key=lambda block: block.size, default=None)
    if title and title.size > _TITLE_SIZE * size:
        title.kind = Kind.TITLE


def _mark_sections(blocks: Sequence[Block]) -> None:
    """The text under the headings "Abstract" and "References"."""
    kind = Kind.BODY_TEXT
    for block in blocks:
        if block.kind is Kind.SECTION_HEADER:
            is_abstract = block.text.lower().startswith("abstract")
            kind = (
                Kind.ABSTRACT
                if is_abstract
                else Kind.REFERENCE_TEXT
                if _REFERENCES.fullmatch(block.text)
                else Kind.BODY_TEXT
            )
        elif block.kind is Kind.BODY_TEXT and block.lines:
            block.kind = kind
            if kind is Kind.ABSTRACT and ends_sentence(block.text):
                kind = Kind.BODY_TEXT


def _mark_footnotes(page: Sequence[Block], size: float) -> None:
    """Small print with no text below it would otherwise come between the halves of a sentence."""
    text = [(block, block.box) for block in page if block.kind is Kind.BODY_TEXT and block.box and block.lines]
    for block, box in sorted(text, key=lambda pair: -pair[1].y0):
        column = [(other, at) for other, at in text if other.kind is Kind.BODY_TEXT and at.overlap_x(box) > 0]
        is_last = len(column) > 1 and not any(at.y0 > box.centre_y for _, at in column)
        if is_last and (block.size < _NOTE_SIZE * size or _NOTE.match(block.text)):
            block.kind = Kind.OTHER
