"""Tests for elements by tag, class and id."""

from collections.abc import Callable

from ..markup.tree import Node


def named(selectors: str) -> Callable[[Node], bool]:
    """A test for any of the space-separated selectors `tag`, `.class` and `#id`."""
    names = frozenset(selectors.split())
    classes = frozenset(name[1:] for name in names if name.startswith("."))

    def test(node: Node) -> bool:
        return node.tag in names or (
            bool(node.attrs) and (f"#{node.get('id')}" in names or bool(classes & node.classes))
        )

    return test
