"""Where a block of text stands in the HTML that it came from."""

from typing import NamedTuple


class Markup(NamedTuple):
    path: tuple[str, ...]
    """The elements from the root to the block's own, each as `div#id.class`."""
    attributes: tuple[tuple[str, str], ...] = ()
    """The names and values of the block's own element."""
