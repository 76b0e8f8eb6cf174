"""Finds the numbers and units of a sentence, across the borders of its formulas."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from kbc.document import Sentence, Span
from kbc.quantities.numbers import NUMBER, Number, read_number
from kbc.quantities.plain import plain_formula, plain_text
from kbc.quantities.units import Unit, unit_at

_BEFORE_UNIT = re.compile(
    r"[(\[,;]\s*(?:(?:in|units?:?)\s+(?:units of\s+)?)?|\b(?:in|units? of|units?:)\s+|(?=\bper |\b\w+less\b)"
)
_NO_DIMENSION = re.compile(r"[-–—](?=[)\]])")
_AFTER_UNIT = re.compile(r"\s*(?:[)\],;.:]|$|(?:and|or|for|at|with|is|are|in|of|to)\b)")
_RATE_IN_BRACKETS = re.compile(r"\([^()]*\\(?:min|mathrm|text)\b[^()]*\^\{-\d\}\}?(?:\\right)?\)$")
_SETTING = re.compile(r"=\s*(?:\d\d+|\d*\.\d+)\s*$")
_UPRIGHT = re.compile(r"\\(?:mathrm|text|rm|mbox|operatorname|circ|mu)|\\[,; %]|[~%°]")


@dataclass(frozen=True, slots=True)
class FoundUnit:
    span: Span
    unit: Unit
    before: str
    """The characters just before it, in plain spelling."""
    after: str
    follows_number: bool = False


@dataclass(frozen=True, slots=True)
class FoundNumber:
    span: Span
    """The number's tokens, without its unit's."""
    number: Number
    unit: FoundUnit | None
    before: str
    after: str
    """The characters after the number and its unit."""


_CONTEXT_CHARACTERS = 24


def _is_algebra(span: Span) -> bool:
    """In `$y = 2m$` and `$x(t)$` the letters are variables, though they spell units."""
    token = span.tokens[0]
    if token.formula is None or not token.formula.symbols:
        return False
    if _RATE_IN_BRACKETS.search(token.formula.latex):
        return token.display
    return token.display or "(" in token.formula.latex or not (_UPRIGHT.search(token.text) or "^{-" in token.text)


class Quantities:
    """The numbers and units of a sentence."""

    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self.text = ""
        """The sentence in plain spelling."""
        self._starts: list[int] = []
        done = 0
        for token in sentence.tokens:
            piece = plain_formula(token.formula.latex) if token.formula else plain_text(token.text)
            if token.start > done and not piece.startswith("^"):
                self.text += " "
            self._starts.append(len(self.text))
            self.text += piece
            done = token.end

    @cached_property
    def numbers(self) -> list[FoundNumber]:
        found: list[FoundNumber] = []
        done = 0
        while match := NUMBER.search(self.text, done):
            done = match.end()
            if number := read_number(match):
                start = done - len(number.text)
                span = self._span(start, done)
                unit_start = done + self.text.startswith(" ", done)
                unit = self._unit_after(span, unit_start)
                done = unit_start + len(unit.unit.text) if unit else done
                found.append(FoundNumber(span, number, unit, *self._context(start, done)))
        return found

    @cached_property
    def units(self) -> list[FoundUnit]:
        """Those after a number, and those that brackets, a comma or "in" announce."""
        found: list[FoundUnit] = []
        every = [*(number.unit for number in self.numbers if number.unit), *self._announced()]
        # The longest wins: "events/120 days" is one unit, and not 120 of them.
        for unit in sorted(every, key=lambda unit: -len(unit.unit.text)):
            if not any(unit.span.overlaps(other.span) for other in found):
                found.append(unit)
        return sorted(found, key=lambda unit: unit.span.start)

    def _announced(self) -> Iterator[FoundUnit]:
        for lead in _BEFORE_UNIT.finditer(self.text):
            dash = _NO_DIMENSION.match(self.text, lead.end())
            unit = Unit(dash[0], (("dimensionless", 1),)) if dash else unit_at(self.text, lead.end())
            if unit and unit.text != "t" and (not lead[0] or _AFTER_UNIT.match(self.text, lead.end() + len(unit.text))):
                found = self._found(unit, lead.end(), follows_number=False)
                if not _is_algebra(found.span):
                    yield found

    def _unit_after(self, number: Span, start: int) -> FoundUnit | None:
        unit = unit_at(self.text, start)
        if unit is None:
            return None
        found = self._found(unit, start, follows_number=True)
        # No one multiplies `m` by `s` in `$\tau = 100ms$`.
        plain = len(unit.text) > 1 and _SETTING.search(number.text[: -len(unit.text) - 1])
        return None if found.span.overlaps(number) and _is_algebra(found.span) and not plain else found

    def _found(self, unit: Unit, start: int, follows_number: bool) -> FoundUnit:
        end = start + len(unit.text)
        return FoundUnit(self._span(start, end), unit, *self._context(start, end), follows_number)

    def _span(self, start: int, end: int) -> Span:
        return self.sentence.span(bisect_right(self._starts, start) - 1, bisect_right(self._starts, end - 1))

    def _context(self, start: int, end: int) -> tuple[str, str]:
        before = self.text[max(0, start - _CONTEXT_CHARACTERS) : start]
        return before.rstrip(), self.text[end : end + _CONTEXT_CHARACTERS].lstrip()
