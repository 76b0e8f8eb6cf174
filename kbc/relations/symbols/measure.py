"""A symbol paired with a unit, or with a number that may be its value."""

import re
from functools import cached_property

from kbc.document import Document, Span
from kbc.quantities import FoundNumber, FoundUnit, Unit
from kbc.relations.candidate import Mention
from kbc.relations.symbols.candidate import SymbolCandidate
from kbc.relations.symbols.mentions import SymbolMention
from kbc.relations.symbols.reading import Reading


class _Measure(SymbolCandidate):
    @property
    def in_own_formula(self) -> bool:
        """As in `$k = 3$`."""
        return self[1].span.overlaps(self.symbol.span)

    @property
    def in_own_column(self) -> bool:
        """Whether the symbol heads the column of the second mention."""
        own = self.symbol.span.sentence.cell
        return self.across_cells and own is not None and own.header

    @cached_property
    def pattern(self) -> str:
        if self.in_own_formula:
            return self.reading.pattern({"S": self.symbol.span}).replace("S", f"S {self._joint} {self.mark}")
        return super().pattern

    @property
    def _joint(self) -> str:
        return "="


class UnitCandidate(_Measure):
    """In `pattern` the unit is `U`; `$g = 9.8\\,\\mathrm{m}$` reads `S = N U`."""

    mark = "U"

    def __init__(self, document: Document, reading: Reading, symbol: SymbolMention, found: FoundUnit) -> None:
        super().__init__(document, reading, symbol, unit=Mention(found.span, found.unit.text))
        self.found = found

    @property
    def _joint(self) -> str:
        return "= N" if self.found.follows_number else "("

    def _marks(self) -> dict[str, Span]:
        """In "$a$ (m), $b$ (s) and $c$" each symbol of the list speaks for itself."""
        listed = self.reading.group_span(self.symbol)
        return {"S": self.symbol.span, "U": self.found.span} if "(" in listed.words else super()._marks()


class ValueCandidate(_Measure):
    """In `pattern` the number is `V`; `$k = 3$` reads `S = V`."""

    mark = "V"

    def __init__(
        self, document: Document, reading: Reading, symbol: SymbolMention, found: FoundNumber, unit: Unit | None = None
    ) -> None:
        super().__init__(document, reading, symbol, value=Mention(found.span, found.number.text))
        self.found = found
        self.unit = found.unit.unit if found.unit else unit
        """The number's own unit, or the one that its table or the brackets after its symbol give."""

    @property
    def _joint(self) -> str:
        relation = re.search(r"[=≈∼<>≤≥]$", self.found.before)
        return relation[0] if relation else "M"
