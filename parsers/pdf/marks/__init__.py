"""The marks of a PDF's pages: glyphs, rules and graphics."""

from .fonts import ShapeReader, Sighting
from .reader import InkReader

__all__ = ["InkReader", "ShapeReader", "Sighting"]
