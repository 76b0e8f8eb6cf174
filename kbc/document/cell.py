"""A cell of a table."""

from dataclasses import dataclass, field

from kbc.document.box import Box
from kbc.document.markup import Markup
from kbc.document.text import Text


@dataclass(slots=True)
class Cell:
    """A cell; rows and columns count from 0."""

    row: int
    col: int
    content: Text = field(default_factory=Text)
    rowspan: int = 1
    colspan: int = 1
    header: bool = False
    """Whether the cell is in the head of its table, above the data."""
    box: Box | None = None
    markup: Markup | None = field(default=None, repr=False, compare=False, kw_only=True)

    @property
    def text(self) -> str:
        return self.content.string

    @property
    def rows(self) -> range:
        return range(self.row, self.row + self.rowspan)

    @property
    def columns(self) -> range:
        return range(self.col, self.col + self.colspan)
