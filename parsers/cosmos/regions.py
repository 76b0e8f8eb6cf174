"""The region `div`s of a page, in any dialect, as blocks."""

import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote

from kbc.document import Box, Kind
from kbc.document.text import clean
from kbc.writers.html import CLASSES

from ..hocr.blocks import Block, OcrLine, OcrWord
from ..hocr.elements import box_of, parse_box, read_lines, word_nodes
from ..markup.tree import Node
from .recognised import equation_formula, word_formula

_KINDS = {name.lower(): kind for kind, name in CLASSES.items()} | {
    "equation definition": Kind.BODY_TEXT,
    "symbol definition": Kind.BODY_TEXT,
    "symbol": Kind.OTHER,
}
_PARTS = frozenset({"hocr", "latex", "rawtext", "hocr_img2latex", "text_unicode", "equation_unicode"})
_CROP_PADDING = 2
"""In pixels: dialect E pads its crops, but not the coordinates that it records."""


def read_regions(page: Node, number: int, twin: Node | None, folder: Path) -> list[Block]:
    """`twin` is dialect C's second copy of the page."""
    copies = {node.get("id"): _parts(node).get("latex") for node in twin.walk() if _is_region(node)} if twin else {}
    # A region whose `div` was left open holds the next ones, so all depths are searched.
    return [_block(node, number, copies.get(node.get("id")), folder) for node in page.walk() if _is_region(node)]


def _is_region(node: Node) -> bool:
    if node.tag != "div" or _part_name(node) or "page" in node.attrs or node.get("class").startswith("ocr"):
        return False
    return _class_name(node) in _KINDS or any(_part_name(child) for child in node.elements)


def _class_name(node: Node) -> str:
    return " ".join(node.get("class").lower().split())


def _part_name(node: Node) -> str | None:
    return next((name for name in (node.get("class"), node.get("id")) if name in _PARTS), None)


def _parts(region: Node) -> dict[str, Node]:
    """A region's own children by name, cut loose from whatever an unclosed `div` has put inside them."""
    parts = {}
    for child in region.elements:
        if name := _part_name(child):
            parts[name] = _without(child, lambda node: bool(_part_name(node)) or _is_region(node))
            parts = _parts(child) | parts
    return parts


def _without(node: Node, test: Callable[[Node], bool]) -> Node:
    return Node(node.tag, [child for child in node.children if isinstance(child, str) or not test(child)], node.attrs)


def _block(node: Node, page: int, latex_copy: Node | None, folder: Path) -> Block:
    parts = _parts(node)
    hocr = parts.get("hocr") or parts.get("latex") or Node("div")
    box = parse_box(hocr.get("data-coordinates"))
    block = Block(_KINDS.get(_class_name(node), Kind.OTHER), page, box, image=_image(node, folder))
    dx, dy = _origin(hocr, box)
    block.lines = read_lines(hocr, dx, dy)
    raw = parts["rawtext"].text if "rawtext" in parts else ""
    if block.kind is Kind.EQUATION:
        block.formula = equation_formula(raw)
        if "equation_unicode" in parts and parts["equation_unicode"].text.strip():
            block.lines = _unplaced_lines(parts["equation_unicode"].text)
    else:
        latex_copy = parts.get("hocr_img2latex") or parts.get("latex") or latex_copy
        _improve(block, _copy(parts.get("text_unicode"), dx, dy), _copy(latex_copy, dx, dy))
    block.lines = block.lines or _unplaced_lines(raw)
    return block


def _origin(hocr: Node, box: Box | None) -> tuple[float, float]:
    """Where the corner of the crop lies on the page."""
    if box is None:
        return 0, 0
    crop = next((box_of(node) for node in hocr.elements if "ocr_page" in node.classes), None)
    is_padded = crop is not None and 0 < crop.width - box.width <= 2 * _CROP_PADDING
    padding = _CROP_PADDING if is_padded else 0
    return box.x0 - padding, box.y0 - padding


def _image(region: Node, folder: Path) -> str | None:
    """The link as written, unless the crop is really one folder up, where COSMOS leaves `img/` beside `html/`."""
    image = region.child("img")
    link = unquote(image.get("src")) if image else ""
    if link.startswith("img/") and not (folder / "img").is_dir() and (folder.parent / "img").is_dir():
        return f"../{link}"
    return link or None


def _copy(part: Node | None, dx: float, dy: float) -> dict[Box | None, str]:
    """The words of a copy of the hOCR, by their boxes. The id -1 marks one that the text layer does not have."""
    words = [(box_of(node), node) for node in word_nodes(part)] if part else []
    return {box.moved(dx, dy): clean(node.text).strip() for box, node in words if box and node.get("id") != "-1"}


def _improve(block: Block, text_layer: dict[Box | None, str], latex: dict[Box | None, str]) -> None:
    for word in (word for line in block.lines for word in line.words):
        if text_layer.get(word.box):
            word.text, word.confidence = text_layer[word.box], None
        if word.box in latex and (formula := word_formula(latex[word.box], word.text, word.confidence is None)):
            word.formula, word.text = formula, re.sub(r".*?([.,;:]?)$", r"\1", word.text, count=1)


def _unplaced_lines(text: str) -> list[OcrLine]:
    return [
        OcrLine([OcrWord(word, None) for word in words], None, opens_paragraph=place == 0)
        for paragraph in re.split(r"\n\s*\n", text)
        for place, words in enumerate(filter(None, (clean(line).split() for line in paragraph.splitlines())))
    ]
