"""Tells display equations from the prose around them."""

import re
from collections.abc import Sequence

from kbc.document import Box

from ..page.runs import Line, Run
from .blocks import Column, ends_sentence
from .body import Body
from .paragraphs import is_item
from .rows import Row, is_word, make_row

# In ems.
LABEL_GAP = 0.7
"""The least blank between an equation and its number."""
FLUSH = 0.4
PARAGRAPH_INDENT = 2.6
"""The deepest that a paragraph's first line starts."""
CENTRED = 1.0
EXTRA_LEAD = 0.28
"""The room beyond the usual leading that sets a line off."""
CLINGING = 0.42
"""The widest blank between a formula and its limits, numerators or the words under its braces."""
BETWEEN_DISPLAYS = 1.45
"""A blank this high parts two displays."""

_LABEL = re.compile(
    r"[(\[]\s?(?:Eq\.?\s?)?(?:[A-Z]{1,2}[.-]?\s?)?\d{1,3}(?:\s?[.–-]\s?\d{1,3}){0,2}[.]?\s?[a-z]?[′'*]?\s?[)\]]|\([*∗†]+\)"
)
_LABEL_AT_END = re.compile(f"(?:{_LABEL.pattern})[.,]?$")
_LINKING = re.compile(
    r"(?:where|with|and|or|for|if|then|thus|hence|let|so|here|as|is|in|since|i\.e\.)[,:]?", re.IGNORECASE
)


def separate_displays(
    rows: Sequence[Row], column: Column, rules: Sequence[Box], body: Body
) -> list[tuple[bool, list[Row]]]:
    """A column's rows as stretches of text and whole displays, each with whether it is a display."""
    rows = _mend_tall_lines(list(rows), column, rules)
    shown: list[bool] = []
    for index, row in enumerate(rows):
        above = rows[index - 1] if index and not shown[-1] else None
        below = rows[index + 1] if index + 1 < len(rows) else None
        shown.append(_is_displayed(row, above, below, column, body))
    _spread(shown, rows, column, rules)

    stretches: list[tuple[bool, list[Row]]] = []
    for row, is_display in zip(rows, shown, strict=True):
        if (
            stretches
            and stretches[-1][0] == is_display
            and not (is_display and _stands_apart(row, stretches[-1][1], body))
        ):
            stretches[-1][1].append(row)
        else:
            stretches.append((is_display, [row]))
    return _drop_false(stretches)


def has_label(row: Row, column: Column) -> bool:
    """Whether a row ends or starts with an equation's number, set apart at the margin."""
    runs, em = row.line.runs, row.size
    if row.text[-1] in ")].," and row.box.x1 > column.right - max(3 * em, column.width / 5):
        for count in (1, 2, 3):
            if count <= len(runs) and _LABEL_AT_END.fullmatch("".join(run.text for run in runs[-count:])):
                if count == len(runs):
                    return True
                gap = runs[-count].box.x0 - runs[-count - 1].box.x1
                return gap > (LABEL_GAP if row.word_share < 0.4 else 2.5 * LABEL_GAP) * em
    if runs[0].text[0] == "(" and row.box.x0 < column.left + em and _LABEL.fullmatch(runs[0].text):
        return len(runs) == 1 or (runs[1].box.x0 - runs[0].box.x1 > 2 * LABEL_GAP * em and row.word_share < 0.3)
    return False


def _is_displayed(row: Row, above: Row | None, below: Row | None, column: Column, body: Body) -> bool:
    """Whether a row is, on its own evidence, part of a display. `above` is the row before it if that is text."""
    if row.style.monospace and row.words:
        return False
    if has_label(row, column) and (row.has_relation or row.word_share < 0.5):
        return len(row.line.runs) > 1 or not _wraps(row, above, column, body)
    if not row.mathematical or (
        is_item(row) and row.box.x0 < column.left + 2 * PARAGRAPH_INDENT * row.size and row.text[0] not in "-–−∗*·"
    ):
        return False
    if _wraps(row, above, column, body):
        return False
    em, indent = row.size, row.box.x0 - column.left
    centred = column.off_centre(row.box) < CENTRED * em and indent > FLUSH * em
    leads_on = below is not None and below.is_prose and _wraps(below, row, column, body) and not centred
    if row.word_share >= 0.5:
        set_off = all(other is None or _is_set_off(row, other, body) for other in (above, below))
        return row.has_relation and indent > PARAGRAPH_INDENT * em and set_off and (centred or not row.is_prose)
    if indent > PARAGRAPH_INDENT * em:
        return not (leads_on and row.words > 1) and not (row.words > 2 and not centred and not row.has_relation)
    if _starts_with_word(row) and not (centred and row.words < 2):
        return False
    if centred and column.right - row.box.x1 > FLUSH * em:
        return True
    return not leads_on and row.words < 2 and (row.word_share < 0.25 or row.has_relation)


def _starts_with_word(row: Row) -> bool:
    """Whether a row starts as prose does, rather than with the name of a quantity."""
    runs = row.line.runs
    if _LINKING.fullmatch(runs[0].text):
        return True
    return is_word(runs[0], row.size) and not (len(runs) > 1 and runs[1].text[0] in "=≈(")


