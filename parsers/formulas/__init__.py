"""LaTeX rebuilt from the positions of glyphs and rules."""

import re
from collections.abc import Sequence

from kbc.document import Box, Equation, Formula

from ..page.ink import Glyph


def read_formula(glyphs: Sequence[Glyph], rules: Sequence[Box]) -> Formula:
    return Formula("".join(g.text for g in sorted(glyphs, key=lambda g: g.x) if g.text not in "{}\\%#&$_^"), 0.1)


def read_display(glyphs: Sequence[Glyph], rules: Sequence[Box]) -> list[Equation]:
    formula = read_formula(glyphs, rules)
    label = re.search(r"\((\d+)\)$", formula.latex)
    return [Equation(box=Box.around(g.box for g in glyphs), label=label[1] if label else None, formula=formula)]
