"""Equations that have a query's symbols, and symbols whose descriptions have its words.

Indexes only suggest documents. What matches is read from the public views, so that curators' decisions hold at once.
"""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import Connection, Row, text

from kbc.search.hit import Match, varied
from kbc.search.query import Query, any_of

_RANKED_DESCRIPTIONS = 1000
_DOCUMENTS_AT_ONCE = 8
_SPARE_DOCUMENTS = 40
"""How many more documents than hits are looked at, since a suggested one may have no equation that matches."""
_BEST_SCORE = 0.7
"""About that of a section with the words in its heading."""
_USED_SHARE = 0.6
"""Of the score of an equation that defines the symbol, for one that only uses it."""
_SAME_PAPER_SHARE = 0.7
"""A paper repeats its symbols in many equations, which must leave room for other papers'."""

_HAS_SYMBOLS = "e.used @> CAST(:symbols AS text[])"
_BY_SYMBOL = f"""
    SELECT document_id FROM store.equation_terms e WHERE {_HAS_SYMBOLS} AND {{scope}}
    ORDER BY defined && CAST(:symbols AS text[]) DESC, document_id LIMIT :most
"""
_DESCRIBED = """
    SELECT document_id, subject, arguments FROM store.verdicts
    WHERE relation = 'symbol_description' AND store.lexemes(arguments ->> 'description') @@ CAST(:{query} AS tsquery)
    UNION ALL
    SELECT document_id, subject, arguments FROM store.facts
    WHERE relation = 'symbol_description' AND store.lexemes(arguments ->> 'description') @@ CAST(:{query} AS tsquery)
"""
# The shorter a description that has all the words, the more nearly it is what was asked for.
_BY_ONE_MEANING = f"""
    SELECT document_id FROM (
        SELECT * FROM ({_DESCRIBED.format(query="query")}) described
        WHERE {{scope}} AND (
            CAST(:symbols AS text[]) = '{{{{}}}}'
            OR document_id IN (SELECT document_id FROM store.equation_terms e WHERE {_HAS_SYMBOLS})
        )
        LIMIT {_RANKED_DESCRIPTIONS}
    ) found
    JOIN store.equation_terms e USING (document_id)
    WHERE subject = ANY (e.used)
    GROUP BY document_id ORDER BY min(length(arguments ->> 'description')), document_id LIMIT :most
"""
_BY_SEVERAL_MEANINGS = f"""
    SELECT document_id FROM ({{each_term}}) found JOIN store.equation_terms e USING (document_id)
    WHERE {_HAS_SYMBOLS} AND {{scope}} ORDER BY document_id LIMIT :most
"""
_EQUATIONS = text("""
    WITH wanted AS (
        SELECT document, subject AS symbol FROM facts
        WHERE document = ANY (:documents) AND relation = 'symbol_description' AND :mentioned <> ''
            AND store.lexemes(fields ->> 'description') @@ CAST(nullif(:mentioned, '') AS tsquery)
        UNION
        SELECT document, symbol FROM unnest(:documents) document, unnest(CAST(:symbols AS text[])) symbol
    )
    SELECT s.document, s.region, s.latex, array_agg(s.symbol) AS symbols, array_agg(s.description) AS descriptions,
        array_agg(s.defined) AS defined, json_agg(tsvector_to_array(words)) AS lexemes
    FROM wanted w
    CROSS JOIN LATERAL (
        SELECT document, region, latex, symbol, description, defined, store.lexemes(description) AS words
        FROM equation_symbols WHERE (document, symbol) = (w.document, w.symbol) OFFSET 0
    ) s
    GROUP BY s.document, s.region, s.latex
    HAVING array_agg(s.symbol) @> CAST(:symbols AS text[])
        AND (:query = '' OR store.lexemes(string_agg(s.description, ' ; ')) @@ CAST(nullif(:query, '') AS tsquery))
""")


def find_equations(connection: Connection, query: Query, limit: int, scope: str) -> list[Match]:
    """The best `limit` in the likeliest documents. `scope` is a condition on `document_id`."""
    values = {"query": query.tsquery, "mentioned": query.any_mentioned, "symbols": list(query.symbols)}
    matches: list[Match] = []
    for documents in _suggested(connection, query, limit + _SPARE_DOCUMENTS, scope):
        matches += (_match(row, query) for row in connection.execute(_EQUATIONS, values | {"documents": documents}))
        if len(matches) >= limit:
            break
    matches.sort(key=lambda match: (-match.score, match.document, match.first))
    return varied(matches, lambda match: match.document, _SAME_PAPER_SHARE)[:limit]


def _suggested(connection: Connection, query: Query, most: int, scope: str) -> Iterator[list[int]]:
    """Documents, the likeliest first, a few at a time."""
    terms = {f"term{place}": any_of([term, *others]) for place, (term, others) in enumerate(query.terms.items())}
    each_term = " INTERSECT ".join(f"SELECT document_id FROM ({_DESCRIBED.format(query=name)}) t" for name in terms)
    statements = [_BY_ONE_MEANING, _BY_SEVERAL_MEANINGS][: len(terms)] or [_BY_SYMBOL]
    values = {"query": query.tsquery, "symbols": list(query.symbols), "most": most, **terms}
    seen: list[int] = []
    for statement in statements:
        if len(seen) < most:
            found = connection.scalars(text(statement.format(scope=scope, each_term=each_term)), values)
            new = [document for document in found if document not in seen][: most - len(seen)]
            seen += new
            yield from (new[start : start + _DOCUMENTS_AT_ONCE] for start in range(0, len(new), _DOCUMENTS_AT_ONCE))


def _match(row: Row[Any], query: Query) -> Match:
    """An equation scores as its best symbol: by the share of the query in its description, and of that in the query."""
    scored = []
    for symbol, words, defined, lexemes in zip(row.symbols, row.descriptions, row.defined, row.lexemes, strict=True):
        shared = len(query.lexemes.intersection(lexemes))
        if shared or symbol in query.symbols:
            fit = min(2 * shared / (len(lexemes) + len(query.terms)), 1) if query.terms else 1
            is_whole = shared >= len(query.terms) or symbol in query.symbols
            scored.append(
                (fit * (1 if defined else _USED_SHARE), is_whole, f"${symbol}$" + (f": {words}" if words else ""))
            )
    scored.sort(key=lambda entry: (-entry[0], entry[2]))
    # Once one description has every word, those that have only some say nothing more.
    enough = sum(is_whole for _, is_whole, _ in scored) > len(query.symbols)
    meanings = "; ".join(meaning for _, is_whole, meaning in scored if is_whole or not enough)
    score = _BEST_SCORE * (scored[0][0] if scored else 0)
    return Match("equation", row.document, row.region, row.region, score, row.latex, meanings)