def _wraps(row: Row, above: Row | None, column: Column, body: Body) -> bool:
    """Whether a row is the next line of the paragraph above it."""
    if above is None or _is_set_off(row, above, body):
        return False
    em = above.size
    aligned = -PARAGRAPH_INDENT * em < row.box.x0 - above.box.x0 < FLUSH * em or (
        is_item(above) and any(abs(row.box.x0 - run.box.x0) < FLUSH * em for run in above.line.runs[1:2])
    )
    return aligned and column.right - above.box.x1 < max(row.line.runs[0].box.width + em, column.width / 8)


def _is_set_off(row: Row, other: Row, body: Body) -> bool:
    em = max(row.size, other.size)
    extra = abs(row.baseline - other.baseline) - body.leading * em
    return extra > EXTRA_LEAD * em and -row.box.overlap_y(other.box) > (body.leading - 1 + EXTRA_LEAD / 2) * em


def _clings(row: Row, other: Row, rules: Sequence[Box]) -> bool:
    """Whether two rows touch, or face each other across a fraction bar."""
    em, gap = max(row.size, other.size), -row.box.overlap_y(other.box)
    if gap < 0 or (gap < CLINGING * em and abs(row.baseline - other.baseline) < em):
        return True
    top, bottom = min(row.box.y1, other.box.y1), max(row.box.y0, other.box.y0)
    return gap < 2 * CLINGING * em and any(top < r.centre_y < bottom and r.overlap_x(row.box) > 0 for r in rules)


def _mend_tall_lines(rows: list[Row], column: Column, rules: Sequence[Box]) -> list[Row]:
    """Give a line of prose the pieces of its tall formulas, which were left as rows of their own."""
    hosts = [
        row
        for row in rows
        if row.words > 1 and row.box.x0 < column.left + PARAGRAPH_INDENT * row.size and not has_label(row, column)
    ]
    pieces: dict[Row, list[Row]] = {}
    for row in rows:
        if row.words < 2 and row.box.width < 0.8 * column.width:
            near = [
                host for host in hosts if host.box.overlap_y(row.box) > 0.1 * row.size and not _is_over_words(row, host)
            ]
            if near and not has_label(row, column):
                pieces.setdefault(max(near, key=lambda host: host.box.overlap_y(row.box)), []).append(row)
    absorbed = {piece for group in pieces.values() for piece in group}
    return [_with_pieces(row, pieces[row]) if row in pieces else row for row in rows if row not in absorbed]


def _is_over_words(row: Row, host: Row) -> bool:
    words = [run.box for run in host.line.runs if is_word(run, host.size)]
    return any(word.overlap_x(run.box) > host.size / 2 for run in row.line.runs for word in words)


def _with_pieces(host: Row, pieces: list[Row]) -> Row:
    runs: list[Run] = []
    for run in sorted((run for row in (host, *pieces) for run in row.line.runs), key=lambda run: run.box.x0):
        if runs and run.box.x0 < runs[-1].box.x1:
            run = Run.of(sorted([*runs.pop().glyphs, *run.glyphs], key=lambda glyph: glyph.x))
        runs.append(run)
    return make_row([Line(runs, Box.around(run.box for run in runs), host.baseline, host.size)])


def _spread(shown: list[bool], rows: Sequence[Row], column: Column, rules: Sequence[Box]) -> None:
    """Extend each display over the rows that cling to it: limits, numerators, the conditions of cases."""
    order = list(range(len(rows)))
    for indices in (order, order[::-1], order):
        for before, index in zip(indices, indices[1:], strict=False):
            row = rows[index]
            if shown[before] and not shown[index] and _may_belong(row, column):
                near = [rows[i] for i in range(max(index - 3, 0), min(index + 4, len(rows))) if shown[i]]
                shown[index] = any(_clings(row, other, rules) or _follows_closely(row, other, column) for other in near)


def _may_belong(row: Row, column: Column) -> bool:
    indent = (row.box.x0 - column.left) / row.size
    if indent > PARAGRAPH_INDENT:
        return True
    return (
        not row.is_prose
        and not _starts_with_word(row)
        or (
            indent > FLUSH
            and not _LINKING.fullmatch(row.line.runs[0].text)
            and not row.is_prose
            and not ends_sentence(row.text)
        )
    )


def _follows_closely(row: Row, other: Row, column: Column) -> bool:
    """Whether a row with few words is the next line of a display, such as a row of a matrix or a case."""
    close = -row.box.overlap_y(other.box) < 2 * CLINGING * other.size
    deep = row.box.x0 - column.left > 2 * PARAGRAPH_INDENT * other.size
    return close and (row.words == 0 or (deep and (not row.is_prose or row.mathematical or row.size < other.size)))


def _stands_apart(row: Row, display: list[Row], body: Body) -> bool:
    return row.box.y0 - max(other.box.y1 for other in display) > (BETWEEN_DISPLAYS + body.leading - 1.2) * body.size


def _drop_false(stretches: list[tuple[bool, list[Row]]]) -> list[tuple[bool, list[Row]]]:
    """Return to the text what has too little mathematics to be an equation, such as a stray number or mark."""
    kept: list[tuple[bool, list[Row]]] = []
    for is_display, rows in stretches:
        is_display = is_display and any(row.mathematical for row in rows) and sum(len(row.text) for row in rows) > 2
        if kept and not is_display and not kept[-1][0]:
            kept[-1][1].extend(rows)
        else:
            kept.append((is_display, rows))
    return kept
