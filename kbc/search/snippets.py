"""From matches to hits: the words that show each best, with its page."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, text

from kbc.search.hit import Hit, Match, Spans
from kbc.search.query import WORD, Query, stems

_SNIPPET_CHARACTERS = 240
_LEAD_CHARACTERS = 60
"""Of context before the first match."""
_MATH = re.compile(r"(?<!\\)\$[^$]{1,400}\$")

_PLACES = """
    unnest(CAST(:documents AS integer[]), CAST(:firsts AS integer[]), CAST(:lasts AS integer[]))
        WITH ORDINALITY m (document_id, first, last, number)
"""
_HEADS = text(f"""
    SELECT d.file, d.title, d.source, r.page, r.label, coalesce(h.title, '') AS heading
    FROM {_PLACES}
    JOIN documents d ON d.document = m.document_id
    JOIN store.regions r ON (r.document_id, r.position) = (m.document_id, m.first)
    LEFT JOIN store.sections h ON (h.document_id, h.position) = (r.document_id, r.section_position)
    ORDER BY m.number
""")
_PIECES = text(f"""
    SELECT m.number, piece.text, piece.region, piece.page, piece.is_heading FROM {_PLACES}
    CROSS JOIN LATERAL store.passage_pieces(m.document_id, m.first, m.last) piece
    WHERE m.number = ANY (:numbers)
""")


class _Piece(NamedTuple):
    """A paragraph, a caption, a table's row or a sentence."""

    text: str
    region: int
    page: int | None
    is_heading: bool = False


def describe(connection: Connection, matches: Sequence[Match], query: Query) -> list[Hit]:
    if not matches:
        return []
    places = {
        "documents": [match.document for match in matches],
        "firsts": [match.first for match in matches],
        "lasts": [match.last for match in matches],
    }
    numbers = [number for number, match in enumerate(matches, 1) if match.kind != "equation"]
    pieces: dict[int, list[_Piece]] = defaultdict(list)
    for number, *columns in connection.execute(_PIECES, places | {"numbers": numbers or [0]}):
        pieces[number].append(_Piece(*columns))
    texts = [*(piece.text for each in pieces.values() for piece in each), *(match.meanings for match in matches)]
    forms = _forms(connection, texts, query)
    hits = []
    for number, (match, head) in enumerate(zip(matches, connection.execute(_HEADS, places), strict=True), 1):
        own = pieces[number] or [_Piece(match.meanings, match.first, head.page)]
        piece, (snippet, highlights) = _best(own, forms)
        region, page = (piece.region, piece.page) if match.kind == "section" else (match.first, head.page)
        label = None if match.kind == "section" else head.label
        hits.append(
            Hit(
                *(match.kind, match.document, head.file, page, label, head.heading, snippet, highlights),
                *(match.latex, region, round(match.score, 4), head.title, head.source),
            )
        )
    return hits


def _forms(connection: Connection, texts: Sequence[str], query: Query) -> dict[str, str]:
    """The words of the texts that match the query, each with its lexeme."""
    wanted = query.lexemes
    # A stem keeps a word's first letter, which spares the server most of the words.
    starts = {lexeme[0] for lexeme in wanted}
    spaced = " ".join(set(" ".join(texts).split()))
    words = {word for word in WORD.findall(spaced) if word[0].lower() in starts or not word.isascii()}
    return {word: lexeme for word, found in stems(connection, words).items() for lexeme in found if lexeme in wanted}


def _best(pieces: Sequence[_Piece], forms: Mapping[str, str]) -> tuple[_Piece, tuple[str, Spans]]:
    """The stretch with the most different words of the query. A hit shows its heading anyway."""
    best = (0.0, next((piece for piece in pieces if not piece.is_heading), pieces[0]), 0)
    pattern = re.compile(rf"(?<![^\W_])(?:{'|'.join(map(re.escape, forms)) or '(?!)'})(?![^\W_])")
    for piece in pieces:
        is_worth_reading = not piece.is_heading and any(form in piece.text for form in forms)
        found = list(pattern.finditer(piece.text)) if is_worth_reading else []
        for place, first in enumerate(found):
            reach = first.start() + _SNIPPET_CHARACTERS - _LEAD_CHARACTERS
            near = [forms[word[0]] for word in found[place : place + 10] if word.end() <= reach]
            together = len(near) > 1 and found[place + 1].start() - first.end() <= 1
            best = max(best, (len(set(near)) + together / 2, piece, first.start()), key=lambda entry: entry[0])
    _, piece, start = best
    snippet = _around(piece.text, start)
    return piece, (snippet, tuple(word.span() for word in pattern.finditer(snippet)))


def _around(whole: str, position: int) -> str:
    """Whole words and whole formulas near a position."""
    start = max(0, min(position - _LEAD_CHARACTERS, len(whole) - _SNIPPET_CHARACTERS))
    if start:
        start = whole.find(" ", start - 1, position) + 1 or position
    end = start + _SNIPPET_CHARACTERS
    if end < len(whole):
        end = max(whole.rfind(" ", position, end), 0) or end
    for math in _MATH.finditer(whole):
        start = math.start() if math.start() < start < math.end() else start
        end = math.end() if math.start() < end < math.end() else end
    return ("… " if start else "") + " ".join(whole[start:end].split()) + (" …" if end < len(whole) else "")
