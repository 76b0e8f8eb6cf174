"""What is printed around and across the text: running heads, page numbers, line numbers, stamps and watermarks."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from kbc.document import Box, Kind

from ..page.runs import Run
from .blocks import Block
from .body import Body
from .captions import caption_start
from .grid import split_rows
from .rows import Row
from .sheets import Sheet

# Shares of the page's height.
MARGIN = 0.17
"""Where something repeated from page to page is a running head."""
OUTER_MARGIN = 0.075
"""Where a lone short line is one, repeated or not."""

# In ems of the body text.
SAME_PLACE = 0.6
SET_OFF = 0.9
"""The least blank between a running head and the text."""
WATERMARK_SIZE = 2.2

MOST_BANDS = 4
LEAST_LINE_NUMBERS = 4

_PAGE_NUMBER = re.compile(r"(?:page\s*)?[-–—]?\s*(?:\d{1,5}|[ivx]{1,5})\s*(?:(?:of|/)\s*\d+)?\s*[-–—]?", re.IGNORECASE)
_NOT_LETTERS = re.compile(r"[\W\d_]+")


def take_running_heads(sheets: Sequence[Sheet], body: Body) -> None:
    """Move the headers and footers of the level sheets into blocks."""
    level = [sheet for sheet in sheets if not sheet.angle]
    for kind in (Kind.PAGE_HEADER, Kind.PAGE_FOOTER):
        bands = {sheet: _outer_bands(sheet, kind) for sheet in level}
        places: dict[str, list[tuple[Sheet, float]]] = defaultdict(list)
        for sheet in level:
            for row in (row for band in bands[sheet] for row in band):
                places[_key(row)].append((sheet, _depth(row.box, sheet, kind)))
        for sheet in level:
            repeated = [_is_repeated(band, sheet, kind, places, body, len(level)) for band in bands[sheet]]
            for band in bands[sheet][: _count_running(bands[sheet], repeated, sheet, kind, body)]:
                sheet.blocks += [Block.of(kind, [row]) for row in sorted(sheet.take(band), key=lambda row: row.box.x0)]


def _depth(box: Box, sheet: Sheet, kind: Kind) -> float:
    """How far the inner side of a box is from the top or bottom edge."""
    return box.y1 if kind is Kind.PAGE_HEADER else sheet.ink.height - box.y0


def _outer_bands(sheet: Sheet, kind: Kind) -> list[list[Row]]:
    """The bands of lines in the top or bottom margin, from the edge inwards."""
    bands = split_rows([row for row in sheet.rows if not row.line.angle], gap=-1)
    bands = bands[:MOST_BANDS] if kind is Kind.PAGE_HEADER else bands[: -MOST_BANDS - 1 : -1]
    return [band for band in bands if _depth(_around(band), sheet, kind) < MARGIN * sheet.ink.height]


def _around(rows: Sequence[Row]) -> Box:
    return Box.around(row.box for row in rows)


def _key(row: Row) -> str:
    return "#" if _PAGE_NUMBER.fullmatch(row.text) else _NOT_LETTERS.sub("", row.text.lower())


def _is_repeated(
    band: list[Row], sheet: Sheet, kind: Kind, places: dict[str, list[tuple[Sheet, float]]], body: Body, pages: int
) -> bool:
    """Whether most of a band is also printed at this height on other pages."""
    least, width = (1 if pages < 7 else 2), 0.0
    for row in band:
        key, depth = _key(row), _depth(row.box, sheet, kind)
        others = {other for other, at in places[key] if other is not sheet and abs(at - depth) < SAME_PLACE * body.size}
        if key == "#" and len(band) <= 3 and len(others) >= max(least, pages // 3):
            return True
        if len(key) > 3 and len(others) >= least and not caption_start(row.line):
            width += row.box.width
    return 2 * width > sum(row.box.width for row in band)


def _count_running(bands: list[list[Row]], repeated: list[bool], sheet: Sheet, kind: Kind, body: Body) -> int:
    """How many of the outer bands are furniture. The innermost must be set off from the text."""
    count = 0
    for index, band in enumerate(bands):
        if not repeated[index] and not _looks_running(band, sheet, kind, body, outermost=index == 0):
            break
        box, depth = _around(band), _depth(_around(band), sheet, kind)
        inner = [row.box for row in sheet.rows if not row.line.angle and _depth(row.box, sheet, kind) > depth]
        blank = min((-box.overlap_y(other) for other in inner), default=sheet.ink.height)
        if blank > SET_OFF * body.size * (0.5 if repeated[index] and index == 0 else 1):
            count = index + 1
            if blank > 2 * SET_OFF * body.size and len(band) > 3:
                break
    # The repeated head of a long table has many cells to a band.
    return next((index for index, band in enumerate(bands[:count]) if len(band) > 4), count)


def _looks_running(band: list[Row], sheet: Sheet, kind: Kind, body: Body, outermost: bool) -> bool:
    if any(body.is_larger(row.size * 0.9) or caption_start(row.line) or row.has_relation for row in band):
        return False
    numbered = any(_PAGE_NUMBER.fullmatch(row.text) for row in band)
    if outermost and numbered and len(band) <= (3 if kind is Kind.PAGE_HEADER else 1):
        return True
    small = numbered or all(body.is_smaller(row.size) for row in band)
    return small and _depth(_around(band), sheet, kind) < OUTER_MARGIN * sheet.ink.height


def take_watermarks(sheet: Sheet, body: Body) -> None:
    """Move large writing that lies across the text into blocks."""
    large = [row for row in sheet.rows if row.size > WATERMARK_SIZE * body.size]
    marks = [
        row
        for row in large
        if row.line.angle % 90
        or sum(body.is_prose(other) and row.box.shared_area(other.box) > other.size**2 for other in sheet.rows) > 1
    ]
    sheet.blocks += [Block.of(Kind.OTHER, [row]) for row in sheet.take(marks)]


def take_line_numbers(sheet: Sheet, body: Body) -> None:
    """Move the numbers in the margins of a manuscript into one block a margin."""
    level = [row for row in sheet.rows if not row.line.angle]
    numbers = [(run, row) for row in level for run in {row.line.runs[0], row.line.runs[-1]} if _is_count(run)]
    while len(numbers) >= LEAST_LINE_NUMBERS:
        first = min(numbers, key=lambda number: number[0].box.x0)[0].box
        stack = sorted((n for n in numbers if n[0].box.x0 < first.x1 + 0.3 * body.size), key=lambda n: n[0].box.y0)
        numbers = [number for number in numbers if number not in stack]
        if _numbers_lines([run for run, _ in stack], level):
            sheet.take([row for _, row in stack])
            sheet.rows += [row.only(rest) for run, row in stack if (rest := [r for r in row.line.runs if r is not run])]
            sheet.blocks.append(Block.of(Kind.OTHER, [row.only([run]) for run, row in stack]))
            level = [row for row in sheet.rows if not row.line.angle]
            numbers = [(run, row) for run, row in numbers if row in level]


def _is_count(run: Run) -> bool:
    return len(run.text) < 6 and run.text.isdecimal()


def _numbers_lines(runs: list[Run], rows: list[Row]) -> bool:
    """Whether numbers count evenly down a strip that is otherwise blank, beside prose rather than a table or list."""
    steps = [int(lower.text) - int(upper.text) for upper, lower in pairwise(runs)]
    step = max((1, 5, 10), key=steps.count)
    if len(runs) < LEAST_LINE_NUMBERS or steps.count(step) < 0.75 * len(steps):
        return False
    strip, own = Box.around(run.box for run in runs), set(runs)
    others = [row for row in rows if not own.issuperset(row.line.runs)]
    intruders = [row for row in others if any(run not in own and strip.overlap_x(run.box) > 0 for run in row.line.runs)]
    beside = [row for row in others if row.box.overlap_y(strip) > 0]
    if any(row.box.overlap_y(strip) > 0 for row in intruders) and 2 * len(intruders) > len(runs):
        return False
    if len(intruders) > len(runs) or 3 * sum(row.is_prose for row in beside) < len(beside):
        return False
    # The entries of a numbered list are several lines apart, and unevenly.
    pitches = sorted(lower.box.y1 - upper.box.y1 for upper, lower in pairwise(runs))
    return step > 1 or pitches[len(pitches) // 2] < 3 * max(row.size for row in beside or rows)
