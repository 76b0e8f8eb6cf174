"""Rows as a Document again. `flatten` is the inverse."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from kbc.document import (
    Box,
    Cell,
    Document,
    Equation,
    Figure,
    Formula,
    InlineMath,
    Kind,
    Markup,
    Page,
    Reference,
    Region,
    Sentence,
    Symbol,
    Table,
    Text,
    Token,
    Word,
)
from kbc.store import orm
from kbc.store.arrays import unpack, unpack_box, unpack_boxes

_Rows = Callable[[type[orm.Base]], Iterable[Any]]


def restore(head: Any, rows: _Rows) -> Document:
    """A document from its own row and a function that gives its rows of any table, in the order of their keys."""
    formulas = _formulas(rows)
    regions = _regions(rows, formulas)
    pages = [Page(row.number, row.width, row.height) for row in rows(orm.Page)]
    sentences = _sentences(rows, regions, formulas)
    return Document(
        head.source, regions, title=head.title, doi=head.doi, pages=pages, warnings=head.warnings, sentences=sentences
    )


def _formulas(rows: _Rows) -> list[Formula]:
    symbols = defaultdict(list)
    for row in rows(orm.Symbol):
        symbols[row.formula_position].append(Symbol(row.latex, row.bound))
    return [
        Formula(row.latex, row.confidence, row.mathml, row.error, tuple(symbols[row.position]), row.defines)
        for row in rows(orm.Formula)
    ]


def _text(row: Any, formulas: list[Formula]) -> Text:
    boxes, inferred = unpack_boxes(row.math_boxes), unpack(row.math_inferred, False)
    math = zip(row.math_spans or (), unpack(row.math_formulas), boxes, inferred, strict=False)
    words = zip(row.word_spans or (), unpack(row.word_boxes), unpack(row.word_confidences), strict=False)
    return Text(
        row.text,
        [InlineMath(start, end, formulas[formula], box, flag) for (start, end), formula, box, flag in math],
        [Word(start, end, Box(*corners), confidence) for (start, end), corners, confidence in words],
    )


def _markup(row: Any) -> Markup | None:
    parts = row.html_attributes or ()
    return Markup(tuple(row.html_path), tuple(zip(parts[::2], parts[1::2], strict=True))) if row.html_path else None


def _regions(rows: _Rows, formulas: list[Formula]) -> list[Region]:
    cells = defaultdict(list)
    for row in rows(orm.Cell):
        cell = Cell(row.row, row.col, _text(row, formulas), row.rowspan, row.colspan, row.header, unpack_box(row.box))
        cell.markup = _markup(row)
        cells[row.region_position].append(cell)
    stored = list(rows(orm.Region))
    regions = [_region(row, formulas, cells[row.position]) for row in stored]
    for row, region in zip(stored, regions, strict=True):
        if isinstance(region, Table | Figure) and row.caption_position is not None:
            region.caption = regions[row.caption_position]
    return regions


def _region(row: Any, formulas: list[Formula], cells: list[Cell]) -> Region:
    common = {
        "kind": Kind(row.kind),
        "content": _text(row, formulas),
        "page": row.page,
        "box": unpack_box(row.box),
        "label": row.label,
        "level": row.level,
        "continues": row.continues,
        "image": row.image,
        "markup": _markup(row),
    }
    match row.type:
        case "equation":
            return Equation(**common, formula=formulas[row.formula_position])
        case "figure":
            return Figure(**common, crop=row.crop)
        case "table":
            return Table(**common, cells=cells)
    return Region(**common)


def _sentences(rows: _Rows, regions: list[Region], formulas: list[Formula]) -> list[Sentence]:
    sentences = []
    for row in rows(orm.Sentence):
        region = regions[row.region_position]
        cell = region.cells[row.cell_position] if isinstance(region, Table) and row.cell_position is not None else None
        sentences.append(Sentence(row.position, row.text, _tokens(row, formulas), region, cell))
    for row in rows(orm.Grammar):
        tokens = sentences[row.sentence_position].tokens
        for token, *grammar in zip(tokens, row.lemmas, row.pos, row.tags, row.deps, row.heads, strict=True):
            token.lemma, token.pos, token.tag, token.dep, token.head = grammar
    for row in rows(orm.Reference):
        reference = Reference(row.start_char, row.end_char, regions[row.target_position])
        sentences[row.sentence_position].references.append(reference)
    return sentences


def _tokens(row: Any, formulas: list[Formula]) -> list[Token]:
    sentence, displayed = row.text, row.display_tokens or ()
    columns = (
        unpack(row.token_texts),
        unpack(row.token_formulas),
        unpack(row.token_pages),
        unpack_boxes(row.token_boxes),
    )
    return [
        Token(
            sentence[start:end] if text is None else text,
            start,
            end,
            formula=None if formula is None else formulas[formula],
            display=index in displayed,
            page=page,
            box=box,
        )
        for index, ((start, end), text, formula, page, box) in enumerate(
            zip(row.token_spans or (), *columns, strict=False)
        )
    ]
