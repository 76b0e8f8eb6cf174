"""A document as a readable paper in Markdown, with `$...$` and `$$...$$` math."""

import re
from collections.abc import Iterator
from urllib.parse import quote

from kbc.document import Document, Equation, Figure, Kind, Region, Table, Text

_LEFT_OUT = {Kind.PAGE_HEADER, Kind.PAGE_FOOTER, Kind.EQUATION_LABEL}
_DEEPEST_HEADING = 6
# Only what could open markup is escaped, so that "p < 0.05" and "[12]" stay as printed.
_MARKUP = re.compile(r"[\\`*$|~]|(?<![^\W_])_|_(?![^\W_])|<(?=[A-Za-z/!?]|\S+@)|&(?=#?\w+;)|\](?=[(:])")
_BLOCK_MARK = re.compile(r"^(\d{1,9}(?=[.)](?: |$))|(?=[#>]|[-+](?: |$)|[-=][-= ]*$))")
_CLOSING_HASHES = re.compile(r"(?<= )(?=#+$)")
_TAG_OPENING = re.compile(r"<(?=[A-Za-z/!?])")


def to_markdown(document: Document) -> str:
    """The paper in reading order, with paragraphs whole and without running heads."""
    blocks = [_block(parts) for parts in _paragraphs(document.regions)]
    if document.title and not any(region.kind is Kind.TITLE for region in document.regions):
        blocks.insert(0, _heading(_inline(Text(document.title)), 1))
    return "\n\n".join(block for block in blocks if block) + "\n"


def _paragraphs(regions: list[Region]) -> list[list[Region]]:
    """Each region with those that continue it. Text after a display equation stays after it."""
    paragraphs: list[list[Region]] = []
    unfinished: dict[Kind, list[Region]] = {}
    for region in regions:
        if region.kind in _LEFT_OUT:
            continue
        if isinstance(region, Equation):
            unfinished.clear()
        if region.continues and region.kind in unfinished and not isinstance(region, Table | Figure):
            unfinished[region.kind].append(region)
        else:
            unfinished[region.kind] = [region]
            paragraphs.append(unfinished[region.kind])
    return paragraphs


def _block(parts: list[Region]) -> str:
    region = parts[0]
    if isinstance(region, Equation) and region.latex:
        return _display(region)
    if isinstance(region, Table) and region.cells:
        return "\n".join(_table_rows(region))
    text = " ".join(_inline(part.content) for part in parts if part.content)
    if isinstance(region, Figure) or not text:
        return _picture(region)
    if region.kind is Kind.TITLE:
        return _heading(text, 1)
    if region.kind is Kind.SECTION_HEADER:
        return _heading(text, (region.level or 1) + 1)
    return _BLOCK_MARK.sub(r"\1\\", text)


def _heading(text: str, depth: int) -> str:
    return "#" * min(depth, _DEEPEST_HEADING) + " " + _CLOSING_HASHES.sub(r"\\", text)


def _picture(region: Region) -> str:
    return f"![{region.kind.value}]({quote(region.image, safe='/:?=&#%')})" if region.image else ""


def _display(equation: Equation) -> str:
    latex = _latex(" ".join(equation.latex.split()))
    if equation.label and r"\tag" not in latex:
        label = re.sub(r"[{}$%#&_]", r"\\\g<0>", equation.label.replace("\\", ""))
        latex += rf" \tag{{{_latex(label)}}}"
    return f"$$\n{latex}\n$$"


def _table_rows(table: Table) -> Iterator[str]:
    """A pipe table has no spans, so a spanning cell stands in its first place."""
    width = max(cell.col + cell.colspan for cell in table.cells)
    rows = [[""] * width for _ in range(max(cell.row for cell in table.cells) + 1)]
    for cell in table.cells:
        rows[cell.row][cell.col] = _inline(cell.content, in_table=True)
    rows.insert(1, ["---"] * width)
    return ("| " + " | ".join(row) + " |" for row in rows)


def _inline(text: Text, in_table: bool = False) -> str:
    pieces, position = [], 0
    for inline in text.math:
        latex = _latex(inline.formula.latex)
        if in_table:  # A bar would end the cell even inside a formula.
            latex = latex.replace(r"\|", r"\Vert{}").replace("|", r"\vert{}")
        touches_formula = 0 < position == inline.start  # Together their dollar signs would open a display.
        pieces += [" " if touches_formula else _escape(text.string[position : inline.start]), f"${latex}$"]
        position = inline.end
    return "".join([*pieces, _escape(text.string[position:])])


def _escape(string: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", string)


def _latex(latex: str) -> str:
    """The same formula, which a viewer that knows no math cannot take for an HTML tag."""
    return _TAG_OPENING.sub("< ", latex)
