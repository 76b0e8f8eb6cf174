"""HTML to Fonduer's contexts."""

from kbc.fonduer.parser.parser import Parser

__all__ = ["Parser"]
