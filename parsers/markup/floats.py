"""Tables and figures with their captions and notes."""

from collections.abc import Iterator

from kbc.document import Figure, Kind, Region, Table, Text

from .captions import caption_kind, caption_label
from .grid import cells_of
from .runs import BLOCKS, Style, runs_of
from .styled import text_of
from .tree import NOTE, READY, Node

_CAPTIONS = ("figcaption", "caption")
_HEADINGS = ("h1", "h2", "h3", "h4")


def is_layout(table: Node) -> bool:
    """Whether a table only arranges the page, and holds no data."""
    if table.get("role") == "presentation":
        return True
    tags = [node.tag for node in table.walk()]
    if "th" in tags or "caption" in tags:
        return False
    return tags.count("td") < 2 or tags.count("table") > 1 or any(heading in tags for heading in _HEADINGS)


def read_float(node: Node) -> list[Region]:
    """The regions of a `figure` or `table` element, which is used up."""
    panels = [region for panel in list(node.outermost(_is_figure)) for region in _taken(panel)]
    words = _text([Node("p", part.children) for part in node.outermost(_is_caption)])
    for part in list(node.outermost(_is_caption)):
        part.clear()
    tables = _tables(node)
    is_table = (caption_kind(words.string) or (tables and Kind.TABLE_CAPTION)) is Kind.TABLE_CAPTION
    label = caption_label(words.string) or node.get("@label") or None
    caption = Region(Kind.TABLE_CAPTION if is_table else Kind.FIGURE_CAPTION, words, label=label) if words else None
    image = next((img.get("src") for img in node.walk() if img.tag == "img" and img.get("src")), None)
    floats: list[Table | Figure] = [*tables]
    if not (is_table and (tables or panels)) and (image or caption):
        floats.insert(0, Table(image=image) if is_table else Figure(image=image))
    for item in [*floats, *panels]:
        if isinstance(item, Table | Figure) and item.label is None:
            item.label, item.caption = label, item.caption or caption
    kind = Kind.TABLE_NOTE if is_table else Kind.FIGURE_NOTE if floats else Kind.BODY_TEXT
    notes = [Region(kind, text, label=label) for block in _paragraphs(node) if (text := _text(block))]
    captions = [caption] if caption else []
    return [*captions, *panels, *floats, *notes] if is_table else [*panels, *floats, *captions, *notes]


def _is_figure(node: Node) -> bool:
    return node.tag == "figure"


def _is_caption(node: Node) -> bool:
    return node.tag in _CAPTIONS


def _taken(panel: Node) -> list[Region]:
    """The regions of a figure within a figure. One with no caption of its own is just a wrapper."""
    if not panel.find(*_CAPTIONS):
        return []
    regions = read_float(panel)
    panel.clear()
    return regions


def _tables(node: Node) -> list[Table]:
    tables = []
    for part in [node] if node.tag == "table" else list(node.outermost(lambda n: n.tag in ("table", READY))):
        notes = [row for foot in part.elements if foot.tag == "tfoot" for row in _note_rows(foot)]
        table = part.region if isinstance(part.region, Table) else Table(cells=cells_of(part))
        if any(cell.content for cell in table.cells):
            tables.append(table)
        images = [] if tables else [img for img in part.walk() if img.tag == "img"]
        part.become(Node("div", [*images, *notes]))
    return tables


def _note_rows(foot: Node) -> list[Node]:
    notes = [row for row in foot.elements if len(row.elements) == 1]
    foot.children = [row for row in foot.elements if len(row.elements) != 1]
    return notes


def _paragraphs(node: Node) -> Iterator[list[Node | str]]:
    line: list[Node | str] = []
    for child in node.children:
        if isinstance(child, Node) and child.tag == "dd":  # It goes on the line of its term.
            yield [*line, child]
            line = []
        elif isinstance(child, Node) and child.tag != "dt" and (child.tag in BLOCKS or child.tag == NOTE):
            yield line
            yield from _paragraphs(child)
            line = []
        else:
            line.append(child)
    yield line


def _text(nodes: list[Node | str]) -> Text:
    return text_of(list(runs_of(nodes, Style())))
