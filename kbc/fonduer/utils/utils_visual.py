"""Boxes, in whole points from the top left, and when two are aligned. As in Fonduer, these ignore the page."""

from typing import Any, NamedTuple

# In points.
_MARGIN = 1.5
_EDGE_SLACK = 2
_CENTRE_SLACK = 5


class Bbox(NamedTuple):
    page: int
    top: int
    bottom: int
    left: int
    right: int


def bbox_from_span(span: Any) -> Bbox | None:
    return span.get_bbox()


def bbox_from_sentence(sentence: Any) -> Bbox | None:
    return sentence.get_bbox()


def bbox_horz_aligned(box1: Bbox | None, box2: Bbox | None) -> bool:
    return bool(box1 and box2 and min(box1.bottom - box2.top, box2.bottom - box1.top) >= 2 * _MARGIN)


def bbox_vert_aligned(box1: Bbox | None, box2: Bbox | None) -> bool:
    return bool(box1 and box2 and min(box1.right - box2.left, box2.right - box1.left) >= 2 * _MARGIN)


def bbox_vert_aligned_left(box1: Bbox | None, box2: Bbox | None) -> bool:
    return bool(box1 and box2 and abs(box1.left - box2.left) <= _EDGE_SLACK)


def bbox_vert_aligned_right(box1: Bbox | None, box2: Bbox | None) -> bool:
    return bool(box1 and box2 and abs(box1.right - box2.right) <= _EDGE_SLACK)


def bbox_vert_aligned_center(box1: Bbox | None, box2: Bbox | None) -> bool:
    return bool(box1 and box2 and abs(box1.left + box1.right - box2.left - box2.right) <= 2 * _CENTRE_SLACK)
