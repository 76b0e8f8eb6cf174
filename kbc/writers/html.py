"""A document as COSMOS segmented HTML, in the merged form: one file, with a `div` for each page.

What the format has no place for goes into `data-` attributes as JSON, so that reading it back loses nothing.
"""

import base64
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from html import escape
from itertools import groupby
from urllib.parse import quote

from kbc.document import Box, Cell, Document, Equation, Figure, Formula, Kind, Region, Table, Text, Word

FORMAT = 1
CLASSES = {kind: kind.value.replace("_", " ").title() for kind in Kind} | {
    Kind.EQUATION_LABEL: "Equation label",
    Kind.REFERENCE_TEXT: "Reference text",
}
_STYLE = (
    "body{max-width:50em;margin:auto;font-family:serif}[page]>div{margin:1em 0}img{max-width:100%}"
    ".Title,.Section.Header{font-weight:bold}.Page{color:gray}.math,.Equation{font-family:monospace}"
    "table{border-collapse:collapse}td,th{border:1px solid silver;padding:.2em}"
)


def to_html(document: Document) -> str:
    """The regions with their words, formulas and cells. Sentences are left out: they are derived from these."""
    pages = [[page.number, page.width, page.height] for page in document.pages]
    facts = _data(title=document.title, doi=document.doi, pages=pages, warnings=document.warnings)
    places = {id(region): place for place, region in enumerate(document.regions)}
    lines = [
        f'<!DOCTYPE html>\n<html data-kbc-format="{FORMAT}">\n<head><meta charset="utf-8">',
        f"<title>{_shown(document.title or '')}</title><style>{_STYLE}</style></head>\n<body{facts}>",
    ]
    for page, regions in groupby(enumerate(document.regions), key=lambda item: item[1].page):
        lines += [f'<div page="{page or 1}">', *(_region(region, place, places) for place, region in regions), "</div>"]
    # In ASCII, no editor's encoding or normalisation can change a character.
    return "\n".join([*lines, "</body>\n</html>\n"]).encode("ascii", "xmlcharrefreplace").decode()


def _region(region: Region, place: int | None, places: dict[int, int]) -> str:
    name = CLASSES[region.kind]
    facts = _data(page=region.page, box=region.box, label=region.label, level=region.level)
    facts += _data(continues=region.continues, image=region.image)
    children = [_image(region), _hocr(region)]
    if isinstance(region, Equation):
        children.append(f'<div class="rawtext"{_data(formula=_formula(region.formula))}>{_shown(region.latex)}</div>')
    if region.content or not isinstance(region, Equation):
        children.append(_text("div", region.content, "content" if isinstance(region, Equation) else "rawtext"))
    if isinstance(region, Table) and region.cells:
        children.append(f"<table>\n{''.join(_rows(region.cells))}</table>")
    if isinstance(region, Table | Figure) and region.caption:
        if id(region.caption) in places:
            facts += _data(caption=places[id(region.caption)])
        else:
            children.append(f'<div class="caption">{_region(region.caption, None, places)}</div>')
    if place is not None:
        facts = f' id="{name}{place}"{facts}'
    return f'<div class="{name}" data-type="{type(region).__name__}"{facts}>{"".join(children)}</div>'


def _image(region: Region) -> str:
    if isinstance(region, Figure) and region.crop:
        kind = "jpeg" if region.crop.startswith(b"\xff\xd8") else "png"
        return f'<img class="crop" alt="" src="data:image/{kind};base64,{base64.b64encode(region.crop).decode()}">'
    return f'<img alt="" src="{escape(quote(region.image, safe="/:?=&#%;,+"))}">' if region.image else ""


