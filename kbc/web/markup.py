"""The HTML that the API gives. `kbc.notebook.html` does the escaping; this adds what the page needs to point with."""

import re
from collections.abc import Sequence
from dataclasses import replace
from html import escape

from kbc.document import Equation, Figure, Formula, InlineMath, Kind, Region, Table, Text
from kbc.math import katex
from kbc.notebook import html
from kbc.search import Hit
from kbc.web.places import Stretch
from kbc.web.pointing import with_symbols

_INLINE = re.compile(r"\$([^\s$](?:[^$]*[^\s$])?)\$(?!\d)")


def region_html(region: Region, stretches: Sequence[Stretch], sentence_ids: Sequence[int]) -> str:
    """Blank for a figure, whose picture has a route of its own."""
    if isinstance(region, Figure):
        return ""
    if isinstance(region, Equation):
        return with_symbols(html.region(region), [region.formula], display=True)
    cells = region.cells if isinstance(region, Table) else []
    if cells or region.kind in (Kind.TITLE, Kind.SECTION_HEADER):
        drawn = html.region(region)
    else:
        drawn = f'<p class="kbc-{region.kind}">{_by_sentence(region.content, stretches, sentence_ids)}</p>'
    texts = (region.content, *(cell.content for cell in cells))
    return with_symbols(drawn, (inline.formula for text in texts for inline in text.math))


def hit_html(hit: Hit) -> str:
    """A hit's equation, if it is one, and its snippet with the matching words marked."""
    found = list(_INLINE.finditer(hit.snippet))
    renderings = katex.render([match[1] for match in found])
    math = [InlineMath(*m.span(), Formula(m[1], mathml=r.mathml)) for m, r in zip(found, renderings, strict=True)]
    snippet = html.text(Text(hit.snippet, math), [(*span, "match") for span in hit.highlights])
    equation = f'<div class="kbc-scroll">{html.latex(hit.latex, display=True)}</div>' if hit.latex else ""
    return f"{equation}<p>{snippet}</p>"


def _by_sentence(text: Text, stretches: Sequence[Stretch], sentence_ids: Sequence[int]) -> str:
    pieces, done = [], 0
    for start, end, sentence in stretches:
        own = html.text(_part(text, start, end))
        pieces += [escape(text.string[done:start]), f'<span data-sentence="{sentence_ids[sentence]}">{own}</span>']
        done = end
    return "".join(pieces) + html.text(_part(text, done, len(text.string)))


def _part(text: Text, start: int, end: int) -> Text:
    inside = (each for each in text.math if start <= each.start and each.end <= end)
    return Text(text.string[start:end], [replace(m, start=m.start - start, end=m.end - start) for m in inside])
