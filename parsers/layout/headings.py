"""Finds section headings and works out their levels."""

import re
from collections import Counter
from collections.abc import Sequence

from kbc.document import Box, Kind, Region

from ..page.runs import Line, Run
from .blocks import Block, ends_sentence
from .body import Body
from .rows import Row, Style, is_word, make_row

MOST_ROWS = 3
MOST_WORDS = 28
RUN_IN_WORDS = 14
SET_OFF = 0.3
"""The room above a heading beyond the usual leading, in ems."""

_NUMBER = re.compile(
    r"(?:§\s?)?(?:(?P<arabic>\d{1,2}(?:\.\s?\d{1,2})*|[A-Z](?:\.?\d{1,2})(?:\.\d{1,2})*)\s?[.|]?"
    r"|(?P<roman>[IVX]{1,5})\.|(?P<letter>[A-Z])\.|(?P<bracket>\d{1,2})\))\s+(?=[^\W\d_]|[“\"(\[]|\d[A-Z-])"
)
REFERENCES = re.compile(
    r"references?(?:andnotes|cited)?|bibliography|literaturecited|workscited|notesandreferences|literatur"
)
_USUAL = re.compile(
    r"abstract|summary|introduction|background|(?:materials?and)?methods?|methodology|results(?:anddiscussions?)?|discussion"
    rf"|conclusions?|concludingremarks|acknowledge?ments?|appendi(?:x[a-z]?|ces)|nomenclature|notations?|{REFERENCES.pattern}"
)
_NO_HEADING = re.compile(
    r"(?:theorem|lemma|proof|corollary|proposition|definition|remark|example|assumption|algorithm|listing|step|case)\b\s?(?:[\dA-Z]?[\d.:(]|$)"
    r"|key\s?words?\b|index terms|received\b|.*(?:@|https?:|www\.)|.*(?:\.\s?){4}",
    re.IGNORECASE,
)


def name_of(text: str) -> str:
    """A heading's letters in lower case, without its number."""
    number = _NUMBER.match(text)
    return re.sub(r"[\W\d_]", "", text[number.end() if number else 0 :].lower())


def is_plain_heading(block: Block) -> bool:
    """Whether a block is numbered or named as only headings are."""
    match = _NUMBER.match(block.text)
    return bool(_USUAL.fullmatch(name_of(block.text)) or (match and not match["letter"] and not match["bracket"]))


def mark_headings(blocks: Sequence[Block], body: Body) -> None:
    """Mark the paragraphs of a document that are headings."""
    for index, block in enumerate(blocks):
        if block.kind is Kind.BODY_TEXT and block.column:
            before, after = (blocks[i] if 0 <= i < len(blocks) else None for i in (index - 1, index + 1))
            if _is_heading(block, before, after, body):
                block.kind = Kind.SECTION_HEADER
    _drop_doubtful(blocks, body)


def cut_run_in(block: Block, body: Body) -> list[Block]:
    """A paragraph, or a numbered heading and the paragraph that goes on in the same line."""
    first = block.rows[0] if block.kind is Kind.BODY_TEXT and block.column else None
    number = _NUMBER.match(first.text) if first else None
    if not first or not number or body.is_smaller(first.size):
        return [block]
    if not (number["bracket"] or "." in (number["arabic"] or "") or first.line.runs[0].glyphs[0].font.bold):
        return [block]
    runs, start = first.line.runs, len(number[0].split())
    emphasis = _emphasis(runs[start])
    end = next(
        (i for i in range(start, len(runs)) if is_word(runs[i], first.size) and _emphasis(runs[i]) != emphasis), None
    )
    while end and end > start and runs[end - 1].text[-1] not in ".:—–" and not is_word(runs[end - 1], first.size):
        end -= 1
    if not any(emphasis) or not end or end - start > RUN_IN_WORDS or end == start:
        return [block]
    if runs[end - 1].text[-1] not in ".:—–" and runs[end].box.x0 - runs[end - 1].box.x1 < 0.7 * first.size:
        return [block]
    if (
        number["arabic"]
        and "." not in number["arabic"]
        and first.box.x0 > block.box.x0 - 0.1
        and len(block.rows) > 1
        and block.rows[1].box.x0 > first.box.x0 + first.size / 2
    ):
        return [block]  # An item of a list, with a hanging indent.
    return [
        Block.of(Kind.SECTION_HEADER, [_part(first, runs[:end])], block.column),
        Block.of(Kind.BODY_TEXT, [_part(first, runs[end:]), *block.rows[1:]], block.column),
    ]


