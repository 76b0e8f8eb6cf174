"""Rows of tables in which a cell holds nothing but symbols."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass

from kbc.document import Cell, Document, Sentence, Span, Table
from kbc.math import canonical
from kbc.relations.symbols.mentions import SymbolMention
from kbc.relations.symbols.reading import Reading

SYMBOL_HEADER = re.compile(r"\b(?:symbol|notation|param|variable|var\b|term|abbrev|constant|coefficient|state)", re.I)
# In a wider table a row is a record of data, and only the cells near its symbol can speak of it.
MAX_COLUMN_DISTANCE = 8
MAX_DESCRIPTION_TOKENS = 30
# A longer column holds observations, not the settings of a parameter.
MAX_VALUES_IN_COLUMN = 12

_SUBSCRIPT = re.compile(r"_\w+|\d$")
_SHORT_NAME = re.compile(r"[A-Za-zα-ωΑ-Ω]\d?|[A-Z]{2,5}[a-z]?\d?|[A-Za-zα-ωΑ-Ω]{1,4}_\w+")
_ONLY_SYMBOLS = re.compile(r"(?:(?:M|,|;|and|or|/|:|\*|†|‡) ?)+(?:, .{0,20})?")
_WORD = re.compile(r"[^\W\d_]{3}")


@dataclass(frozen=True, slots=True)
class SymbolRow:
    symbols: list[SymbolMention]
    reading: Reading
    """Of the symbols' cell."""
    others: list[Sentence]
    """The first sentence of each other cell that belongs with the symbols."""


def symbol_rows(document: Document, mentions: dict[int, list[SymbolMention]]) -> list[SymbolRow]:
    sentences = first_sentences(document)
    return [row for table in document.tables for row in _rows_of(table, sentences, mentions)]


def symbol_columns(document: Document, mentions: dict[int, list[SymbolMention]]) -> list[SymbolRow]:
    """The like for a symbol in the head of a short table, with the cells below it."""
    sentences = first_sentences(document)
    columns = []
    for table in document.tables:
        if table.shape[0] - table.head_rows > MAX_VALUES_IN_COLUMN:
            continue
        for cell in table.cells:
            head = sentences.get(id(cell)) if cell.header and cell.colspan == 1 else None
            if head and (symbols := _only_symbols(head, mentions) or (len(head.text) == 1 and _plain_name(head))):
                below = [sentences[id(c)] for c in table.column(cell.col) if not c.header and id(c) in sentences]
                columns.append(SymbolRow(symbols, Reading(head, symbols), below))
    return columns


def first_sentences(document: Document) -> dict[int, Sentence]:
    """The first sentence of each filled cell, by the cell's `id`."""
    return {id(sentence.cell): sentence for sentence in reversed(document.sentences) if sentence.cell}


def _rows_of(table: Table, sentences: dict[int, Sentence], mentions: dict[int, list[SymbolMention]]) -> list[SymbolRow]:
    body = [(cell, sentences[id(cell)]) for cell in table.cells if id(cell) in sentences and not cell.header]
    symbols = {id(cell): found for cell, sentence in body if (found := _only_symbols(sentence, mentions))}
    filled = Counter(cell.col for cell, _ in body)
    symbolic = Counter(cell.col for cell, _ in body if id(cell) in symbols)
    for cell, sentence in body:
        if id(cell) not in symbols and (found := _plain_name(sentence)):
            named = any(SYMBOL_HEADER.search(header.text) for header in table.column_headers(cell))
            if named or 2 * symbolic[cell.col] > filled[cell.col]:
                symbols[id(cell)] = found
                symbolic[cell.col] += 1
    # Two lists side by side: symbol, meaning, symbol, meaning. A stray symbol among the values opens no list.
    columns = sorted(col for col in symbolic if 2 * symbolic[col] >= filled[col] or col == min(symbolic))
    owned: dict[int, list[Sentence]] = defaultdict(list)
    for cell, _ in body:
        if id(cell) in symbols and cell.col in columns:
            owned[id(cell)] = [
                sentences[id(other)]
                for other in table.row(cell.row)
                if other is not cell and id(other) in sentences and _belongs(other, cell, columns)
            ]
    return [
        SymbolRow(symbols[key], Reading(sentences[key], symbols[key]), others)
        for key, others in owned.items()
        if others
    ]


def _belongs(other: Cell, cell: Cell, columns: list[int]) -> bool:
    lists = [col for col in columns if col - 1 not in columns]
    owner = max((col for col in lists if col <= other.col), default=lists[0])
    return abs(other.col - cell.col) <= MAX_COLUMN_DISTANCE and owner == cell.col


def _only_symbols(sentence: Sentence, mentions: dict[int, list[SymbolMention]]) -> list[SymbolMention]:
    """The symbols of a cell that has at most a unit or a remark in brackets besides."""
    found = mentions.get(sentence.index)
    if not found or found[0].span.start:
        return []
    reading = Reading(sentence, found)
    group = reading.group(found[0])
    rest = reading.pattern({"M": reading.group_span(found[0])}).removeprefix("^ ").removesuffix(" $")
    return list(group) if _ONLY_SYMBOLS.fullmatch(rest) and not all(m.is_expression for m in group) else []


def _plain_name(sentence: Sentence) -> list[SymbolMention]:
    token = sentence.tokens[0]
    if not _SHORT_NAME.fullmatch(token.text):
        return []
    name = canonical(_SUBSCRIPT.sub(lambda found: "_{" + found[0].lstrip("_").replace("_", ",") + "}", token.text))
    mention = SymbolMention(sentence.span(0, 1), name, (token.start, token.end), is_word=True)
    return _only_symbols(sentence, {sentence.index: [mention]})


def cell_description(sentence: Sentence) -> Span:
    """A cell's text without its article and what follows in brackets or after a semicolon; empty if it has no word."""
    tokens = sentence.tokens
    start = int(len(tokens) > 1 and tokens[0].text.lower() in ("the", "a", "an"))
    end = next((place for place, token in enumerate(tokens) if token.text == ";" and place > start), len(tokens))
    while end > start + 1:
        if tokens[end - 1].text in (".", ",", ":", "*", "†") or tokens[end - 1].text.startswith("$^"):
            end -= 1
        elif opened := _opening(sentence.span(start + 1, end)):
            end = opened
        else:
            break
    span = sentence.span(start, min(end, start + MAX_DESCRIPTION_TOKENS))
    return span if any(not token.formula and _WORD.match(token.text) for token in span) else sentence.span(0, 0)


def _opening(span: Span) -> int | None:
    """The place of the bracket that a span's last token closes."""
    depth = 0
    for place in reversed(range(span.start, span.end)):
        text = span.sentence.tokens[place].text
        depth += (text in (")", "]")) - (text in ("(", "["))
        if depth <= 0:
            return place if text in ("(", "[") and depth == 0 else None
    return None
