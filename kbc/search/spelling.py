"""Words that are spelled like a query's, by trigrams.

The trigrams are those of the corpus's vocabulary, which is far smaller and cheaper to index than its text.
"""

from collections.abc import Iterable

from sqlalchemy import Connection, text

from kbc.errors import KbcError

_SHORTEST_LETTERS = 4
_LEAST_SIMILARITY = 0.4
_SPELLINGS = {False: 2, True: 8}
"""The most for a word, without and with `fuzzy`."""

_AVAILABLE = text("SELECT to_regprocedure('similarity(text, text)') IS NOT NULL")
_THRESHOLD = text(f"SET LOCAL pg_trgm.similarity_threshold = {_LEAST_SIMILARITY}")
_IS_USED = "EXISTS (SELECT FROM store.passages WHERE words @@ CAST(quote_literal({word}) AS tsquery))"
_KNOWN = text(f"SELECT {_IS_USED.format(word='CAST(:word AS text)')}")
# The vocabulary keeps the words of documents that have gone.
_NEAREST = text(f"""
    SELECT word FROM (
        SELECT DISTINCT word, similarity(word, :word) FROM store.vocabulary
        WHERE (word % :word OR word LIKE '%' || :word || '%') AND word <> :word ORDER BY 2 DESC, 1 OFFSET 0
    ) near
    WHERE {_IS_USED.format(word="word")} LIMIT :most
""")


def near_spellings(connection: Connection, lexemes: Iterable[str], *, fuzzy: bool) -> dict[str, list[str]]:
    """For each lexeme that no document has, or with `fuzzy` for all, those that resemble or contain it."""
    words = [lexeme for lexeme in lexemes if lexeme.isalpha() and len(lexeme) >= _SHORTEST_LETTERS]
    words = [word for word in words if fuzzy or not connection.scalar(_KNOWN, {"word": word})]
    if (words or fuzzy) and not connection.scalar(_AVAILABLE):
        if fuzzy:
            raise KbcError(
                "A fuzzy search needs PostgreSQL's extension pg_trgm, which this database lacks. "
                "Ask its administrator to run CREATE EXTENSION pg_trgm."
            )
        return {}
    if words:
        connection.execute(_THRESHOLD)
    return {word: list(connection.scalars(_NEAREST, {"word": word, "most": _SPELLINGS[fuzzy]})) for word in words}
