"""Reads the text of a document's regions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from kbc.document import Box, Formula, Text, TextBuilder

from ..formulas import read_formula
from ..page.ink import Glyph
from ..page.runs import Line
from . import scripts
from .pieces import SCRIPTS, Piece, Sort, box_of, split
from .profile import Profile, plain_letters
from .tagger import Tagger
from .turning import level_line, turn_box, turn_text

_FIRST_MATH_LETTER = "\U0001d400"
_REJOINING_GAP = 0.25
"""In ems: the space put between the parts of a formula that a line's end has cut."""
_RULE_REACH = 0.3
"""In ems: how far outside the ink of a formula its bars may lie."""


class ProseReader:
    """Made once a document, from all its text lines and the glyphs of each display equation."""

    def __init__(self, lines: Sequence[Line], display_glyphs: Sequence[Sequence[Glyph]]) -> None:
        profile = Profile(lines, display_glyphs)
        self._vocabulary = profile.vocabulary
        self._tagger = Tagger(profile)

    def read(self, lines: Sequence[Line], rules: Sequence[Box] = ()) -> Text:
        """The text of one region or table cell."""
        if not any(line.angle for line in lines):
            return self._read_level(lines, rules)
        builder = TextBuilder()
        for angle, turned in groupby(lines, key=lambda line: line.angle):
            text = self._read_level([level_line(line) for line in turned], [turn_box(rule, angle) for rule in rules])
            builder.add_text(turn_text(text, -angle))
            builder.add(" ")
        return builder.build()

    def join(self, first: Text, second: Text) -> tuple[Text, Text]:
        """Mend a word that is hyphenated across two regions."""
        return self._vocabulary.join(first, second)

    def _read_level(self, lines: Sequence[Line], rules: Sequence[Box]) -> Text:
        pieces = split(lines)
        formulas = {span.start: span.stop for span in self._tagger.formulas(pieces)}
        builder = TextBuilder()
        start = 0
        while start < len(pieces):
            stop = formulas.get(start) or _word_end(pieces, start, formulas)
            part = pieces[start:stop]
            following = pieces[stop] if stop < len(pieces) else None
            space = "" if following and following.run is part[-1].run else " "
            if start in formulas:
                _add_formula(builder, part, rules)
                # The room after an italic letter often passes for a space.
                space = "" if following and following.text in ",.;)" else space
            elif part[0].sort in SCRIPTS:
                _add_script(builder, part[0], pieces[start - 1] if start else None, following, rules)
            else:
                word = "".join([_spelling(piece) for piece in part])
                if following and following.line is not part[-1].line:
                    # The hyphen after a formula, as in "$n$-dimensional", is a word of its own here.
                    word, space = self._vocabulary.line_break(word, following.text)
                    space = "" if word == "-" and len(part[0].run.glyphs) > 1 else space
                builder.add(word, box_of(part))
            if space:
                builder.add(space)
            start = stop
        return builder.build()


def _word_end(pieces: Sequence[Piece], start: int, formulas: dict[int, int]) -> int:
    """A word goes on to the end of its run, a script or a formula; a script stands alone."""
    run, stop = pieces[start].run, start + 1
    if pieces[start].sort not in SCRIPTS:
        while (
            stop < len(pieces) and pieces[stop].run is run and pieces[stop].sort not in SCRIPTS and stop not in formulas
        ):
            stop += 1
    return stop


def _spelling(piece: Piece) -> str:
    if piece.sort is Sort.SIGN:
        return "-" if piece.text in "\u2010\u2011" else piece.text
    return plain_letters(piece.text) if piece.text >= _FIRST_MATH_LETTER else piece.text


def _add_script(
    builder: TextBuilder, script: Piece, before: Piece | None, after: Piece | None, rules: Sequence[Box]
) -> None:
    base, following = (piece if piece and piece.run is script.run else None for piece in (before, after))
    box = box_of([script])
    if (text := scripts.as_text(script, base, following)) is not None:
        builder.add(text, box)
        return
    bars = _bars(box, script.line, rules)
    if bars and script.sort is Sort.STACKED:
        builder.add_math(read_formula(script.glyphs, bars), box)
        return
    lowered = [glyph for glyph in script.glyphs if glyph.baseline > script.line.baseline]
    raised = [glyph for glyph in script.glyphs if glyph.baseline <= script.line.baseline]
    parts = {mark: read_formula(glyphs, bars) for mark, glyphs in (("_", lowered), ("^", raised)) if glyphs}
    latex = "".join(f"{mark}{{{part.latex}}}" for mark, part in parts.items())
    builder.add_math(Formula(latex, min(part.confidence for part in parts.values())), box)


def _add_formula(builder: TextBuilder, pieces: Sequence[Piece], rules: Sequence[Box]) -> None:
    """The parts on later lines are moved up behind the first, whose box the formula gets."""
    first = pieces[0].line
    glyphs: list[Glyph] = []
    bars: list[Box] = []
    boxes: list[Box] = []
    for line, group in groupby(pieces, key=lambda piece: piece.line):
        part = list(group)
        box = box_of(part)
        dx = boxes[-1].x1 + _REJOINING_GAP * line.size - box.x0 if boxes else 0.0
        dy = first.baseline - line.baseline
        glyphs += [_moved(glyph, dx, dy) if boxes else glyph for piece in part for glyph in piece.glyphs]
        bars += [bar.moved(dx, dy) for bar in _bars(box, line, rules)]
        boxes.append(box.moved(dx, dy))
    builder.add_math(read_formula(glyphs, bars), boxes[0])


def _moved(glyph: Glyph, dx: float, dy: float) -> Glyph:
    return replace(glyph, box=glyph.box.moved(dx, dy), x=glyph.x + dx, baseline=glyph.baseline + dy)


def _bars(box: Box, line: Line, rules: Sequence[Box]) -> list[Box]:
    """The rules that belong to the formula in a box; a table's lines run on past it."""
    x0, y0, x1, y1 = box.padded(_RULE_REACH * line.size)
    return [rule for rule in rules if y0 <= rule.y0 <= y1 and x0 <= rule.x0 and rule.x1 <= x1]
