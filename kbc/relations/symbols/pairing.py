"""Pairs each mention of a symbol with the phrases near it, in its sentence or in its row of a table."""

import re
from collections.abc import Iterator, Sequence

from kbc.document import Document, Sentence, Span
from kbc.language import Phrase, annotate, noun_phrases
from kbc.relations.candidate import Mention
from kbc.relations.symbols.description import DescriptionCandidate
from kbc.relations.symbols.mentions import SymbolMention, quantity_mentions, symbol_mentions, with_units
from kbc.relations.symbols.reading import Reading
from kbc.relations.symbols.rows import cell_description, symbol_rows

PHRASES_BEFORE = 4
PHRASES_AFTER = 3
MAX_GAP_TOKENS = 20
MAX_GAP_WORDS = 8
"""Articles and remarks in brackets do not count."""


def description_candidates(document: Document, everything: bool = False) -> list[DescriptionCandidate]:
    """With `everything`, expressions and numbers such as "80 MHz" are paired too, which no glossary wants."""
    mentions = symbol_mentions(document)
    rows = symbol_rows(document, mentions)
    row_cells = [(row, sentence) for row in rows for sentence in row.others if cell_description(sentence)]
    naming = {index for index, found in mentions.items() if not all(mention.is_expression for mention in found)}
    worded = [s for s in document.sentences if (everything or s.index in naming) and _has_words(s)]
    annotate([*worded, *(sentence for _, sentence in row_cells)])
    titles = {id(region): section.title.lower() for section in document.sections for region in section.regions}
    candidates: list[DescriptionCandidate] = []
    for sentence in worded:
        symbols = with_units(sentence, mentions.get(sentence.index, []))
        numbers = list(quantity_mentions(sentence, symbols)) if everything else []
        for own in (symbols, numbers):
            paired = _in_sentence(document, sentence, own, titles[id(sentence.region)]) if own else ()
            candidates += (c for c in paired if (everything or not c.symbol.is_expression) and _is_near(c))
    _mark_repeats(candidates)
    for row, sentence in row_cells:
        span, section = cell_description(sentence), titles[id(sentence.region)]
        phrases = noun_phrases(sentence)
        head = phrases[0].head if phrases and phrases[0].head < span.end else span.end - 1
        phrase = Phrase(sentence, span.start, head, (span.end,))
        candidates += [
            DescriptionCandidate(document, row.reading, symbol, Mention(span, span.text), phrase, section=section)
            for symbol in row.symbols
        ]
    return candidates


def _is_near(c: DescriptionCandidate) -> bool:
    return len(c.between) <= MAX_GAP_WORDS or bool(c.facing) or len(c.gap) <= MAX_GAP_WORDS


def _mark_repeats(candidates: list[DescriptionCandidate]) -> None:
    first: dict[tuple[int, str, str], SymbolMention] = {}
    for c in candidates:
        if not c.gap and not c.cell:
            c.is_repeat = (
                first.setdefault((id(c.sentence.region), c.symbol.value, c.noun.lemma), c.symbol) is not c.symbol
            )


def _has_words(sentence: Sentence) -> bool:
    return any(len(token.text) > 2 and token.text[0].isalpha() for token in sentence.tokens)


def _in_sentence(
    document: Document, sentence: Sentence, mentions: list[SymbolMention], section: str
) -> Iterator[DescriptionCandidate]:
    reading = Reading(sentence, mentions)
    phrases = noun_phrases(sentence, frozenset(place for m in mentions for place in range(m.span.start, m.span.end)))
    for symbol in mentions:
        group = reading.group_span(symbol)
        size = len(reading.group(symbol))
        before = [phrase for phrase in phrases if phrase.stops[0] <= group.start]
        after = [phrase for phrase in phrases if phrase.start >= group.end]
        sides = (
            (before[-PHRASES_BEFORE - size + 1 :], _list_before(reading, before, size)),
            (after[: PHRASES_AFTER + 2 * (size - 1)], _list_after(reading, after, size)),
        )
        for near, facing in sides:
            for phrase in near:
                span = phrase.before(group.start) if phrase.start < group.start else phrase.span
                if phrase in facing or max(span.start - group.end, group.start - span.end) <= MAX_GAP_TOKENS:
                    description = Mention(span, _wording(phrase, span, facing, reading.group(symbol), symbol))
                    yield DescriptionCandidate(document, reading, symbol, description, phrase, phrases, facing, section)
        # "the $\alpha$ parameter" has its symbol inside the phrase.
        for phrase in phrases:
            if phrase.start == group.start and phrase.head >= group.end:
                rest = Phrase(sentence, group.end + (reading.words[group.end] == "-"), phrase.head, phrase.stops)
                if rest.start <= rest.head and reading.words[rest.start] != "th":
                    description = Mention(rest.span, rest.span.text)
                    yield DescriptionCandidate(document, reading, symbol, description, rest, phrases, section=section)


def _list_from(reading: Reading, phrases: Sequence[Phrase], first: Phrase) -> list[Phrase]:
    starts = {reading.skip_asides(phrase.start): phrase for phrase in phrases}
    items = [first]
    while following := starts.get(reading.next_item(items[-1].stops[-1]) or -1):
        items.append(following)
    return items


def _list_after(reading: Reading, after: Sequence[Phrase], size: int) -> list[Phrase]:
    items = _list_from(reading, after, after[0]) if size > 1 and after else []
    return items[:size] if len(items) >= size else []


def _list_before(reading: Reading, before: Sequence[Phrase], size: int) -> list[Phrase]:
    for first in reversed(before[-3 * size :]) if size > 1 else ():
        items = _list_from(reading, before, first)
        if len(items) == size and items[-1].stops[-1] > before[-1].head:
            return items
    return []


def _shares_its_head(first: Phrase, second: Phrase) -> bool:
    return first.noun.tag == "NN" and second.noun.tag == "NNS" and len(second.core) == 2 and not second.determiner


def _wording(
    phrase: Phrase, span: Span, facing: Sequence[Phrase], group: Sequence[SymbolMention], symbol: SymbolMention
) -> str:
    """The phrase's text, with the words that a list leaves to be understood."""
    if phrase in facing[1:] and facing[0].noun.tag == "NNS" and len(facing[0].stops) > 1 and len(phrase.stops) == 1:
        # "the rates for humans and rodents": the second is "rates for rodents".
        lead = [token for token in facing[0].span if token.pos == "ADP"]
        if lead:
            return f"{span.sentence.text[facing[0].span.chars[0] : lead[-1].end]} {span.text}"
    if len(facing) == 2 and phrase is facing[0] and len(span) == 1 and _shares_its_head(*facing):
        # "the position and velocity errors": the first is "position errors".
        return f"{span.text} {facing[1].noun.text}"
    if len(group) == 2 and not facing and (pair := re.fullmatch(r"([\w-]+) and ([\w-]+)( .+)", span.text)):
        # "the upper and lower bounds": the first is "upper bounds".
        return pair[1 if symbol is group[0] else 2] + pair[3]
    return span.text
