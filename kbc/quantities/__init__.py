"""Numbers and units in text and formulas, as printed and in SI."""

from kbc.quantities.numbers import Number
from kbc.quantities.search import FoundNumber, FoundUnit, Quantities
from kbc.quantities.units import Unit, read_unit

__all__ = ["FoundNumber", "FoundUnit", "Number", "Quantities", "Unit", "read_unit"]
