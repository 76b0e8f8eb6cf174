"""Reads the displayed equations of scanned pages from their pixels."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from kbc.document import Equation, Kind

from .blocks import Block
from .sheets import Sheet

if TYPE_CHECKING:
    from ..recognition import FormulaReader
    from ..scan.page import Grey, Scan

MARGIN = 0.15  # ems


class ScannedDisplays:
    """Made once for many pages, so that the letters that are clear in one equation help with the others."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._reader: FormulaReader | None = None
        for sheet in sheets:
            for block in sheet.blocks if (scan := sheet.ink.scan) else ():
                if block.kind is Kind.EQUATION:
                    self._reader_for(scan).study(_crop(scan, block)[0], scan.em)

    def read(self, block: Block, scan: "Scan") -> list[Equation]:
        grey, (x, y) = _crop(scan, block)
        equations = self._reader_for(scan).displays(grey, scan.em, known=True)
        for equation in equations:
            equation.box = equation.box and scan.to_points(equation.box.moved(x, y))
        return equations

    def _reader_for(self, scan: "Scan") -> "FormulaReader":
        from ..recognition import FormulaReader  # A born-digital paper need not wait for the models.

        self._reader = self._reader or FormulaReader(recogniser=scan.options.recogniser)
        return self._reader


def _crop(scan: "Scan", block: Block) -> tuple["Grey", tuple[int, int]]:
    rows, columns = scan.window(scan.to_pixels(block.box).padded(MARGIN * scan.em))
    return scan.grey[rows, columns], (columns.start, rows.start)
