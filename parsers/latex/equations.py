"""Displays as numbered equations."""

from collections.abc import Iterator
from contextlib import contextmanager

from kbc.document import Equation, Formula
from kbc.math.displays import AS_A_WHOLE, LINE_BY_LINE, displayed_equations
from kbc.math.tex import Tokens, tokenize

from .inline import InlineReader
from .numbering import Numbering, Target

DISPLAYS = frozenset(name + star for name in (*LINE_BY_LINE, *AS_A_WHOLE, "displaymath") for star in ("", "*"))


def read_display(content: Tokens, environment: str, inline: InlineReader) -> list[Equation]:
    numbering = inline.numbering
    outer = numbering.current
    equations = []
    for displayed in displayed_equations([token for token in content if token != r"\par"], environment):
        label = None
        # Tagging a line with \theequation is the idiom for numbering one line of a starred display.
        if displayed.tag and displayed.tag != r"\theequation":
            label = inline.text(tokenize(displayed.tag)).string
            numbering.current = Target("equation", label)
        elif displayed.numbered:
            label = numbering.step("equation")
        for key in displayed.keys:
            numbering.label(key)
        equations.append(Equation(formula=Formula(inline.math(tokenize(displayed.latex))), label=label))
    numbering.current = outer
    return equations


@contextmanager
def subequations(numbering: Numbering) -> Iterator[None]:
    """Number the equations inside 3a, 3b and so on."""
    parent = numbering.step("equation")
    value, outer = numbering.values["equation"], numbering.formats.get("equation", tokenize(r"\arabic{equation}"))
    numbering.values["equation"], numbering.formats["equation"] = 0, [*parent, *tokenize(r"\alph{equation}")]
    yield
    numbering.values["equation"], numbering.formats["equation"] = value, outer
