"""Documents, formulas and candidates as HTML, and plots. Math is MathML, so nothing needs a script or the network."""

from kbc.notebook.showing import show

__all__ = ["show"]
