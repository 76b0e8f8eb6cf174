"""Helpers over positions on the page."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from kbc.fonduer.candidates.mentions import Ngrams
from kbc.fonduer.parser.models import Document, Sentence
from kbc.fonduer.utils import utils_visual as boxes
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

DEFAULT_WIDTH, DEFAULT_HEIGHT = 612, 792
_LONGEST_HEADING_WORDS = 6
# By the prefix of their lemmas: what aligned sentences share, and what they are ordered by.
_ALIGNMENTS: dict[str, Callable[[Any], tuple[int, int]]] = {
    "Y_": lambda box: (box.top + box.bottom, box.left + box.right),
    "LEFT_": lambda box: (box.left, box.top + box.bottom),
    "RIGHT_": lambda box: (box.right, box.top + box.bottom),
    "CENTER_": lambda box: (box.left + box.right, box.top + box.bottom),
}

_Aligned = Callable[[Any, Any], bool]


def get_page(mention: Subject) -> int:
    return _box(mention).page


def get_page_vert_percentile(
    mention: Subject, page_width: int = DEFAULT_WIDTH, page_height: int = DEFAULT_HEIGHT
) -> float:
    return _box(mention).top / page_height


def get_page_horz_percentile(
    mention: Subject, page_width: int = DEFAULT_WIDTH, page_height: int = DEFAULT_HEIGHT
) -> float:
    return _box(mention).left / page_width


def same_page(c: Mentions) -> bool:
    return _all_aligned(c, lambda a, b: bool(a and b and a.page == b.page))


def is_horz_aligned(c: Mentions) -> bool:
    return _all_aligned(c, boxes.bbox_horz_aligned)


def is_vert_aligned(c: Mentions) -> bool:
    return _all_aligned(c, boxes.bbox_vert_aligned)


def is_vert_aligned_left(c: Mentions) -> bool:
    return _all_aligned(c, boxes.bbox_vert_aligned_left)


def is_vert_aligned_right(c: Mentions) -> bool:
    return _all_aligned(c, boxes.bbox_vert_aligned_right)


def is_vert_aligned_center(c: Mentions) -> bool:
    return _all_aligned(c, boxes.bbox_vert_aligned_center)


def get_horz_ngrams(
    mention: Subject,
    attrib: str = "words",
    n_min: int = 1,
    n_max: int = 1,
    lower: bool = True,
    from_sentence: bool = True,
) -> Iterator[str]:
    """Those of the other sentences at its height or, without `from_sentence`, the n-grams that are themselves there."""
    return for_each_span(mention, _in_line, boxes.bbox_horz_aligned, from_sentence, attrib, n_min, n_max, lower)


def get_vert_ngrams(
    mention: Subject,
    attrib: str = "words",
    n_min: int = 1,
    n_max: int = 1,
    lower: bool = True,
    from_sentence: bool = True,
) -> Iterator[str]:
    return for_each_span(mention, _in_line, boxes.bbox_vert_aligned, from_sentence, attrib, n_min, n_max, lower)


def get_visual_aligned_lemmas(mention: Subject) -> Iterator[str]:
    """The lemmas of short sentences that are exactly aligned with its own and before it, also with a prefix."""
    for span in _to_spans(mention):
        if box := span.sentence.get_bbox():
            yield from set(_aligned_lemmas(span.sentence, box))


def get_aligned_lemmas(mention: Subject) -> set[str]:
    return set(get_visual_aligned_lemmas(mention))


def _unwritten(c: object, axis: str | None = None) -> None:
    """Fonduer has these five names, and each of them returns None."""


get_vert_ngrams_left = get_vert_ngrams_right = get_vert_ngrams_center = _unwritten
get_visual_header_ngrams = get_visual_distance = _unwritten


def _box(mention: Subject) -> boxes.Bbox:
    if box := _to_span(mention).get_bbox():
        return box
    raise ValueError(f"{mention!r} has no box. Give the Parser a visual_parser, and the document a PDF.")


def _all_aligned(c: Mentions, aligned: _Aligned) -> bool:
    return all_like_first(c, lambda a, b: aligned(a.get_bbox(), b.get_bbox()))


def _on_page(document: Document, page: int) -> list[Sentence]:
    if "pages" not in document.memo:
        document.memo["pages"] = defaultdict(list)
        for sentence in filter(Sentence.is_visual, document.sentences):
            document.memo["pages"][sentence.page[0]].append(sentence)
    return document.memo["pages"][page]


def _in_line(
    span: Span, aligned: _Aligned, whole: bool, attrib: str, n_min: int, n_max: int, lower: bool
) -> Iterator[str]:
    own, box = span.sentence, span.get_bbox()
    for sentence in _on_page(own.document, own.page[0]) if box else ():
        if not aligned(sentence.get_bbox(), box):
            continue
        if not whole:
            for other in Ngrams(n_min, n_max).apply(sentence):
                if aligned(other.get_bbox(), box) and other not in span and span not in other:
                    yield other.get_span().lower() if lower else other.get_span()
        elif sentence is not own:
            yield from ngrams_of([sentence], attrib, n_min, n_max, lower)


def _aligned_lemmas(own: Sentence, box: boxes.Bbox) -> Iterator[str]:
    for other in _on_page(own.document, box.page):
        for prefix, place_of in _ALIGNMENTS.items() if len(other.words) <= _LONGEST_HEADING_WORDS else ():
            (line, along), (own_line, own_along) = place_of(other.get_bbox()), place_of(box)
            if line == own_line and (along, other.position) < (own_along, own.position):
                for lemma in filter(str.isalpha, other.lemmas):
                    yield from (lemma.lower(), prefix + lemma.lower())
