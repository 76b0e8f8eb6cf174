"""Sections, tables and figures that match a query's words."""

from collections.abc import Collection

from sqlalchemy import Connection, text

from kbc.search.hit import Match
from kbc.search.query import Query, any_of

RANKED_PASSAGES = 1000
"""Of those that have the words in a heading, in a caption or many times; and as many again of any that match."""

_MATCHING = """
    SELECT document_id, position FROM store.passages
    WHERE {vector} @@ CAST(:query AS tsquery) AND kind = ANY (:kinds) AND {scope} LIMIT :ranked
"""
# Finding matches takes only the index, while ranking reads each one's words, so it is what must be bounded.
_RANKED = """
    WITH some_matches AS MATERIALIZED ({others})
    SELECT kind, document_id, position, last_position, score FROM (
        SELECT p.kind, p.document_id, p.position, p.last_position, score,
            row_number() OVER (PARTITION BY p.kind ORDER BY score DESC, p.document_id, p.position) AS place
        FROM (
            SELECT * FROM some_matches
            UNION
            SELECT * FROM ({prominent}) prominent WHERE (SELECT count(*) FROM some_matches) = :ranked
        ) found
        CROSS JOIN LATERAL (
            SELECT * FROM store.passages WHERE (document_id, position) = (found.document_id, found.position) OFFSET 0
        ) p
        CROSS JOIN LATERAL (
            SELECT (ts_rank(p.words, CAST(:asked AS tsquery)) + ts_rank(p.words, CAST(:query AS tsquery))) / 2 OFFSET 0
        ) scored (score)
        WHERE p.words @@ CAST(:query AS tsquery)
    ) ranked
    WHERE place <= :limit ORDER BY place
"""


def find_passages(connection: Connection, query: Query, kinds: Collection[str], limit: int, scope: str) -> list[Match]:
    """The best `limit` of each kind. `scope` is a condition on `document_id`."""
    prominent = _MATCHING.format(vector="ts_filter(words, '{a,b}')", scope=scope)
    statement = _RANKED.format(prominent=prominent, others=_MATCHING.format(vector="words", scope=scope))
    values = {
        "query": query.tsquery,
        "asked": any_of(query.terms),
        "kinds": list(kinds),
        "limit": limit,
        "ranked": max(RANKED_PASSAGES, limit),
    }
    return [Match(*row) for row in connection.execute(text(statement), values)]
