"""Tables and their cells."""

from dataclasses import dataclass, field

from kbc.document.box import Box
from kbc.document.region import Kind, Region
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

    @property
    def text(self) -> str:
        return self.content.string


@dataclass(slots=True)
class Table(Region):
    """A grid of cells. `content` is used only where the source gives the words but no grid."""

    kind: Kind = Kind.TABLE
    cells: list[Cell] = field(default_factory=list)
    caption: Region | None = None
