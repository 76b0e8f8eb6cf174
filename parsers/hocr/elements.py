"""The words and lines of hOCR elements."""

import re
from collections.abc import Iterator
from pathlib import Path

from kbc.document import Box
from kbc.document.text import clean
from kbc.reading import read_text

from ..markup.tree import Node, parse_html
from .blocks import OcrLine, OcrWord

# A longer number is on no page, and may be too large for a float.
_NUMBER = r"-?(?<!\d)\d{1,9}(?!\d)(?:\.\d+)?"
_BOX = re.compile(r"[\s,]+".join([f"({_NUMBER})"] * 4))
_QUOTED = re.compile(r'"[^"]*"')
_WORDS = frozenset({"ocrx_word", "ocr_word"})
# Tesseract gives the last three to single lines; the specification gives them to areas.
_LINES = frozenset({"ocr_line", "ocrx_line", "ocr_header", "ocr_caption", "ocr_textfloat"})
_ALTERNATIVES = ("lstm_choices", "timestep", "symbol_", "choice_")
_EMPTY_ELEMENT = re.compile(r"<(title|script)\b([^<>]*)/>")


def read_markup(path: Path) -> tuple[Node, list[str]]:
    """The tree of a file, and a warning if it is cut short."""
    text = read_text(path)
    # In HTML an XHTML `<title/>` would never close.
    root = parse_html(_EMPTY_ELEMENT.sub(r"<\1\2></\1>", text))
    is_whole = "</body" in text.lower() or "</html" in text.lower() or "<body" not in text.lower()
    return root, [] if is_whole else [f"{path.name} has no closing tags at its end: it may be truncated"]


def parse_box(numbers: str) -> Box | None:
    found = _BOX.search(numbers)
    return Box(*map(float, found.groups())) if found else None


def box_of(node: Node) -> Box | None:
    return parse_box(_properties(node).get("bbox", ""))


def read_lines(area: Node, dx: float = 0, dy: float = 0) -> list[OcrLine]:
    """The lines that have text, with their boxes moved by an offset."""
    lines = []
    for paragraph in list(area.outermost(lambda node: "ocr_par" in node.classes or _is_line(node))) or [area]:
        nodes = list(paragraph.outermost(_is_line)) or [paragraph]
        found = [line for node in nodes if (line := _line(node, dx, dy))]
        if found and not _is_line(paragraph):
            found[0].opens_paragraph = True
        lines += found
    return lines


def word_nodes(area: Node) -> Iterator[Node]:
    return area.outermost(lambda node: node.classes & _WORDS)


def _is_line(node: Node) -> bool:
    return bool(node.classes & _LINES) and not any(child.classes & _LINES for child in node.elements)


def _line(node: Node, dx: float, dy: float) -> OcrLine | None:
    words = [_word(word, dx, dy) for word in word_nodes(node)] or [OcrWord(text, None) for text in node.text.split()]
    words = [word for word in words if word.text]
    if not words:
        return None
    boxes = [word.box for word in words if word.box]
    box = Box.around(boxes) if boxes else (own := box_of(node)) and own.moved(dx, dy)
    return OcrLine(words, box, _number(node, "x_size") or (box.height if box else 0.0))


def _word(node: Node, dx: float, dy: float) -> OcrWord:
    characters = [child for child in node.elements if "ocrx_cinfo" in child.classes]
    if characters:
        chosen = (c for c in node.children if isinstance(c, str) or not c.get("id").startswith(_ALTERNATIVES))
        text = "".join((child if isinstance(child, str) else child.text).strip() for child in chosen)
    else:
        text = node.text
    box, confidence = box_of(node), _number(node, "x_wconf")
    return OcrWord(
        clean(re.sub(r"\u00ad\s*$", "-", text)).strip(),
        box and box.moved(dx, dy),
        None if confidence is None else min(max(confidence / 100, 0.0), 1.0),
    )


def _number(node: Node, name: str) -> float | None:
    found = re.match(_NUMBER, _properties(node).get(name, ""))
    return float(found[0]) if found else None


def _properties(node: Node) -> dict[str, str]:
    pairs = (item.split(None, 1) for item in _QUOTED.sub("", node.get("title")).split(";"))
    return {pair[0]: pair[1] for pair in pairs if len(pair) == 2}
