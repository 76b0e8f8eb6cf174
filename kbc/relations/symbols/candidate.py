"""What the candidates of the three symbol relations have in common."""

from functools import cached_property

from kbc.document import Cell, Document, Span, Table
from kbc.relations.candidate import Candidate, Mention
from kbc.relations.symbols.mentions import SymbolMention
from kbc.relations.symbols.reading import Reading, compiled


class SymbolCandidate(Candidate):
    """A symbol and something that may be said of it, in one sentence or in two cells of a table."""

    mark: str
    """The letter that stands for the second mention in `pattern`."""

    def __init__(self, document: Document, reading: Reading, symbol: SymbolMention, **other: Mention) -> None:
        super().__init__(document, symbol=symbol, **other)
        self.symbol = symbol
        self.reading = reading
        [second] = other.values()
        self.across_cells = symbol.span.sentence is not second.span.sentence
        self.symbol_first = symbol.span.start < second.span.start

    @property
    def group(self) -> list[SymbolMention]:
        """The symbols that are listed with this one, itself included."""
        return list(self.reading.group(self.symbol))

    @property
    def cell(self) -> Cell | None:
        """The cell of the second mention."""
        return self.sentence.cell

    @cached_property
    def column_header(self) -> str:
        """The headers above the second mention's cell, in lower case."""
        return self._headers_of(self.cell)

    @cached_property
    def symbol_column_header(self) -> str:
        return self._headers_of(self.symbol.span.sentence.cell)

    @property
    def caption(self) -> str:
        """The caption of the table, in lower case."""
        table = self.sentence.region
        return table.caption.text.lower() if isinstance(table, Table) and table.caption else ""

    @cached_property
    def pattern(self) -> str:
        """The words around the mentions, such as `where S is D ,`; see `Reading.pattern`. Empty across cells."""
        return "" if self.across_cells else self.reading.pattern(self._marks())

    @cached_property
    def between(self) -> Span:
        return super().between

    @cached_property
    def gap(self) -> list[str]:
        """The words of `pattern` between the two mentions."""
        words = self.pattern.split()
        marks = [place for place, word in enumerate(words) if word in ("S", self.mark, "X")]
        return words[marks[0] + 1 : marks[-1]] if marks else []

    def reads(self, pattern: str) -> bool:
        """Whether a regular expression matches whole words of `self.pattern`."""
        return compiled(pattern).search(self._spaced) is not None

    @cached_property
    def _spaced(self) -> str:
        """A search that starts at a space is several times faster than one that looks behind."""
        return self.pattern and f" {self.pattern}"

    def _marks(self) -> dict[str, Span]:
        return {"S": self.reading.group_span(self.symbol), self.mark: self[1].span}

    def _headers_of(self, cell: Cell | None) -> str:
        table = self.sentence.region
        headers = table.column_headers(cell) if cell and isinstance(table, Table) else []
        return " ".join(header.text for header in headers).lower()
