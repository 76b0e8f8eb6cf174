"""The marks of a PDF's pages: glyphs, rules and graphics."""

from .reader import InkReader

__all__ = ["InkReader"]
