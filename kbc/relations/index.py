"""Look-ups into a document by cell and by place on the page, each built when it is first asked for."""

from collections import defaultdict
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from kbc.document import Box, Cell, Document, Equation, Region, Section, Sentence, Token

_BLANK_PAGE: tuple[list[Token], NDArray[np.float64]] = [], np.empty((0, 4))


class DocumentIndex:
    def __init__(self, document: Document) -> None:
        self.document = document

    def sentences_in(self, cell: Cell) -> list[Sentence]:
        return self._by_cell.get(id(cell), [])

    def section_of(self, region: Region) -> Section:
        return self._sections[id(region)]

    def equations_with(self, symbol: str) -> list[Equation]:
        return self._equations.get(symbol, [])

    def level_with(self, page: int, box: Box) -> list[Token]:
        """The tokens of a page whose middles are at the height of a box, left to right."""
        tokens, boxes = self._pages.get(page, _BLANK_PAGE)
        middles = (boxes[:, 1] + boxes[:, 3]) / 2
        places = np.flatnonzero((box.y0 <= middles) & (middles <= box.y1))
        return [tokens[place] for place in places[boxes[places, 0].argsort(kind="stable")]]

    def plumb_with(self, page: int, box: Box) -> list[Token]:
        """The tokens of a page that share some of the width of a box, top to bottom."""
        tokens, boxes = self._pages.get(page, _BLANK_PAGE)
        places = np.flatnonzero((boxes[:, 0] < box.x1) & (box.x0 < boxes[:, 2]))
        return [tokens[place] for place in places[boxes[places, 1].argsort(kind="stable")]]

    @cached_property
    def _by_cell(self) -> dict[int, list[Sentence]]:
        sentences = defaultdict(list)
        for sentence in self.document.sentences:
            sentences[id(sentence.cell)].append(sentence)
        return sentences

    @cached_property
    def _sections(self) -> dict[int, Section]:
        return {id(region): section for section in self.document.sections for region in section.regions}

    @cached_property
    def _equations(self) -> dict[str, list[Equation]]:
        equations = defaultdict(list)
        for equation in self.document.equations:
            for symbol in equation.formula.symbols:
                equations[symbol.latex].append(equation)
        return equations

    @cached_property
    def _pages(self) -> dict[int | None, tuple[list[Token], NDArray[np.float64]]]:
        tokens = defaultdict(list)
        for sentence in self.document.sentences:
            for token in sentence.tokens:
                if token.box:
                    tokens[token.page].append(token)
        return {page: (own, np.array([token.box for token in own])) for page, own in tokens.items()}
