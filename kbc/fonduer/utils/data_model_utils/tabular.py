"""Helpers over rows, columns and cells. For a mention outside tables they give nothing."""

from collections.abc import Iterator, Sequence
from typing import Any

from kbc.fonduer.utils.data_model_utils.textual import (  # noqa: F401 - Fonduer has all three here as well
    get_neighbor_sentence_ngrams,
    get_sentence_ngrams,
    same_sentence,
)
from kbc.fonduer.utils.data_model_utils.utils import (
    Mentions,
    Span,
    Subject,
    _to_span,
    _to_spans,
    all_like_first,
    for_each_span,
    ngrams_of,
)
from kbc.fonduer.utils.utils_table import is_axis_aligned, min_col_diff, min_row_diff


def same_table(c: Mentions) -> bool:
    return all_like_first(c, lambda a, b: a.sentence.table and a.sentence.table is b.sentence.table)


def same_cell(c: Mentions) -> bool:
    return all_like_first(c, lambda a, b: a.sentence.cell and a.sentence.cell is b.sentence.cell)


def same_row(c: Mentions) -> bool:
    return _aligned(c, "row")


def same_col(c: Mentions) -> bool:
    return _aligned(c, "col")


def is_tabular_aligned(c: Mentions) -> bool:
    return _aligned(c, None)


def get_min_col_num(mention: Subject) -> int | None:
    return _to_span(mention).sentence.col_start


def get_max_col_num(mention: Subject) -> int | None:
    return _to_span(mention, -1).sentence.col_end


def get_min_row_num(mention: Subject) -> int | None:
    return _to_span(mention).sentence.row_start


def get_max_row_num(mention: Subject) -> int | None:
    return _to_span(mention, -1).sentence.row_end


def get_cell_ngrams(
    mention: Subject, attrib: str = "words", n_min: int = 1, n_max: int = 1, lower: bool = True
) -> Iterator[str]:
    for span in _to_spans(mention):
        if cell := span.sentence.cell:
            yield from _own_and_others(span, cell.sentences, attrib, n_min, n_max, lower)


def get_neighbor_cell_ngrams(
    mention: Subject,
    dist: int = 1,
    directions: bool = False,
    attrib: str = "words",
    n_min: int = 1,
    n_max: int = 1,
    lower: bool = True,
) -> Iterator[Any]:
    """Those of its own sentence, and of the cells up to `dist` away in its row or column, optionally with where."""
    for span in _to_spans(mention):
        if not (cell := span.sentence.cell):
            continue
        yield from get_sentence_ngrams(span, attrib, n_min, n_max, lower)
        for other in cell.table.cells:
            down, right = min_row_diff([other, cell], False), min_col_diff([other, cell], False)
            if not (down and right) and 0 < abs(down + right) <= dist:
                direction = "DOWN" if down > 0 else "UP" if down else "RIGHT" if right > 0 else "LEFT"
                for ngram in ngrams_of(other.sentences, attrib, n_min, n_max, lower):
                    yield (ngram, direction) if directions else ngram


def get_row_ngrams(
    mention: Subject,
    attrib: str = "words",
    n_min: int = 1,
    n_max: int = 1,
    spread: Sequence[int] = (0, 0),
    lower: bool = True,
) -> Iterator[str]:
    return for_each_span(mention, _along, "row", tuple(spread), attrib, n_min, n_max, lower)


def get_col_ngrams(
    mention: Subject,
    attrib: str = "words",
    n_min: int = 1,
    n_max: int = 1,
    spread: Sequence[int] = (0, 0),
    lower: bool = True,
) -> Iterator[str]:
    return for_each_span(mention, _along, "col", tuple(spread), attrib, n_min, n_max, lower)


def get_aligned_ngrams(
    mention: Subject,
    attrib: str = "words",
    n_min: int = 1,
    n_max: int = 1,
    spread: Sequence[int] = (0, 0),
    lower: bool = True,
) -> Iterator[str]:
    for span in _to_spans(mention):
        yield from get_row_ngrams(span, attrib, n_min, n_max, spread, lower)
        yield from get_col_ngrams(span, attrib, n_min, n_max, spread, lower)


def get_head_ngrams(
    mention: Subject, axis: str | None = None, attrib: str = "words", n_min: int = 1, n_max: int = 1, lower: bool = True
) -> Iterator[str]:
    """Those of the first cell of its row, and of its column. They end at a mention that is itself such a cell."""
    for cell in filter(None, (span.sentence.cell for span in _to_spans(mention))):
        for along in [axis] if axis else ["row", "col"]:
            start = "col_start" if along == "row" else "row_start"
            if getattr(cell, start) == 0:
                return
            others = (other for other in cell.table.cells if other is not cell and is_axis_aligned(cell, other, along))
            if head := min(others, key=lambda other: getattr(other, start), default=None):
                yield from ngrams_of(head.sentences, attrib, n_min, n_max, lower)


def _aligned(c: Mentions, axis: str | None) -> bool:
    return same_table(c) and all_like_first(c, lambda a, b: is_axis_aligned(a.sentence, b.sentence, axis))


def _along(span: Span, axis: str, spread: tuple[int, int], *form: Any) -> Iterator[str]:
    if table := span.sentence.table:
        aligned = [other for other in table.sentences if is_axis_aligned(span.sentence, other, axis, spread)]
        yield from _own_and_others(span, aligned, *form)


def _own_and_others(span: Span, sentences: list[Any], *form: Any) -> Iterator[str]:
    yield from get_sentence_ngrams(span, *form)
    yield from ngrams_of((other for other in sentences if other is not span.sentence), *form)
