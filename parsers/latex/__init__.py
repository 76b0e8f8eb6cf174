"""LaTeX source, read without running TeX."""

from .parser import LatexParser
from .tables import read_tabular

__all__ = ["LatexParser", "read_tabular"]