def _emphasis(run: Run) -> tuple[bool, bool]:
    font = run.glyphs[len(run.glyphs) // 2].font
    return font.bold, font.italic


def _part(row: Row, runs: list[Run]) -> Row:
    return make_row([Line(runs, Box.around(run.box for run in runs), row.baseline, row.size)])


def _is_heading(block: Block, before: Block | None, after: Block | None, body: Body) -> bool:
    text, style = block.text, block.style
    if len(block.rows) > MOST_ROWS or len(text.split()) > MOST_WORDS or _NO_HEADING.match(text) or style.monospace:
        return False
    number = _NUMBER.match(text)
    if len(block.rows[0].parts) > 1 + bool(number or len(block.rows[0].parts[0].text) < 12):
        return False
    uniform = all(row.uniform and row.style[2:4] == style[2:4] for row in block.rows if row.words)
    strong = body.is_larger(style.size) or (uniform and style.bold and not body.style.bold)
    distinct = uniform and (style.italic != body.style.italic or style.capitals or style.family != body.style.family)
    set_off = _is_set_off(block, before, body)
    if _USUAL.fullmatch(name_of(text)) and not text[0].islower():
        return strong or distinct or (set_off and text[-1] != ".")
    if not block.words or style.size < 0.78 * body.size or text[-1] in ",;" or text[0].islower():
        return False
    if number:
        subsection = "." in (number["arabic"] or "")
        if strong or (distinct and set_off):
            return subsection or strong or not ends_sentence(text)
        return (
            subsection
            and set_off
            and len(block.rows) == 1
            and not body.is_smaller(style.size)
            and not block.rows[0].has_relation
            and (not ends_sentence(text) or block.words < 6)
        )
    if not text[0].isalnum() or block.rows[0].word_share < 0.4 or block.rows[0].has_relation or after is None:
        return False
    if strong:
        return set_off and (not ends_sentence(text) or block.words < 8)
    leads = after.kind is Kind.BODY_TEXT and (after.words > 12 or after.style != style) and not after.text[0].islower()
    return (
        distinct
        and set_off
        and leads
        and text[-1] not in ".:"
        and len(block.rows) < MOST_ROWS
        and style.size > 0.88 * body.size
    )


def _is_set_off(block: Block, before: Block | None, body: Body) -> bool:
    if before is None or before.column is not block.column or before.kind is not Kind.BODY_TEXT:
        return True
    return (
        block.rows[0].baseline - before.rows[-1].baseline > (min(body.leading, 1.5) + SET_OFF) * body.size
        or not ends_sentence(before.text)
        and before.words < 8
        or (block.style.bold and ends_sentence(before.text))
    )


def _drop_doubtful(blocks: Sequence[Block], body: Body) -> None:
    """Unmark unnumbered headings that head no running text, such as the labels of a form or a list of names."""
    flow = [block for block in blocks if block.kind in (Kind.SECTION_HEADER, Kind.BODY_TEXT, Kind.EQUATION, Kind.TABLE)]
    for index, block in enumerate(flow):
        if block.kind is Kind.SECTION_HEADER and not is_plain_heading(block):
            after = flow[index + 1 : index + 2]
            if not after or (
                after[0].kind is Kind.SECTION_HEADER
                and after[0].style.matches(block.style)
                and not is_plain_heading(after[0])
            ):
                block.kind = Kind.BODY_TEXT


def set_levels(headings: Sequence[tuple[Region, Style]]) -> None:
    """Give each heading a level: from its number, or else from the numbered headings set like it, or its type."""
    has_roman = any(re.match(r"II\.", region.text) for region, _ in headings)
    votes: dict[Style, Counter[int]] = {}
    previous_letter = ""
    for region, style in headings:
        region.level = _numbered_level(region.text, has_roman, previous_letter)
        if re.match(r"[A-Z]\.", region.text):
            previous_letter = region.text[0] if region.level == 2 else ""
        level = region.level or (1 if _USUAL.fullmatch(name_of(region.text)) else None)
        counts = votes.setdefault(_known(style, votes), Counter())
        if level:
            counts[level] += 1 if region.level is None else len(headings)
    levels: dict[Style, int] = {}
    level = 0
    for style in sorted(votes, key=_prominence, reverse=True):
        level = levels[style] = votes[style].most_common(1)[0][0] if votes[style] else level + 1
    above = 0
    for region, style in headings:
        above = region.level = region.level or min(levels[_known(style, votes)], above + 1)


def _known(style: Style, styles: dict[Style, Counter[int]]) -> Style:
    return next((other for other in styles if other.matches(style)), style)


def _prominence(style: Style) -> tuple[float, bool, bool, bool]:
    return round(style.size * 2), style.capitals, style.bold, not style.italic


def _numbered_level(text: str, has_roman: bool, previous_letter: str) -> int | None:
    match = _NUMBER.match(text)
    if not match:
        return 1 if text.lower().startswith("appendix") else None
    if arabic := match["arabic"]:
        depth = len(re.findall(r"\d+|[A-Z]", arabic))
        return depth + 2 if has_roman and depth == 1 else depth
    if match["bracket"]:
        return 3
    follows_letter = len(match[0].strip()) == 2 and previous_letter == chr(ord(text[0]) - 1)
    return 1 if not has_roman or (match["roman"] and not follows_letter) else 2