def _hocr(region: Region) -> str:
    """The words as COSMOS's own tools expect them: in whole pixels, from the corner of the region."""
    if region.box is None:
        return ""
    box = region.box
    texts = [region.content, *(cell.content for cell in (region.cells if isinstance(region, Table) else ()))]
    lines = []
    for text in texts:
        for words in _lines(text):
            spans = " ".join(_word(word, text, box) for word in words)
            whole = Word(0, 0, Box.around(word.box for word in words))
            lines.append(f'<span class="ocr_line" title="{_title(whole, box)}">{spans}</span>\n')
    title = f'title="{_title(Word(0, 0, box), box)}"'
    return (
        f'<div class="hocr" hidden data-coordinates="{_pixels(box)}"><div class="ocr_page" {title}>'
        f'<div class="ocr_carea" {title}><p class="ocr_par" {title}>\n{"".join(lines)}</p></div></div></div>'
    )


def _word(word: Word, text: Text, region: Box) -> str:
    return f'<span class="ocrx_word" title="{_title(word, region)}">{_shown(text.string[word.start : word.end])}</span>'


def _lines(text: Text) -> list[list[Word]]:
    formulas = [Word(inline.start, inline.end, inline.box) for inline in text.math if inline.box]
    lines: list[list[Word]] = []
    for word in sorted([*text.words, *formulas], key=lambda word: word.start):
        if not lines or word.box.x0 < lines[-1][-1].box.x0 or word.box.y0 > lines[-1][0].box.y1:
            lines.append([])
        lines[-1].append(word)
    return lines


def _title(word: Word, region: Box) -> str:
    confidence = "" if word.confidence is None else f"; x_wconf {round(100 * word.confidence)}"
    return f"bbox {_pixels(word.box.moved(-region.x0, -region.y0))}{confidence}"


def _pixels(box: Box) -> str:
    return " ".join(str(round(edge)) for edge in box)


def _rows(cells: Sequence[Cell]) -> Iterator[str]:
    """Places that no cell covers are padded, so that a browser shows the columns in line."""
    rows: dict[int, list[tuple[int, Cell]]] = {}
    for place, cell in sorted(enumerate(cells), key=lambda item: item[1].col):
        rows.setdefault(cell.row, []).append((place, cell))
    covered_until: dict[int, int] = {}
    for row in range(max(rows) + 1):
        yield "<tr>"
        col = 0
        for place, cell in rows.get(row, ()):
            yield "<td></td>" * sum(covered_until.get(free, 0) <= row for free in range(col, cell.col))
            facts = f' rowspan="{cell.rowspan}" colspan="{cell.colspan}"'
            facts += _data(cell=[place, cell.row, cell.col], box=cell.box)
            yield _text("th" if cell.header else "td", cell.content, "cell", facts)
            col = cell.col + cell.colspan
            covered_until |= dict.fromkeys(range(cell.col, col), row + cell.rowspan)
        yield "</tr>\n"


def _text(tag: str, text: Text, name: str, facts: str = "") -> str:
    pieces, position = [], 0
    for inline in text.math:
        about = _data(range=[inline.start, inline.end], formula=_formula(inline.formula))
        about += _data(box=inline.box, inferred=inline.inferred)
        pieces.append(_shown(text.string[position : inline.start]))
        pieces.append(f'<span class="math"{about}>{_shown(text.string[inline.start : inline.end])}</span>')
        position = inline.end
    words = [[word.start, word.end, word.confidence, *word.box] for word in text.words]
    facts += _data(words=words, exact=None if text.string.isprintable() else text.string)
    return f'<{tag} class="{name}"{facts}>{"".join(pieces)}{_shown(text.string[position:])}</{tag}>'


def _formula(formula: Formula) -> dict[str, object]:
    fields = asdict(formula)
    return {name: value for name, value in fields.items() if value is not None and value != ()}


def _shown(string: str) -> str:
    if not string.isprintable():
        string = "".join(character if character.isprintable() else " " for character in string)
    return escape(string, quote=False)


def _data(**facts: object) -> str:
    """Attributes for the facts that differ from nothing."""
    values = {
        name: json.dumps(value, separators=(",", ":"), default=float)
        for name, value in facts.items()
        if value is not None and value is not False and value != []
    }
    return "".join(
        f" data-{name}='{escape(value, quote=False).replace(chr(39), '&#39;')}'" for name, value in values.items()
    )
