"""Rectangles on a page."""

from collections.abc import Iterable
from typing import NamedTuple


class Box(NamedTuple):
    """A rectangle with a top-left origin: points for a PDF, pixels for an image."""

    x0: float
    y0: float
    x1: float
    y1: float

    @classmethod
    def around(cls, boxes: Iterable["Box"]) -> "Box":
        """The smallest box that holds all of one or more boxes."""
        # This and the overlaps run for every word of a page, and `min` and `max` would double their time.
        rest = iter(boxes)
        try:
            x0, y0, x1, y1 = next(rest)
        except StopIteration:
            raise ValueError("There is no box around no boxes.") from None
        for left, top, right, bottom in rest:
            if left < x0:
                x0 = left
            if top < y0:
                y0 = top
            if right > x1:
                x1 = right
            if bottom > y1:
                y1 = bottom
        return tuple.__new__(cls, (x0, y0, x1, y1))

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.y1 - self.y0

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def centre_x(self) -> float:
        return (self.x0 + self.x1) / 2

    @property
    def centre_y(self) -> float:
        return (self.y0 + self.y1) / 2

    def overlap_x(self, other: "Box") -> float:
        """The width that both boxes cover; when negative, the gap between them."""
        return (other.x1 if other.x1 < self.x1 else self.x1) - (other.x0 if other.x0 > self.x0 else self.x0)

    def overlap_y(self, other: "Box") -> float:
        """The height that both boxes cover; when negative, the gap between them."""
        return (other.y1 if other.y1 < self.y1 else self.y1) - (other.y0 if other.y0 > self.y0 else self.y0)

    def shared_area(self, other: "Box") -> float:
        width = self.overlap_x(other)
        return width * height if width > 0 and (height := self.overlap_y(other)) > 0 else 0.0

    def holds(self, other: "Box") -> bool:
        """Whether the centre of `other` lies in this box."""
        return self.y0 <= (other.y0 + other.y1) / 2 <= self.y1 and self.x0 <= (other.x0 + other.x1) / 2 <= self.x1

    def padded(self, margin: float) -> "Box":
        return Box(self.x0 - margin, self.y0 - margin, self.x1 + margin, self.y1 + margin)

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.x0 + dx, self.y0 + dy, self.x1 + dx, self.y1 + dy)
