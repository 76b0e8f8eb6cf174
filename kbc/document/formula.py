"""Formulas, in-line or displayed, and the symbols in them."""

from dataclasses import dataclass

from kbc.document.math_node import MathNode
from kbc.document.shown import Shown


@dataclass(frozen=True, slots=True)
class Symbol:
    """A named quantity, in canonical LaTeX, so that equal symbols are equal strings."""

    latex: str
    bound: bool = False
    """True for an index or variable that a sum, product, integral or limit of its formula binds."""


@dataclass(slots=True)
class Formula(Shown):
    """A piece of mathematics. A parser gives `latex` and `confidence`; `kbc.math` fills in the rest."""

    latex: str
    confidence: float = 1.0
    """How sure the reader is of `latex`: 1 where the source spells it out."""
    mathml: str | None = None
    error: str | None = None
    """Why KaTeX refused the formula, even after repair."""
    symbols: tuple[Symbol, ...] = ()
    """Each symbol once, in the order of appearance."""
    defines: str | None = None
    r"""The symbol that the formula is or is about: `K_{c}` for `K_c`, `K_c(t)`, `K_c = ax` and `0 < K_c \le 1`."""

    @property
    def tree(self) -> MathNode | None:
        """The parsed formula, built from `mathml`; None where there is none."""
        return MathNode.from_mathml(self.mathml) if self.mathml else None
