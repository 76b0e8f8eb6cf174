"""What a notebook shows for each of kbc's objects."""

from collections import defaultdict
from typing import TYPE_CHECKING

from kbc.document import Document, Equation, Figure, Formula, Region, Sentence, Span, Table
from kbc.notebook import cards, html

if TYPE_CHECKING:
    from kbc.relations import Candidate


def show(thing: "Document | Region | Formula | Sentence | Span | Candidate") -> str:
    """HTML that stands alone, for `_repr_html_`."""
    return html.styled(_fragment(thing))


def _fragment(thing: "Document | Region | Formula | Sentence | Span | Candidate") -> str:
    match thing:
        case Document():
            return f'<div class="kbc-paper">{html.document(thing)}</div>'
        case Equation():
            symbols = ", ".join(html.latex(symbol.latex) for symbol in thing.formula.symbols)
            return html.region(thing) + (f'<div class="kbc-remarks">Symbols: {symbols}</div>' if symbols else "")
        case Table() | Figure() if thing.caption:
            return html.region(thing.caption) + html.region(thing)
        case Region():
            return html.region(thing)
        case Formula():
            return html.formula(thing, display=True)
        case Sentence():
            return f"<p>{html.sentence(thing)}</p>"
        case Span():
            return f"<p>{html.sentence(thing.sentence, [(*thing.chars, 'span')])}</p>"
    return _candidate(thing)


def _candidate(candidate: "Candidate") -> str:
    sentences, marks = {}, defaultdict(list)
    for name, mention in candidate.mentions.items():
        sentence = sentences[mention.span.sentence.index] = mention.span.sentence
        marks[sentence.index].append((*mention.span.chars, name))
    passages = [cards.Passage(sentences[k], marks[k], _headers(sentences[k])) for k in sorted(sentences)]
    return cards.fact(candidate.values, passages, [cards.place(candidate.document.source, candidate[-1].span.page)])


def _headers(sentence: Sentence) -> str | None:
    table, cell = sentence.region, sentence.cell
    if not (cell and isinstance(table, Table)):
        return None
    return " / ".join(header.text for header in (*table.row_headers(cell), *table.column_headers(cell)))
