"""Brackets and root signs that equation editors draw as paths, since no glyph has the height they need."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from kbc.document import Box

from ...page.ink import Glyph, Graphic, Ink

Point = tuple[float, float]

LOWEST, HIGHEST = 4.0, 120.0  # points
MOST_SKETCHES = 400  # a page with more small curves has a drawing, or all its text as outlines
NEIGHBOUR = 0.7  # ems from a sign to the nearest glyph
TIP = 0.2  # points from the end of a bracket, within its serif
TOP_EDGE = 1.0  # points: the thickness of a root's bar, at most


class Sketch(NamedTuple):
    """A small path that is not made of level and upright lines."""

    graphic: Graphic
    points: Sequence[Point]
    filled: bool


def add_drawn_signs(ink: Ink, sketches: Sequence[Sketch]) -> None:
    """Turn the graphics that are signs in a line of type into glyphs."""
    for sketch in sketches if len(sketches) <= MOST_SKETCHES else []:
        box = Box.around(Box(x, y, x, y) for x, y in sketch.points)
        if not LOWEST < box.height < HIGHEST:
            continue
        if sketch.filled and (bracket := _bracket(sketch.points, box)):
            _add(ink, bracket, box, sketch)
        elif root := _root(sketch.points, box, ink.rules):
            sign, bar = root
            if any(Box(bar.x0, bar.y1, bar.x1, sign.y1).holds(glyph.box) for glyph in ink.glyphs):
                _add(ink, "√", sign, sketch)
                ink.rules += [bar] if bar not in ink.rules else []


def _add(ink: Ink, text: str, box: Box, sketch: Sketch) -> None:
    level = [glyph for glyph in ink.glyphs if box.y0 < glyph.box.centre_y < box.y1 and not glyph.angle]
    near = [glyph for glyph in level if -glyph.box.overlap_x(box) < NEIGHBOUR * glyph.size]
    if not near:
        return
    area = box.padded(TOP_EDGE)
    ink.graphics = [
        graphic
        for graphic in ink.graphics
        if graphic is not sketch.graphic and area.shared_area(graphic.box) < 0.9 * graphic.box.area
    ]
    if any(glyph.text == text and glyph.box.holds(box) for glyph in near):  # drawn twice: filled, then stroked
        return
    model = max(near, key=lambda glyph: glyph.size)
    baseline = box.centre_y + 0.25 * model.size
    baseline = model.baseline if abs(model.baseline - baseline) < 0.25 * model.size else baseline
    margin = 0.05 * model.size
    font = replace(model.font, bold=False, italic=False)
    sign = Glyph(text, font, model.size, box, box.x0 - margin, baseline, box.width + 2 * margin)
    nearest = max(near, key=lambda glyph: glyph.box.overlap_x(box))
    ink.glyphs.insert(ink.glyphs.index(nearest) + (nearest.box.centre_x < box.centre_x), sign)


def _bracket(points: Sequence[Point], box: Box) -> str | None:
    """By where the stroke is at five heights: 0 at the left of its box and 1 at the right."""
    if not 0.06 < box.width / box.height < 0.45:
        return None
    heights = (box.y0 + TIP, *(box.y0 + share * box.height for share in (0.25, 0.5, 0.75)), box.y1 - TIP)
    cuts = [_cut(points, height) for height in heights]
    if not all(cuts) or any(max(cut) - min(cut) > 0.6 * box.width for cut in cuts[1:4:2]):
        return None
    top, upper, middle, lower, bottom = ((max(cut) + min(cut) - 2 * box.x0) / (2 * box.width) for cut in cuts)
    if abs(top - bottom) > 0.15 or abs(upper - lower) > 0.15 or abs(top - middle) < 0.25:
        return None
    if abs(upper - middle) < 0.02:
        pair = "[]"
    elif abs(upper - (top + middle) / 2) > 0.17 * abs(top - middle):
        pair = "()"
    else:
        shoulder = _cut(points, box.y0 + 0.37 * box.height)
        straight = shoulder and abs((max(shoulder) + min(shoulder) - 2 * box.x0) / (2 * box.width) - upper) < 0.12
        pair = "{}" if straight else "⟨⟩"
    return pair[middle > top]


def _cut(points: Sequence[Point], y: float) -> list[float]:
    edges = pairwise([*points, points[0]])
    return [x0 + (x1 - x0) * (y - y0) / (y1 - y0) for (x0, y0), (x1, y1) in edges if (y0 < y) != (y1 < y)]


def _root(points: Sequence[Point], box: Box, rules: Sequence[Box]) -> tuple[Box, Box] | None:
    """The sign and its bar, which is part of the same path or a rule of its own."""
    corner = min(x for x, y in points if y < box.y0 + TOP_EDGE)
    foot = max(points, key=lambda point: point[1])[0]
    if not 0 < corner - foot < 0.6 * box.height or corner - box.x0 > box.height:
        return None
    if any(x > corner + TOP_EDGE and y > box.y0 + TOP_EDGE for x, y in points):
        return None
    sign = box._replace(x1=corner)
    if box.x1 - corner > 2 * TOP_EDGE:
        return sign, Box(corner, box.y0, box.x1, box.y0 + TOP_EDGE / 2)
    starts_there = (rule for rule in rules if abs(rule.x0 - corner) + abs(rule.y0 - box.y0) < 2 * TOP_EDGE)
    return next(((sign, rule) for rule in starts_there if rule.width > rule.height), None)
