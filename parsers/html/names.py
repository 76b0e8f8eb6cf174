"""Tests for elements by tag, class and id."""

from collections.abc import Callable

from ..markup.tree import Node


def named(selectors: str) -> Callable[[Node], bool]:
    """A test for any of the space-separated selectors `tag`, `.class` and `#id`."""
    names = frozenset(selectors.split())
    classes, ids = (frozenset(name[1:] for name in names if name[0] == sign) for sign in ".#")

    def test(node: Node) -> bool:
        attrs = node.attrs
        return node.tag in names or attrs.get("id") in ids or not classes.isdisjoint(attrs.get("class", "").split())

    return test
