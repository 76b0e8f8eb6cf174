"""Fragments of HTML for the parts of a document. All of a paper's text is escaped."""

import base64
import io
from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from itertools import pairwise
from typing import TYPE_CHECKING

from kbc.document import Cell, Document, Equation, Figure, Formula, Kind, Region, Sentence, Table, Text
from kbc.notebook.mathml import core

if TYPE_CHECKING:
    from PIL.Image import Image

STYLE = (files("kbc.notebook") / "style.css").read_text(encoding="utf-8")
"""The fragments' CSS. They go inside an element of the class `kbc`."""
COLOURS = 4

Mark = tuple[int, int, str]
"""The characters from a start to an end, and the name of what they are."""
_Math = tuple[int, int, Formula, bool]
_FURNITURE = (Kind.PAGE_HEADER, Kind.PAGE_FOOTER, Kind.EQUATION_LABEL)


def styled(fragment: str) -> str:
    """A fragment that stands alone. The other classes keep a notebook's MathJax off the dollar signs in it."""
    return f'<div class="kbc tex2jax_ignore mathjax_ignore"><style>{STYLE}</style>{fragment}</div>'


def latex(source: str, display: bool = False) -> str:
    from kbc.math import katex

    return formula(Formula(source, mathml=katex.render([source])[0].mathml), display)


def formula(shown: Formula, display: bool = False) -> str:
    """The rendered formula, or its LaTeX where it does not parse."""
    return (shown.mathml and core(shown.mathml, display)) or f"<code>{escape(shown.latex)}</code>"


def text(content: Text, marks: Sequence[Mark] = ()) -> str:
    return _marked(content.string, [(m.start, m.end, m.formula, False) for m in content.math], marks, ())


def sentence(shown: Sentence, marks: Sequence[Mark] = (), names: Sequence[str] = ()) -> str:
    """Each name has its own colour, by its place in `names` or else in `marks`."""
    return _marked(
        shown.text, [(t.start, t.end, t.formula, t.display) for t in shown.tokens if t.formula], marks, names
    )


def region(shown: Region) -> str:
    if isinstance(shown, Equation):
        return equation(shown.formula, shown.label)
    if isinstance(shown, Table) and shown.cells:
        return f'<div class="kbc-scroll"><table>{"".join(_rows(shown))}</table></div>'
    if isinstance(shown, Figure):
        return (
            _image(shown.crop, "A figure")
            if shown.crop
            else f'<p class="kbc-remarks">[Figure] {text(shown.content)}</p>'
        )
    if shown.kind in (Kind.TITLE, Kind.SECTION_HEADER):
        level = 2 if shown.kind is Kind.TITLE else min(2 + (shown.level or 1), 6)
        return f"<h{level}>{text(shown.content)}</h{level}>"
    return f'<p class="kbc-{shown.kind.value}">{text(shown.content)}</p>'


def equation(shown: Formula, label: str | None) -> str:
    number = f"<span>({escape(label)})</span>" if label else ""
    drawn = formula(shown, display=True) if shown.latex else '<span class="kbc-remarks">[Not read]</span>'
    return f'<div class="kbc-equation"><div class="kbc-scroll">{drawn}</div>{number}</div>'


def document(shown: Document) -> str:
    untitled = shown.title and not any(each.kind is Kind.TITLE for each in shown.regions)
    title = f"<h2>{escape(shown.title or '')}</h2>" if untitled else ""
    return f"<article>{title}{''.join(region(r) for r in shown.regions if r.kind not in _FURNITURE)}</article>"


def picture(image: "Image", description: str) -> str:
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=2)
    return _image(buffer.getvalue(), description)


def mark(inner: str, name: str, names: Sequence[str]) -> str:
    return f'<mark class="kbc-mark-{names.index(name) % COLOURS}" title="{escape(name)}">{inner}</mark>'


def _marked(string: str, math: Sequence[_Math], marks: Sequence[Mark], names: Sequence[str]) -> str:
    """A formula is never cut: a mark that touches it takes it whole."""
    names = [*names, *(name for _, _, name in marks if name not in names)]
    formulas = {start: (each, display) for start, end, each, display in math if end > start}
    edges = {edge for start, end, _ in marks for edge in (start, end) if not any(a < edge < b for a, b, *_ in math)}
    edges |= {0, len(string), *(edge for start, end, *_ in math for edge in (start, end))}
    pieces = []
    for start, end in pairwise(sorted(edges)):
        piece = formula(*formulas[start]) if start in formulas else escape(string[start:end])
        for name in dict.fromkeys(name for a, b, name in marks if a < end and start < b):
            piece = mark(piece, name, names)
        pieces.append(piece)
    return "".join(pieces)


def _rows(table: Table) -> Iterable[str]:
    for row in range(table.shape[0]):
        cells, col = [], 0
        for cell in table.row(row):
            cells += ["<td></td>"] * (cell.col - col) + [_cell(cell)] * (cell.row == row)
            col = cell.columns.stop
        yield f"<tr>{''.join(cells)}{'<td></td>' * (table.shape[1] - col)}</tr>"


def _cell(cell: Cell) -> str:
    tag = "th" if cell.header else "td"
    spans = "".join(f' {name}="{n}"' for name, n in (("rowspan", cell.rowspan), ("colspan", cell.colspan)) if n > 1)
    return f"<{tag}{spans}>{text(cell.content)}</{tag}>"


def _image(data: bytes, description: str) -> str:
    kind = "jpeg" if data.startswith(b"\xff\xd8") else "png"
    return f'<img alt="{escape(description)}" src="data:image/{kind};base64,{base64.b64encode(data).decode()}">'
