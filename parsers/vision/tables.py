"""Reads a picture of a table: OCR's words and the rules in the pixels go to the logic that a PDF's tables use."""

from collections.abc import Sequence

from kbc.document import Box, Kind, Region

from ..layout.captions import caption_start
from ..layout.rows import join_rows, make_row
from ..page.lines import find_lines
from ..page.runs import Line
from ..prose import ProseReader
from ..scan.glyphs import make_ink
from ..scan.page import Scan
from ..tables import table_in
from .cells import read_cells
from .masks import outline
from .ruling import find_rules
from .view import View, scaled


def read_table(scan: Scan, *, table_mask: bool = True, column_mask: bool = False) -> list[Region]:
    """The table in a picture, with any caption and notes, in points. Geometry does the work of a mask that is off."""
    view = View.of(scan.grey, scan.em)
    unit, seen = view.em / scan.scale, outline(view, view.box)
    rules, page = [scaled(rule, unit) for rule in find_rules(view)], scaled(view.box, unit)
    rules += read_cells(scan, page, rules)
    ink = make_ink(scan)
    ink.rules, lines = rules, find_lines(ink.glyphs)
    box = scaled(seen.box, unit) if table_mask else page
    reader = ProseReader(lines, [])
    table = table_in(box, ink, lines, [x * unit for x in seen.borders] if column_mask else None).read(reader.read)
    above = _text([line for line in lines if line.box.centre_y < box.y0], Kind.TABLE_CAPTION, reader)
    below = _text([line for line in lines if line.box.centre_y > box.y1], Kind.TABLE_NOTE, reader)
    captions = [region for region in (*above, *below) if region.kind is Kind.TABLE_CAPTION]
    if captions:
        table.caption = next((caption for caption in captions if caption.label), captions[0])
        table.label = table.caption.label
    return [*above, table, *below] if table.cells else [*above, *below]


def _text(lines: Sequence[Line], kind: Kind, reader: ProseReader) -> list[Region]:
    rows = join_rows([make_row([line]) for line in lines])
    if not rows:
        return []
    start, box = caption_start(rows[0].line), Box.around(row.box for row in rows)
    content = reader.read([row.line for row in rows], [])
    return [Region(Kind.TABLE_CAPTION if start else kind, content, box=box, label=start.label if start else None)]
