"""Assembles a document from its pages."""

import re
from collections.abc import Iterable

from kbc.document import Box, Document, Kind, Page, Region

from ..formulas import read_display
from ..page.ink import Ink
from ..page.lines import find_lines, join_lines
from ..prose import ProseReader
from ..tables import find_tables
from .grid import grid_cells, split_rows


def _words(line):
    return len(re.findall(r"\b[A-Za-z][a-z]{2,}\b", line.text))


def read_document(source: str, inks: Iterable[Ink]) -> Document:
    document = Document(source)
    blocks, all_lines, tables = [], [], []
    for ink in inks:
        document.pages.append(Page(ink.number, ink.width, ink.height))
        lines = find_lines(ink.glyphs)
        areas = find_tables(ink, lines)
        tables += [(ink, area) for area in areas]
        lines = [line for line in lines if not line.angle and not any(area.box.holds(line.box) for area in areas)]
        for cell in grid_cells(lines, 10, lambda line: _words(line) > 3):
            left, last = cell.box.x0, None
            for row in split_rows(cell.items, -2):
                line = join_lines(row)
                display = line.box.x0 > left + 20 and _words(line) < 4 and len(line.text) > 0
                if last and blocks[-1][1] == display and line.box.y0 - last.box.y1 < (9 if display else 6):
                    blocks[-1][2].append(line)
                else:
                    blocks.append((ink, display, [line]))
                last = line
    all_lines = [line for _, display, lines in blocks if not display for line in lines]
    reader = ProseReader(all_lines, [[g for line in lines for g in line.glyphs] for _, d, lines in blocks if d])
    for ink, display, lines in blocks:
        box = Box.around(line.box for line in lines)
        rules = [rule for rule in ink.rules if box.padded(2).holds(rule)]
        if display:
            for equation in read_display([g for line in lines for g in line.glyphs], rules):
                equation.page = ink.number
                document.regions.append(equation)
        else:
            document.regions.append(Region(Kind.BODY_TEXT, reader.read(lines, rules), ink.number, box))
    for ink, area in tables:
        table = area.read(lambda lines, ink=ink: reader.read(lines, ink.rules))
        table.page = ink.number
        document.regions.append(table)
    document.regions.sort(key=lambda region: region.page)
    return document
