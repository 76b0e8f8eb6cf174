"""Finds section headings and works out their levels."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from kbc.document import Kind, Region

from ..page.runs import Run
from .blocks import Block, ends_sentence
from .body import Body
from .paragraphs import SECTION_NUMBER
from .rows import Row, Style, is_word, style_of

MOST_ROWS = 4
MOST_WORDS = 28
RUN_IN_WORDS = 14
SET_OFF = 0.3
"""The room above a heading beyond the usual leading, in ems."""

RUN_IN_GAP = 0.9
"""The least blank after a run-in heading that has no other mark, in ems."""

_DASHES = ("–", "—")
_NUMBER = re.compile(
    r"(?:§\s?)?(?:(?P<arabic>\d{1,2}(?:\.\s?\d{1,2})*|[A-Z](?:\.?\d{1,2})(?:\.\d{1,2})*)(?:\s?[.|]|(?<=\.\d):)?"
    r"|(?P<roman>[IVX]{1,5})\.|(?P<letter>[A-Z])\.|(?P<bracket>\d{1,2})\))\s+(?=[^\W\d_]|[“\"(\[]|\d[A-Z-])"
)
REFERENCES = re.compile(
    r"references?(?:andnotes|cited)?|bibliography|literaturecited|workscited|notesandreferences|literatur"
)
_MAIN = re.compile(
    r"introduction|background|(?:materials?and)?methods?|methodology|results(?:anddiscussions?)?|discussion"
    r"|conclusions?|concludingremarks"
)
_OUTSIDE = re.compile(rf"abstract|acknowledge?ments?|appendi(?:x[a-z]?|ces)|nomenclature|{REFERENCES.pattern}")
_USUAL = re.compile(f"summary|notations?|{_MAIN.pattern}|{_OUTSIDE.pattern}")
_NO_HEADING = re.compile(
    r"(?:theorem|lemma|proof|corollary|proposition|definition|remark|example|assumption|algorithm|listing|step|case)\b\s?(?:[\dA-Z]?[\d.:(]|$)"
    r"|S\d+ (?:fig|table|file|text|data|movie|video|appendix)|orcid|key\s?words?\b|index terms|received\b|.*(?:@|https?:|www\.)|.*(?:\.\s?){4}",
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
    """A paragraph, or a heading and the paragraph that goes on in the same line."""
    if block.kind is not Kind.BODY_TEXT or not block.column:
        return [block]
    first = _part_at_dash(block.rows[0])
    end = _run_in_end(replace(block, rows=[first, *block.rows[1:]]), body)
    if not end:
        return [block]
    heading, rest = first.line.runs[:end], first.line.runs[end:]
    return [
        Block.of(
            Kind.SECTION_HEADER, [first.only(heading[:-1] if heading[-1].text in _DASHES else heading)], block.column
        ),
        Block.of(Kind.BODY_TEXT, [first.only(rest), *block.rows[1:]], block.column),
    ]


def _part_at_dash(row: Row) -> Row:
    """The row with a word such as "Results.—The" in three, as physics letters set their headings."""
    for index, run in enumerate(row.line.runs[:RUN_IN_WORDS] if ".—" in row.text else ()):
        if dash := next((i for i, glyph in enumerate(run.glyphs) if glyph.text == "—"), 0):
            parts = [
                Run.of(part)
                for part in (run.glyphs[:dash], run.glyphs[dash : dash + 1], run.glyphs[dash + 1 :])
                if part
            ]
            return row.only([*row.line.runs[:index], *parts, *row.line.runs[index + 1 :]])
    return row


def _run_in_end(block: Block, body: Body) -> int | None:
    """How many runs a run-in heading has. A bold term that a mere space parts from its text is not one."""
    first, runs = block.rows[0], block.rows[0].line.runs
    number = _NUMBER.match(first.text)
    start = len(number[0].split()) if number else 0
    emphasis = _emphasis(runs[start])
    stands_out = (
        emphasis.bold or (emphasis.italic and (number or ". — " in first.text)) or emphasis.family != body.style.family
    )
    if not stands_out or emphasis.monospace or _NO_HEADING.match(first.text) or first.size < 0.85 * body.size:
        return None
    words = [index for index in range(start, len(runs)) if is_word(runs[index], first.size)]
    plain = next((index for index in words if _emphasis(runs[index]) != emphasis), None)
    if not plain or words[0] == plain or plain - start > RUN_IN_WORDS or not runs[start].text[0].isupper():
        return None
    hangs = len(block.rows) > 1 and block.rows[1].box.x0 > first.box.x0 + first.size / 2
    numbered = number and (number["bracket"] or "." in (number["arabic"] or "") or _emphasis(runs[0]).bold)
    for end in range(max(index for index in words if index < plain) + 1, plain + 1):
        last = runs[end - 1]
        quad = runs[end].box.x0 - last.box.x1 > RUN_IN_GAP * first.size and not _is_loose(first)
        if numbered and (quad or last.text[-1] in ".:—–") and not (hangs and "." not in number[0].strip(". ")):
            return end
        if not number and not hangs and block.words > 12 and (quad or last.text in _DASHES):
            return end if name_of(runs[0].text) not in ("abstract", "summary") else None
    return None


def _is_loose(row: Row) -> bool:
    """Whether justification has stretched a row's spaces so far that a wide one says nothing."""
    gaps = sorted(right.box.x0 - left.box.x1 for left, right in pairwise(row.line.runs))
    return len(gaps) > 2 and gaps[len(gaps) // 2] > RUN_IN_GAP * row.size * 0.65


def _emphasis(run: Run) -> Style:
    return style_of(run.glyphs[len(run.glyphs) // 2].font, 0.0)


def _is_heading(block: Block, before: Block | None, after: Block | None, body: Body) -> bool:
    text, style = block.text, block.style
    if len(block.rows) > MOST_ROWS or len(text.split()) > MOST_WORDS or _NO_HEADING.match(text) or style.monospace:
        return False
    number = _NUMBER.match(text)
    if len(block.rows[0].parts) > 1 + bool(number or len(block.rows[0].parts[0].text) < 12):
        return False
    every = [row.style for row in block.rows if row.words]
    if not body.is_larger(style.size) and any(other.family != style.family for other in every):
        return False
    uniform = all(row.uniform and row.style[2:4] == style[2:4] for row in block.rows if row.words)
    strong = body.is_larger(style.size) or (uniform and style.bold and not body.style.bold)
    distinct = uniform and (style.italic != body.style.italic or style.capitals or style.family != body.style.family)
    set_off = _is_set_off(block, before, body)
    if _USUAL.fullmatch(name_of(text)) and not text[0].islower():
        return strong or distinct or (set_off and text[-1] != ".")
    if (
        not (block.words or SECTION_NUMBER.match(text))
        or style.size < 0.78 * body.size
        or text[-1] in ",;"
        or text[0].islower()
    ):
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
        and len(block.rows) <= 2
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
        if region.level is None and _OUTSIDE.fullmatch(name_of(region.text)):
            region.level = 1
            continue
        level = region.level or (1 if _MAIN.fullmatch(name_of(region.text)) else None)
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
