"""Finds the areas that rules or shading mark out as tables."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby, pairwise
from statistics import median

from kbc.document import Box

from .columns import find_borders
from .phrases import Band, Phrase, box_of, em_of, find_bands
from .rules import Ruling
from .wording import is_caption, is_note, is_symbol_heading

_SHORTEST_RULE = 4.0  # ems
_SAME_END = 0.8  # ems between the ends of rules of one table
_WIDEST_BLANK = 4.0  # ems of white space inside a table
_DOUBLE_RULE = 1.1  # ems between the strokes of a double rule
_ROW_REACH = 2.0  # ems from a table's outer rule to a row beyond it
_TOUCH = 0.4  # ems between rules that meet
_FULL_LINE = 0.85  # of the width
_COLUMN_LINES = 4  # of prose, in each column of a page
_HEADING = 1.25  # times the size of a table's text
_TALLEST_TITLE = 5.0  # ems between the rules around a section's title
_TITLE_MARGIN = 1.3  # ems between a section's title and its rules


class Content(Enum):
    """What lies between two rules."""

    ROWS = auto()
    TITLE = auto()
    """A short text or nothing, which is part of a table only beside rows."""
    OTHER = auto()


@dataclass(slots=True)
class Slab:
    box: Box
    bands: list[Band]
    content: Content
    framed: bool
    divided: bool
    """Whether an upright rule stands between two of its texts."""


def ruled_areas(phrases: Sequence[Phrase], ruling: Ruling, em: float) -> Iterator[Box]:
    """Stacks of rules of one width with rows of text between them, the widest first."""
    long = [rule for rule in ruling.level if rule.width >= _SHORTEST_RULE * em]
    for stack in _stacks([*long, *_frame_ends(ruling, em)], em):
        slabs = [_slab(upper, lower, phrases, ruling, em) for upper, lower in pairwise(stack)]
        _part_at_headings(slabs)
        for is_other, group in groupby(slabs, key=lambda slab: slab.content is Content.OTHER):
            if not is_other and (kept := _trimmed(list(group))):
                yield Box.around(slab.box for slab in kept)


def outer_rows(box: Box, inside: list[Phrase], above: list[Band], below: list[Band], ruling: Ruling) -> list[Phrase]:
    """Rows beyond the outer rules, from the lines nearest first: a head above them, or a body that no rule closes."""
    em = em_of(inside)
    borders = find_borders(find_bands(inside), ruling.within(box), em)
    found: list[Phrase] = []
    for side, edge in ((above, box.y0), (below, box.y1)):
        for band in side:
            text, y = box_of(band), band[0].middle
            if abs(y - edge) > _ROW_REACH * em or text.x0 < box.x0 - em or text.x1 > box.x1 + em:
                break
            short = [r for r in ruling.level_between(y, edge) if r.x0 > box.x0 + em and r.overlap_x(text) > 0]
            if not _is_outer_row(band, borders, side is above, bool(short)):
                break
            found += band
            edge = y
    return found


def _is_outer_row(band: Band, borders: list[float], above: bool, underlined: bool) -> bool:
    if is_caption(band) or is_note(band) or not borders:
        return False
    crossing = [phrase for phrase in band if any(phrase.box.x0 < x < phrase.box.x1 for x in borders)]
    if any(phrase.prose or phrase.text[0].islower() for phrase in crossing):
        return False
    if underlined:
        return True
    columns = {bisect(borders, phrase.box.centre_x) for phrase in band}
    return len(columns) == len(band) > 1 and len(crossing) < (len(band) if above else 1)


def _frame_ends(ruling: Ruling, em: float) -> Iterator[Box]:
    """The top and bottom of each net of rules, which need not be drawn or may lack a corner."""
    nets: list[list[Box]] = []
    for upright in ruling.upright:
        reach = upright.padded(_TOUCH * em)
        if met := [r for r in ruling.level if r.x0 <= reach.x1 and reach.x0 <= r.x1 and reach.y0 <= r.y0 <= reach.y1]:
            joined = [net for net in nets if not set(met).isdisjoint(net)]
            nets = [net for net in nets if net not in joined]
            nets.append(list({upright, *met, *(rule for net in joined for rule in net)}))
    for x0, y0, x1, y1 in map(Box.around, nets):
        if x1 - x0 >= _SHORTEST_RULE * em:
            yield from (Box(x0, y0, x1, y0), Box(x0, y1, x1, y1))


def _stacks(rules: list[Box], em: float) -> list[list[Box]]:
    stacks: list[list[Box]] = []
    for rule in sorted(rules, key=lambda rule: -rule.width):
        for stack in stacks:
            if max(abs(rule.x0 - stack[0].x0), abs(rule.x1 - stack[0].x1)) <= _SAME_END * em:
                stack.append(rule)
                break
        else:
            stacks.append([rule])
    return [sorted(stack, key=lambda rule: rule.centre_y) for stack in stacks]


def _slab(upper: Box, lower: Box, phrases: Sequence[Phrase], ruling: Ruling, em: float) -> Slab:
    box = Box(min(upper.x0, lower.x0), upper.centre_y, max(upper.x1, lower.x1), lower.centre_y)
    inside = [p for p in phrases if box.y0 < p.middle < box.y1 and p.box.x0 < box.x1 and box.x0 < p.box.x1]
    ruling = ruling.within(box.padded(_TOUCH * em))
    walled = any(rule.overlap_y(box) > 0.8 * box.height for rule in ruling.upright)
    bands = find_bands(inside)
    walls = Ruling(upright=[rule for rule in ruling.upright if rule.overlap_y(box) > 0.4 * box.height])
    divided = any(walls.parts_columns(a.box.x1, b.box.x0, a.middle) for band in bands for a, b in pairwise(band))
    if not inside:
        content = Content.TITLE if walled or box.height < _DOUBLE_RULE * em else Content.OTHER
    elif any(p.box.x0 < box.x0 - 2 * em or p.box.x1 > box.x1 + 2 * em for p in inside if p.prose) or any(
        map(is_caption, bands)
    ):
        content = Content.OTHER
    else:
        content = Content.ROWS if walled and divided else _content(bands, box, ruling, walled)
    framed = all(ruling.parts_columns(x - em, x + em, box.centre_y) for x in (box.x0, box.x1))
    return Slab(box, bands, content, framed, divided)


def _part_at_headings(slabs: list[Slab]) -> None:
    """A heading in large type, or one between two frames, starts a new table unless data follow it at once."""
    filled = [slab for slab in slabs if slab.bands]
    if not filled:
        return
    em = em_of(phrase for slab in filled for band in slab.bands for phrase in band)
    for before, slab, after in zip([None, *filled], filled, [*filled[1:], None], strict=False):
        data_follow = after is not None and _holds_data(after)
        if before and before.content is Content.ROWS and data_follow:
            if _is_lone_line(slab, em):
                slab.content = Content.TITLE
            continue
        if slab.divided:
            continue
        large = any(band[0].size > _HEADING * em and len(band[0].text) > 3 for band in slab.bands)
        unframed = slab.content is Content.TITLE and before and before.framed and not slab.framed
        if large or unframed:
            slab.content = Content.OTHER


def _holds_data(slab: Slab) -> bool:
    """One number may belong to a wrapped header, unless upright rules give it a cell of its own on the first line."""
    first = [phrase for phrase in slab.bands[0][1:] if phrase.numeric]
    return bool(first and slab.divided) or sum(phrase.numeric for band in slab.bands[:2] for phrase in band[1:]) > 1


def _is_lone_line(slab: Slab, em: float) -> bool:
    first, *others = (phrase for band in slab.bands for phrase in band)
    if others or first.prose or first.text.endswith(".") or is_caption([first]) or is_note([first]):
        return False
    return slab.box.height < _TALLEST_TITLE * em


def _content(bands: list[Band], box: Box, ruling: Ruling, walled: bool) -> Content:
    phrases = [phrase for band in bands for phrase in band]
    em = em_of(phrases)
    text = box_of(phrases)
    margin = max(text.y0 - box.y0, box.y1 - text.y1) / em
    if len(bands) > 2 and len(bands[0]) == 1 and is_symbol_heading(bands[0][0]):
        return Content.OTHER  # A framed list of symbols may have two columns; alignment finds them better.
    if margin > _WIDEST_BLANK or (len(bands[0]) == 1 and is_note(bands[0])):
        return Content.OTHER
    if all(len(band) == 1 for band in bands):
        return Content.TITLE if _is_title(bands, margin, walled) else Content.OTHER
    if _has_paragraph(bands, box) or _has_blank(bands, em):
        return Content.OTHER
    if find_borders(bands, ruling, em) or (
        len(bands) <= 3 and ruling.level_between(bands[0][0].baseline, text.y1 - em)
    ):
        return Content.ROWS
    return Content.TITLE if _is_title(bands, margin, walled) else Content.OTHER


def _is_title(bands: list[Band], margin: float, walled: bool) -> bool:
    if walled:
        return len(bands) <= 6
    widest = _TITLE_MARGIN * (1.5 if bands[0][0].bold else 1)
    return len(bands) <= 2 and margin < widest and not bands[-1][-1].text.endswith(".")


def _has_blank(bands: list[Band], em: float) -> bool:
    drops = [lower[0].baseline - upper[0].baseline for upper, lower in pairwise(bands)]
    return bool(drops) and max(drops) > max(_WIDEST_BLANK * em, 2 * median(drops))


def _has_paragraph(bands: list[Band], box: Box) -> bool:
    """Whether lines of prose run across the whole width, or fill both columns of a page."""
    prose = [[phrase for phrase in band if phrase.prose] for band in bands]
    across = [_runs_across(band, box) for band in bands]
    halves = [phrase for band in prose for phrase in band if _FULL_LINE < 2 * phrase.box.width / box.width < 1]
    left = sum(phrase.box.centre_x < box.centre_x for phrase in halves)
    mostly = sum(across) >= sum(len(band) > 1 for band in bands)
    return mostly or any(a and b for a, b in pairwise(across)) or min(left, len(halves) - left) >= _COLUMN_LINES


def _runs_across(band: Band, box: Box) -> bool:
    """Whether a line of words fills the width. Justification may leave wide gaps after its sentences."""
    words = sum(len(phrase.runs) for phrase in band)
    if words > 3 and all(len(phrase.runs) > 1 and phrase.text.endswith(".") for phrase in band[:-1]):
        return box_of(band).width > _FULL_LINE * box.width
    return any(len(phrase.runs) > 3 and phrase.box.width > _FULL_LINE * box.width for phrase in band)


def _trimmed(slabs: list[Slab]) -> list[Slab]:
    """Without the blanks, titles and notes that share a frame with the table."""
    if not any(slab.content is Content.ROWS for slab in slabs):
        return []
    while _is_extra(slabs[0]):
        slabs = slabs[1:]
    while _is_extra(slabs[-1]):
        slabs = slabs[:-1]
    return slabs


def _is_extra(slab: Slab) -> bool:
    if slab.content is Content.ROWS:
        return False
    return not slab.bands or is_note(slab.bands[0]) or any(phrase.prose for band in slab.bands for phrase in band)
