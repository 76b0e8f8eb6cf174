"""The tree of a formula."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree


class MathNode(NamedTuple):
    """A MathML element: a token such as `mi` with its text, or a layout such as `mfrac` with its children.

    >>> MathNode.from_mathml("<msub><mi>K</mi><mi>c</mi></msub>")
    msub(mi('K'), mi('c'))
    """

    tag: str
    text: str = ""
    children: tuple["MathNode", ...] = ()
    variant: str | None = None
    """The `mathvariant`, such as `bold` or `script`."""

    @classmethod
    def from_mathml(cls, mathml: str) -> "MathNode":
        return cls._from_element(ElementTree.fromstring(mathml))

    @classmethod
    def _from_element(cls, element: ElementTree.Element) -> "MathNode":
        children = tuple(map(cls._from_element, element)) if len(element) else ()
        return cls(element.tag.rpartition("}")[2], element.text or "", children, element.get("mathvariant"))

    def walk(self) -> Iterator["MathNode"]:
        """This node and all below it, in reading order."""
        yield self
        for child in self.children:
            yield from child.walk()

    def __repr__(self) -> str:
        return f"{self.tag}({', '.join(map(repr, self.children)) if self.children else repr(self.text)})"

    def __str__(self) -> str:
        """An outline, one node a line."""
        head = " ".join(filter(None, (self.tag, self.text.strip(), self.variant and f"({self.variant})")))
        return "\n".join([head, *(f"  {line}" for child in self.children for line in str(child).splitlines())])
