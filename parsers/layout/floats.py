"""Tables and figures, each with its caption and the text inside it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from kbc.document import Box, Kind

from ..tables import find_tables, table_in
from .blocks import Block
from .body import Body
from .captions import find_captions, may_head_table
from .grid import split_rows
from .pictures import Picture, find_pictures
from .rows import Row, same_size
from .sheets import Sheet

# In ems of the body text.
TABLE_REACH = 6.0
"""The furthest that a table is from its caption."""
UNUSUAL_SIDE = 1.0
"""Added to the distance of a caption that is under a table."""
FIGURE_SIDES = {"below": 0.0, "beside": 12.0, "askew": 25.0, "above": 40.0}
"""Added to the distance from a picture to a caption, by where the caption stands."""
ABOVE_REACH = 5.0
LABEL_REACH = 1.6
"""How far outside a picture its tick labels and titles stand."""
BLOCK_GAP = 2.2
"""The widest blank inside the stretch that a caption with no picture or table is given."""
LOGO_SIDE = 8.0

HEAD = 0.13
"""The share of the page's height that its head takes."""


def take_floats(sheet: Sheet, body: Body, others: Sequence[Block]) -> list[Block]:
    """Take the tables, figures and captions off a sheet, keeping clear of the other floats."""
    tables = _find_tables(sheet, others)
    captions = find_captions([row for row in sheet.rows if not _deep_in(row, tables)], sheet.ink.rules, body)
    in_captions = {part for caption in captions for row in caption.rows for part in row.parts}
    sheet.take([row for row in sheet.rows if row.line in in_captions])
    _tie_tables(tables, [caption for caption in captions if may_head_table(caption)], sheet.rows, body)

    taken = [
        block.box.padded(1) for block in (*captions, *tables, *others) if block.kind is not Kind.TABLE or block.caption
    ]
    pictures = find_pictures(sheet.ink, [*sheet.rows, *(row for c in captions for row in c.rows)], taken, body)
    pictures = [
        p
        for p in pictures
        if not any(table.box.shared_area(p.box) > 0.7 * p.box.area and not p.shapes > 20 for table in tables)
    ]
    free = [caption for caption in captions if not any(table.caption is caption for table in tables)]
    walls = [row.box for row in sheet.rows if _is_wall(row, pictures, body)] + taken
    figures = _tie_pictures(pictures, free, walls, body.size)
    # A grid found in a drawing is no table.
    drawn = [p.box for p in pictures if p.shapes and any(f.caption and f.box.holds(p.box) for f in figures)]
    tables = [table for table in tables if table.caption or not any(box.holds(table.box) for box in drawn)]
    figures = [f for f in figures if f.caption or not _is_decoration(f.box, sheet, tables, body)]
    for table in tables:
        table.rows = sheet.take([row for row in sheet.rows if table.box.holds(row.box)])
    for figure in figures:
        _take_labels(figure, sheet, body)
    for caption in free:
        if not any(figure.caption is caption for figure in figures):
            figures += _adjoining(caption, sheet, tables, [*figures, *captions], body)
    for block in figures:
        if block.kind is Kind.TABLE and block.rows:
            block.area = table_in(block.box.padded(1), sheet.ink, block.lines)
    return [*tables, *figures, *captions]


def _find_tables(sheet: Sheet, others: Sequence[Block]) -> list[Block]:
    ink = sheet.ink
    set_aside = {glyph for block in (*sheet.blocks, *others) for line in block.lines for glyph in line.glyphs}
    glyphs = [glyph for glyph in ink.glyphs if glyph not in set_aside]
    rules = [rule for rule in ink.rules if not any(block.box.holds(rule) for block in others)]
    areas = find_tables(replace(ink, glyphs=glyphs, rules=rules), [row.line for row in sheet.rows])
    return [Block(Kind.TABLE, area.box, area=area) for area in areas]


def _is_decoration(box: Box, sheet: Sheet, tables: Sequence[Block], body: Body) -> bool:
    """Whether a picture with no caption is a logo, or a watermark behind text or a table."""
    if any(table.box.shared_area(box) > min(box.area, table.box.area) / 2 for table in tables):
        return True
    if sum(body.is_prose(row) and box.holds(row.box) for row in sheet.rows) > 1:
        return True
    emblem = box.y1 < 2 * HEAD * sheet.ink.height or max(box.width, box.height) < LOGO_SIDE * body.size
    return (sheet.ink.number == 1 and emblem) or box.y1 < HEAD * sheet.ink.height


def _deep_in(row: Row, tables: Sequence[Block]) -> bool:
    """Whether a line is in a table and not at its top, where the frame may hold the caption too."""
    return any(table.box.holds(row.box) and row.box.y0 > table.box.y0 + 2 * row.size for table in tables)


