"""MathML read back from what MathJax 3 drew, for pages that were saved without the source of their formulas."""

import re

from ..markup.tree import Node

_ELEMENT = re.compile(
    r"math|m(?:i|n|o|text|row|style|frac|sqrt|root|sub|sup|subsup|under|over|underover|table|tr|td|phantom)"
)
_CODE = re.compile(r"(?:mjx-c)?([0-9A-F]{2,4}|1[0-9A-F]{4})")


def rebuilt_mathml(container: Node) -> Node | None:
    """The `math` element of a container's SVG or HTML output."""
    drawn = next(container.outermost(lambda node: _name(node) == "math"), None)
    return _rebuilt(drawn) if drawn else None


def _name(node: Node) -> str | None:
    name = node.get("data-mml-node") or (node.tag[4:] if node.tag.startswith("mjx-") else "")
    return "mrow" if name.lower() == "texatom" else name if _ELEMENT.fullmatch(name) else None


def _rebuilt(node: Node) -> Node:
    name = _name(node) or "mrow"
    if name in ("mi", "mn", "mo", "mtext"):
        return Node(name, ["".join(map(_character, node.walk())) or node.text])
    parts = [_rebuilt(part) for part in node.outermost(_name)]
    is_svg = "data-mml-node" in node.attrs
    # The parts come in the order of drawing, which is not always MathML's.
    if name == "msubsup":
        parts[1:] = reversed(parts[1:])
    elif name in ("mover", "munderover") and not is_svg:
        parts = parts[1:] + parts[:1]
    elif name in ("msqrt", "mroot"):
        parts = [part for part in parts if part.text != "√"]
        parts = parts[::-1] if name == "mroot" and not is_svg else parts
    return Node(name, [*parts])


def _character(node: Node) -> str:
    codes = (_CODE.fullmatch(name) for name in (node.get("data-c"), *(node.classes if node.tag == "mjx-c" else ())))
    return next((chr(int(code[1], 16)) for code in codes if code), "")
