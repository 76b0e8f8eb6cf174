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
        x0, y0, x1, y1 = zip(*boxes, strict=True)
        return cls(min(x0), min(y0), max(x1), max(y1))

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
        return min(self.x1, other.x1) - max(self.x0, other.x0)

    def overlap_y(self, other: "Box") -> float:
        """The height that both boxes cover; when negative, the gap between them."""
        return min(self.y1, other.y1) - max(self.y0, other.y0)

    def shared_area(self, other: "Box") -> float:
        return max(0.0, self.overlap_x(other)) * max(0.0, self.overlap_y(other))

    def holds(self, other: "Box") -> bool:
        """Whether the centre of `other` lies in this box."""
        return self.x0 <= other.centre_x <= self.x1 and self.y0 <= other.centre_y <= self.y1

    def padded(self, margin: float) -> "Box":
        return Box(self.x0 - margin, self.y0 - margin, self.x1 + margin, self.y1 + margin)

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.x0 + dx, self.y0 + dy, self.x1 + dx, self.y1 + dy)