def _tie(block: Block, caption: Block) -> Block:
    block.caption, block.label = caption, caption.label
    return block


def _tie_tables(tables: list[Block], captions: list[Block], rows: Sequence[Row], body: Body) -> None:
    """Pair tables with captions, the closest first."""
    prose = [row.box for row in rows if body.is_prose(row) and not any(table.box.holds(row.box) for table in tables)]
    pairs = []
    for table in tables:
        for caption in captions:
            across, down = -table.box.overlap_x(caption.box), -table.box.overlap_y(caption.box)
            if across < 0:
                distance = down + UNUSUAL_SIDE * body.size * (caption.box.y0 > table.box.y0)
            elif down < 0:
                distance = across / 4 + TABLE_REACH * body.size / 2
            else:
                distance = down + across / 4 + UNUSUAL_SIDE * body.size
            if distance < TABLE_REACH * body.size and _count_between(table.box, caption.box, prose) < 2:
                pairs.append((distance, table, caption))
    for _, table, caption in sorted(pairs, key=lambda pair: pair[0]):
        if table.caption is None and not any(other.caption is caption for other in tables):
            caption.kind = Kind.TABLE_CAPTION
            _tie(table, caption)


def _count_between(first: Box, second: Box, walls: Sequence[Box]) -> int:
    """How many walls stand in the stretch between two boxes."""
    if first.overlap_y(second) > 0:
        between = Box(
            min(first.x1, second.x1), max(first.y0, second.y0), max(first.x0, second.x0), min(first.y1, second.y1)
        )
        return sum(between.holds(wall) for wall in walls)
    top, bottom = min(first.y1, second.y1), max(first.y0, second.y0)
    across = first if first.overlap_x(second) > 0 else Box.around([first, second])
    return sum(top < wall.centre_y < bottom and wall.overlap_x(across) > 0 for wall in walls)


def _is_wall(row: Row, pictures: Sequence[Picture], body: Body) -> bool:
    """Whether a line is of the running text, which no figure reaches across."""
    if not body.is_prose(row) or row.text[:1] == "(" and row.text[2:3] == ")":
        return False
    return row.style.family == body.style.family and not any(picture.box.holds(row.box) for picture in pictures)


def _tie_pictures(pictures: list[Picture], captions: list[Block], walls: list[Box], em: float) -> list[Block]:
    """One figure for each caption that pictures are nearest to, and one for each large picture left over."""
    panels: dict[Block, list[Box]] = {}
    figures = []
    distances = {(p, c): _distance(p.box, c, walls, em) for p in pictures for c in captions}
    for picture in sorted(pictures, key=lambda p: min((distances[p, c] for c in captions), default=0)):
        reachable = sorted(
            (c for c in captions if distances[picture, c] < math.inf), key=lambda c: distances[picture, c]
        )
        caption = next((c for c in reachable if _fits(picture.box, panels.get(c, []), walls)), None)
        if caption:
            panels.setdefault(caption, []).append(picture.box)
        elif picture.stands_alone(em):
            figures.append(Block(Kind.FIGURE, picture.box))
    for caption, boxes in panels.items():
        kind = Kind.FIGURE if caption.kind is Kind.FIGURE_CAPTION else Kind.TABLE
        figures.append(_tie(Block(kind, Box.around(boxes)), caption))
    return figures


def _fits(panel: Box, panels: list[Box], walls: list[Box]) -> bool:
    """Whether a figure can take one more panel without closing over text."""
    whole = Box.around([panel, *panels])
    return not panels or not any(whole.holds(w) and not any(box.holds(w) for box in (panel, *panels)) for w in walls)


def _distance(picture: Box, caption: Block, walls: list[Box], em: float) -> float:
    across, down = -picture.overlap_x(caption.box), -picture.overlap_y(caption.box)
    if _count_between(picture, caption.box, walls):
        return math.inf
    is_under = caption.box.centre_y > picture.centre_y
    if caption.kind is Kind.TABLE_CAPTION:
        return down + UNUSUAL_SIDE * em if across < 0 and down < TABLE_REACH * em else math.inf
    if across < 0 and is_under:
        return down + FIGURE_SIDES["below"] * em
    if down < 0:
        return across + FIGURE_SIDES["beside"] * em
    if is_under:
        return down + across + FIGURE_SIDES["askew"] * em
    return down + FIGURE_SIDES["above"] * em if across < 0 and down < ABOVE_REACH * em else math.inf


