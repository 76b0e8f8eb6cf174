"""Numbers with exponents, fractions, uncertainties and ranges, in the spelling of `plain`."""

import math
import re
from dataclasses import dataclass

_DIGITS = r"(?:[1-9]\d{0,2}(?:,\d{3})+(?![\d,]\d|\d)(?:\.\d+)?|0,\d+(?![,.]\d|[)\]])|\d+(?:\.\d+)?|\.\d+)"
_POWER = r"10\^\{[-+]?\d{1,3}(?:\.\d+)?\}"
_SCALE = rf"(?:\s*[×·x*]\s*{_POWER}|[eE][-+]?\d{{1,3}}(?!\d))"
_SINGLE = rf"[-+–]?(?:{_POWER}|{_DIGITS}(?:/{_DIGITS})?)"
NUMBER = re.compile(
    rf"""(?<![\w.^{{_])(?:
      \(?(?P<middle>{_SINGLE})(?P<own>{_SCALE})?\s*(?:±|\+/-)\s*(?P<spread>{_DIGITS})(?:\)(?={_SCALE}))?(?P<shared>{_SCALE})?
    | (?P<lopsided>{_SINGLE})(?:[_^]\{{[-+]{_DIGITS}\}}){{2}}
    | (?P<concise>[-+]?\d+\.(?P<decimals>\d+))\((?P<last>\d{{1,2}})\)(?P<concise_scale>{_SCALE})?
    | (?P<first>{_SINGLE})(?P<scale>{_SCALE})?
      (?:(?:\s*[–—]\s*|--?|\ -\ |\ to\ )(?P<second>{_SINGLE})(?P<second_scale>{_SCALE})?)?
    )(?!\.?\d)""",
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Number:
    """A value as printed and what it amounts to. A range has `low` and `high` instead of `magnitude`."""

    text: str
    magnitude: float | None = None
    uncertainty: float | None = None
    low: float | None = None
    high: float | None = None


def read_number(match: re.Match[str]) -> Number | None:
    """The number of a match of NUMBER; None for one that has no finite value, such as 1/0."""
    try:
        number = _read(match)
    except (ZeroDivisionError, OverflowError):
        return None
    amounts = (number.magnitude, number.uncertainty, number.low, number.high)
    return number if all(math.isfinite(amount) for amount in amounts if amount is not None) else None


def rounded(amount: float) -> float:
    """Without the noise that binary arithmetic leaves in the last digits."""
    return float(f"{amount:.14g}")


def _read(match: re.Match[str]) -> Number:
    text = match[0] if ")" in match[0] else match[0].removeprefix("(")
    if match["middle"]:
        middle = _amount(match["middle"], match["own"] or match["shared"])
        return Number(text, middle, _amount(match["spread"], match["shared"]))
    if match["lopsided"]:
        return Number(text, _amount(match["lopsided"], None))
    if match["concise"]:
        spread = _amount(match["last"], match["concise_scale"]) / 10 ** len(match["decimals"])
        return Number(text, _amount(match["concise"], match["concise_scale"]), rounded(spread))
    if match["second"]:
        # In "2–5 × 10^3" the power is both ends'.
        shared = match["second_scale"] if "^" not in match["first"] else None
        ends = _amount(match["first"], match["scale"] or shared), _amount(match["second"], match["second_scale"])
        return Number(text, low=min(ends), high=max(ends))
    return Number(text, _amount(match["first"], match["scale"]))


def _amount(written: str, scale: str | None) -> float:
    sign = -1 if written[0] in "-–" else 1
    written = written.lstrip("-+–")
    if "^" in written:
        return rounded(sign * _power(written) * _power(scale))
    written = re.sub(r"(?<!\d)0,", "0.", written).replace(",", "")
    numerator, _, denominator = written.partition("/")
    return rounded(sign * float(numerator) / float(denominator or 1) * _power(scale))


def _power(scale: str | None) -> float:
    exponent = re.search(r"([-+]?[\d.]+)\}?$", scale or "")
    return 10.0 ** float(exponent[1]) if exponent else 1.0
