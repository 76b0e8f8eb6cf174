"""Formulas: LaTeX is repaired, parsed by KaTeX, and read for its symbols."""

from kbc.math.analysis import analyse, analyse_formulas, canonical, parses
from kbc.math.displays import split_display

__all__ = ["analyse", "analyse_formulas", "canonical", "parses", "split_display"]