def _take_labels(figure: Block, sheet: Sheet, body: Body) -> None:
    """Give a figure the text in it, around it, and between it and its caption."""
    while True:
        inside = figure.box
        if figure.caption and figure.caption.box.y0 > inside.y1:
            inside = Box.around([inside, figure.caption.box])._replace(y1=figure.caption.box.y0)
        labels = [
            row
            for row in sheet.rows
            if figure.box.holds(row.box)
            or (inside.holds(row.box) and not body.is_prose(row))
            or _is_label(row, figure, body)
        ]
        if not labels:
            break
        figure.rows += sheet.take(labels)
        figure.box = Box.around([figure.box, *(row.box for row in labels)])
    figure.rows = [row for band in split_rows(figure.rows) for row in sorted(band, key=lambda row: row.box.x0)]


def _is_label(row: Row, figure: Block, body: Body) -> bool:
    gap = -min(row.box.overlap_x(figure.box), row.box.overlap_y(figure.box))
    if gap > LABEL_REACH * body.size or figure.caption is None:
        return False
    caption = figure.caption.box
    if caption.y0 > figure.box.centre_y and row.box.y0 > caption.y0 and row.box.overlap_x(caption) > 0:
        return False
    if row.line.angle:
        return True
    if row.is_prose and (row.style.family == body.style.family or row.box.width > figure.box.width):
        return False
    if body.is_smaller(row.size):
        return True
    at_margin = any(
        abs(row.box.x0 - c.left) < body.size / 2 or abs(row.box.x1 - c.right) < body.size / 2 for c in body.columns
    )
    return not at_margin and (
        row.style.family != body.style.family
        and not row.mathematical
        or gap < body.size * (0.9 if len(row.text) < 8 else 0.5)
    )


def _adjoining(caption: Block, sheet: Sheet, tables: list[Block], others: list[Block], body: Body) -> list[Block]:
    """What a caption with no picture or table describes: the stretch on one side of it that is not running text."""
    is_figure = caption.kind is Kind.FIGURE_CAPTION
    spare = [table for table in tables if table.caption is None and table.box.overlap_x(caption.box) > 0]
    nearest = max(spare, key=lambda table: table.box.overlap_y(caption.box), default=None)
    if is_figure and nearest and -nearest.box.overlap_y(caption.box) < BLOCK_GAP * body.size:
        return [_tie(Block(Kind.FIGURE, nearest.box), caption)]  # The table stays too, so that its cells are kept.
    walls = [block.box for block in (*tables, *others) if block is not caption]
    kind = Kind.FIGURE if is_figure else Kind.TABLE
    for upwards in (is_figure, not is_figure):
        if box := _stretch(caption.box, upwards, sheet, walls, body):
            return [_tie(Block(kind, box, sheet.take([row for row in sheet.rows if box.holds(row.box)])), caption)]
    # A figure that is part of a scan, or is on another page, has only its caption to show where it is.
    if _is_plainly_caption(caption, body):
        return [_tie(Block(kind, _blank_above(caption.box, sheet, walls)), caption)]
    caption.kind, caption.label = Kind.BODY_TEXT, None
    return []


def _is_plainly_caption(caption: Block, body: Body) -> bool:
    return not same_size(caption.size, body.size) or len(caption.rows) < 4 or caption.rows[0].line.glyphs[0].font.bold


def _stretch(caption: Box, upwards: bool, sheet: Sheet, walls: list[Box], body: Body) -> Box | None:
    holding = [c for c in body.columns if c.left - body.size < caption.x0 and caption.x1 < c.right + body.size]
    span = caption if caption.width > sheet.ink.width / 3 else Box(0, 0, sheet.ink.width, 0)
    if holding:
        span = Box(holding[0].left, 0, holding[0].right, 0)
    things = [(row.box, _is_wall(row, (), body) and row.box.width > 0.7 * span.width) for row in sheet.rows]
    things += [(rule, False) for rule in sheet.ink.rules] + [(wall, True) for wall in walls]
    side = [
        (box, wall)
        for box, wall in things
        if box.overlap_x(span) > 0 and (box.centre_y < caption.y0 if upwards else box.centre_y > caption.y1)
    ]
    found: Box | None = None
    for box, is_wall in sorted(side, key=lambda thing: -thing[0].overlap_y(caption)):
        if is_wall or -box.overlap_y(found or caption) > BLOCK_GAP * body.size:
            break
        found = Box.around([found or box, box])
    return found if found and found.height > 1.5 * body.size else None


def _blank_above(caption: Box, sheet: Sheet, walls: list[Box]) -> Box:
    boxes = [*walls, *(row.box for row in sheet.rows), *(block.box for block in sheet.blocks)]
    top = max((box.y1 for box in boxes if box.y1 <= caption.y0 and box.overlap_x(caption) > 0), default=0.0)
    return Box(caption.x0, top, caption.x1, caption.y0)
