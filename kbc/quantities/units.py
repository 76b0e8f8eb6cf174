"""Units, such as `kg m^{-3}`, `MJ/(m^{2} d)` and `per day`, and their SI forms by pint."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from kbc.quantities.lexicon import SPELLINGS
from kbc.quantities.numbers import rounded

if TYPE_CHECKING:
    from pint import UnitRegistry

_FACTOR = re.compile(
    r"(?:[A-Z]{3} (?=cop))?(?P<name>°\s?[CF]\b|(?:wt|vol|mol)\.?\s?%|[%‰°]|non-dimensional|[^\W\d_]+)"
    r"(?:\s?\^\{(?P<power>[-+]?\d+(?:\.\d+|/[1-9])?)\}|(?P<flat>[-–][1-4]|[2-4])(?![\d.]\d|\w))?(?![\w_^])"
)
_DIVIDE = re.compile(r"\s*/\s*|\s+per\s+")
_MULTIPLY = re.compile(r"\s*[·*×]\s*|\.(?=[^\W\d])|\s+")
_RECIPROCAL = re.compile(r"1\s*/\s*|/\s*|[Pp]er\s+")
# What is counted need not be a unit that we know: "quanta/hr", "RNA copies per ml".
_COUNTED = re.compile(r"(?:[A-Z]{2,4} )?[^\W\d_]{3,}(?=\s*/\s*[^\W\d]| per )")
_MULTIPLE = re.compile(r"(?:(?<=/)|(?<=/ )|(?<=per ))([1-9]\d{1,5}) ")
_ORDER = ("kg", "m", "mol", "A", "K", "cd", "s")


@dataclass(frozen=True, slots=True)
class Unit:
    text: str
    """As printed."""
    factors: tuple[tuple[str, float], ...] = ()
    """pint's name, or a whole number, and the power of each factor; empty for a unit that we cannot work out."""

    @property
    def si(self) -> str | None:
        """The SI base units, such as `kg m^-3`; `1` for a pure number."""
        conversion = _conversion(self.factors)
        return conversion[0] if conversion else None

    def to_si(self, amount: float | None, difference: bool = False) -> float | None:
        """An amount in `si`. A difference of temperatures is scaled but not shifted."""
        conversion = _conversion(self.factors)
        if conversion is None or amount is None:
            return None
        return rounded(amount * conversion[1] + (0 if difference else conversion[2]))


def read_unit(text: str) -> Unit:
    """Take a whole text, such as a cell under "Unit", as a unit, whether or not we can work it out."""
    if text in ("-", "–", "—", "1"):
        return Unit(text, (("dimensionless", 1),))
    unit = unit_at(text, 0)
    return unit if unit and unit.text == text else Unit(text)


def unit_at(text: str, start: int) -> Unit | None:
    """The longest unit that starts at a place in a text."""
    factors: list[tuple[str, float]] = []
    place, end, sign = start, start, 1
    if lead := _RECIPROCAL.match(text, start):
        place, sign = lead.end(), -1
    elif not _factor(text, start) and (counted := _COUNTED.match(text, start)):
        divide = _DIVIDE.match(text, counted.end())
        factors, place, sign = [("count", 1)], divide.end() if divide else counted.end(), -1
    while found := _divisor(text, place) if sign < 0 else _factor(text, place):
        more, end = found
        factors += [(name, power * sign) for name, power in more]
        joint = _DIVIDE.match(text, end) or _MULTIPLY.match(text, end)
        if not joint:
            break
        # Whatever follows a slash is below it, as in "J/mol K".
        place, sign = joint.end(), -1 if joint.re is _DIVIDE else sign
    return Unit(text[start:end], tuple(factors)) if end > start else None


def _factor(text: str, place: int) -> tuple[list[tuple[str, float]], int] | None:
    match = _FACTOR.match(text, place)
    if not match:
        return None
    spelling = re.sub(r"[\s.]", "", match["name"])
    name = SPELLINGS.get(spelling) or (
        SPELLINGS.get(spelling.lower()) if spelling[1:].islower() and spelling[2:] else None
    )
    power = float(Fraction((match["power"] or match["flat"] or "1").replace("–", "-")))
    return ([(name, power)], match.end()) if name else None


def _divisor(text: str, place: int) -> tuple[list[tuple[str, float]], int] | None:
    """A factor, several in brackets, or a multiple of one, as in "per 100 g"."""
    if (multiple := _MULTIPLE.match(text, place)) and (found := _factor(text, multiple.end())):
        return [(multiple[1], 1), *found[0]], found[1]
    if not text.startswith("(", place):
        return _factor(text, place)
    inner = unit_at(text, place + 1)
    end = place + 1 + len(inner.text) if inner else place
    return (list(inner.factors), end + 1) if inner and text.startswith(")", end) else None


@cache
def _registry() -> "UnitRegistry":
    import pint

    registry: UnitRegistry = pint.UnitRegistry()
    registry.define("ppb = 1e-9")
    return registry


@cache
def _conversion(factors: tuple[tuple[str, float], ...]) -> tuple[str, float, float] | None:
    """The SI unit, and the scale and offset that lead to it."""
    if not factors or any(name in ("decibel", "gauss") for name, _ in factors):  # Neither is a multiple of an SI unit.
        return None
    registry = _registry()
    if len(factors) == 1 and factors[0][1] == 1 and factors[0][0].startswith("degree_"):
        zero, one = (registry.Quantity(amount, factors[0][0]).to("kelvin").magnitude for amount in (0, 1))
        return "K", float(f"{one - zero:.12g}"), zero
    quantity = registry.Quantity(1.0)
    try:
        for name, power in factors:
            if name.isdigit():
                quantity = quantity * float(name) ** power
            elif name not in ("count", "dimensionless"):
                quantity = quantity * registry.Quantity(1.0, re.sub("^(?=degree_)", "delta_", name)) ** power
        base = quantity.to_base_units()
    except OverflowError:
        return None
    powers = {registry.get_symbol(name): float(power.real) for name, power in base.unit_items()}
    ordered = sorted(powers, key=lambda name: (powers[name] < 0, _ORDER.index(name) if name in _ORDER else -1))
    return (
        " ".join(name if powers[name] == 1 else f"{name}^{powers[name]:g}" for name in ordered) or "1",
        base.magnitude,
        0,
    )
