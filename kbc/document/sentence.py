"""Sentences, their tokens, and spans of tokens."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from kbc.document.box import Box
from kbc.document.formula import Formula
from kbc.document.region import Region
from kbc.document.shown import Shown
from kbc.document.table import Cell


@dataclass(slots=True)
class Token:
    """A word, a punctuation mark or a whole formula, at the characters `start:end` of its sentence."""

    text: str
    start: int
    end: int
    formula: Formula | None = None
    display: bool = False
    """Whether the token is a display equation that the sentence runs through."""
    page: int | None = None
    box: Box | None = None
    # The grammar below is blank until `kbc.language.annotate` has seen the sentence.
    lemma: str = ""
    pos: str = ""
    tag: str = ""
    dep: str = ""
    head: int = -1
    """The index of the token that this one depends on; its own for the root."""


@dataclass(slots=True)
class Reference:
    """The characters `start:end` of a sentence, such as "Eq. (3)", that name an equation, table or figure."""

    start: int
    end: int
    target: Region = field(repr=False)


@dataclass(slots=True)
class Sentence(Shown):
    """A sentence. It starts in `region` (in `cell`, for a table), and may run on through later regions."""

    index: int
    """Its place in `Document.sentences`."""
    text: str
    tokens: list[Token] = field(repr=False)
    region: Region = field(repr=False)
    cell: Cell | None = field(default=None, repr=False)
    references: list[Reference] = field(default_factory=list, repr=False)

    @property
    def annotated(self) -> bool:
        return bool(self.tokens and self.tokens[0].pos)

    def span(self, start: int = 0, end: int | None = None) -> "Span":
        """The tokens `start:end`, cut to the sentence's bounds."""
        size = len(self.tokens)
        start = min(max(start, 0), size)
        return Span(self, start, size if end is None else min(max(end, start), size))


@dataclass(frozen=True, slots=True, eq=False)
class Span(Shown):
    """The tokens `start:end` of a sentence; it may be empty."""

    sentence: Sentence
    start: int
    end: int

    @property
    def tokens(self) -> list[Token]:
        return self.sentence.tokens[self.start : self.end]

    @property
    def words(self) -> list[str]:
        """The tokens' texts in lower case."""
        return [token.text.lower() for token in self.tokens]

    @property
    def chars(self) -> tuple[int, int]:
        """The span's offsets in the sentence's text."""
        tokens = self.tokens
        return (tokens[0].start, tokens[-1].end) if tokens else (0, 0)

    @property
    def text(self) -> str:
        start, end = self.chars
        return self.sentence.text[start:end]

    @property
    def page(self) -> int | None:
        return self.sentence.tokens[self.start].page if len(self) else self.sentence.region.page

    @property
    def box(self) -> Box | None:
        """The box around those of the span's tokens that are on its first page."""
        page = self.page
        boxes = [token.box for token in self.tokens if token.box and token.page == page]
        return Box.around(boxes) if boxes else None

    def left(self, count: int) -> "Span":
        """Up to `count` tokens before this span."""
        return self.sentence.span(self.start - count, self.start)

    def right(self, count: int) -> "Span":
        """Up to `count` tokens after this span."""
        return self.sentence.span(self.end, self.end + count)

    def overlaps(self, other: "Span") -> bool:
        return self.sentence is other.sentence and self.start < other.end and other.start < self.end

    def __len__(self) -> int:
        return self.end - self.start

    def __iter__(self) -> Iterator[Token]:
        return iter(self.tokens)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and self._place == other._place

    def __hash__(self) -> int:
        return hash(self._place)

    def __repr__(self) -> str:
        return f"Span({self.text!r})"

    @property
    def _place(self) -> tuple[int, int, int]:
        return id(self.sentence), self.start, self.end
