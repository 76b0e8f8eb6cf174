"""Two measures of table extraction: detection by characters, and adjacency of cells."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from kbc.document import Box, Cell, Document, Table, Text

_COMMAND = re.compile(r"\\([a-zA-Z]+|.)")
_MARKUP = re.compile(r"[${}^_]")
_OPERATOR_NAMES = frozenset("sin cos tan log ln exp max min lim det sup inf".split())  # noqa: SIM905
_UNPRINTED = re.compile(r"math[a-z]+|text[a-z]*|boldsymbol|operatorname|left|right|[dt]?frac|q?quad|[ ,;!]")


@dataclass(frozen=True, slots=True)
class Score:
    """Shares from 0 to 1."""

    precision: float
    recall: float

    @classmethod
    def of(cls, hits: int, found: int, wanted: int) -> "Score":
        """Finding nothing is right only where nothing is wanted."""
        return cls(hits / found if found else float(not wanted), hits / wanted if wanted else float(not found))

    @classmethod
    def mean(cls, scores: Sequence["Score"]) -> "Score":
        """Over documents, each of which counts the same."""
        return cls(fmean(score.precision for score in scores), fmean(score.recall for score in scores))

    @property
    def f1(self) -> float:
        total = self.precision + self.recall
        return 2 * self.precision * self.recall / total if total else 0.0


def detection(document: Document, gold: Sequence[Table]) -> Score | None:
    """How well the characters in a document's tables agree with those in the gold boxes; None without boxes."""
    if not all(table.box for table in gold):
        return None
    hits = found = wanted = 0
    for region in document.regions:
        is_table = isinstance(region, Table)
        boxes = [table.box for table in gold if table.box and table.page == region.page]
        texts = [region.content, *(cell.content for cell in (region.cells if isinstance(region, Table) else ()))]
        for character in (character for text in texts for character in _characters(text)):
            is_wanted = any(box.holds(character) for box in boxes)
            hits, found, wanted = hits + (is_table and is_wanted), found + is_table, wanted + is_wanted
    return Score.of(hits, found, wanted) if wanted or not gold else Score(0.0, 0.0)


def adjacency(document: Document, gold: Sequence[Table]) -> Score:
    """How well the pairs of each filled cell with its nearest right and lower neighbours agree, page by page."""
    paged = all(table.page is not None for table in gold)
    found, wanted = (
        Counter((table.page if paged else None, *pair) for table in tables for pair in _pairs(table))
        for tables in (document.tables, gold)
    )
    return Score.of((found & wanted).total(), found.total(), wanted.total())


def normalised(text: Text) -> str:
    r"""Upper case without white space, and `_` for each character other than an ASCII letter or digit.

    A formula counts as what it prints, so that a gold cell need not be written in LaTeX.

    >>> normalised(Text("k = -0.18 µm"))
    'K__0_18_M'
    """
    string = text.string
    for inline in reversed(text.math):
        string = string[: inline.start] + _printed(inline.formula.latex) + string[inline.end :]
    return re.sub(r"[^A-Z0-9]", "_", "".join(unicodedata.normalize("NFKC", string).upper().split()))


def _printed(latex: str) -> str:
    def sign(command: re.Match[str]) -> str:
        return command[1] if command[1] in _OPERATOR_NAMES else "" if _UNPRINTED.fullmatch(command[1]) else "?"

    return _MARKUP.sub("", _COMMAND.sub(sign, latex))


def _characters(text: Text) -> Iterator[Box]:
    """A box for each character, taken to share its word's width evenly with the others."""
    words = [(word.box, word.end - word.start) for word in text.words]
    formulas = [(m.box, len(_printed(m.formula.latex).replace(" ", ""))) for m in text.math if m.box]
    for box, count in (*words, *formulas):
        for i in range(count):
            yield box._replace(x0=box.x0 + box.width * i / count, x1=box.x0 + box.width * (i + 1) / count)


def _pairs(table: Table) -> Iterator[tuple[str, str, str]]:
    """Two cells that are neighbours in several rows or columns make one pair."""
    borrowed = table.continues and any(cell.box for cell in table.cells)
    filled = Table(cells=[cell for cell in table.cells if cell.content and (cell.box or not borrowed)])
    rows = map(filled.row, {cell.row for cell in filled.cells})
    columns = map(filled.column, {cell.col for cell in filled.cells})
    for direction, lanes in (("right", rows), ("below", columns)):
        pairs: dict[tuple[int, int], tuple[Cell, Cell]] = {}
        for lane in lanes:
            pairs.update(((id(a), id(b)), (a, b)) for a, b in pairwise(lane))
        yield from ((direction, normalised(a.content), normalised(b.content)) for a, b in pairs.values())
