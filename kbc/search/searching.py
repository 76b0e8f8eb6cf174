"""One search, from the query to its hits."""

from collections.abc import Collection

from sqlalchemy import Connection, text

from kbc.errors import KbcError
from kbc.search.embeddings import load_embeddings
from kbc.search.equations import find_equations
from kbc.search.hit import KINDS, Results, varied
from kbc.search.passages import find_passages
from kbc.search.query import WORD, Query, folded, parse, stems
from kbc.search.snippets import describe
from kbc.search.spelling import near_spellings
from kbc.store.collections import limit_to
from kbc.store.database import Database

MAX_HITS = 10_000
_RELATED_WORDS = 3
_LEAST_RELATEDNESS = 0.6
_REPEAT_SHARE = 0.9
"""What each better hit of the same kind leaves of a hit's score, so that no kind crowds the others out."""

# The planner takes a rare word for a common one where a LIMIT follows, and would then read every passage.
_SETTINGS = text("""
    SET TRANSACTION READ ONLY;
    SET LOCAL enable_seqscan = off; SET LOCAL jit = off; SET LOCAL max_parallel_workers_per_gather = 0
""")
_IN_COLLECTION = """
    document_id + 0 IN (SELECT document_id FROM store.memberships WHERE collection = current_setting('kbc.collection'))
"""


def search(
    database: Database,
    query: str,
    *,
    kinds: Collection[str] = KINDS,
    limit: int = 20,
    collection: str | None = None,
    fuzzy: bool = False,
    expand: bool = False,
) -> Results:
    """The best hits for words, "a phrase", this or that, -excluded and $symbols$. Only equations match a symbol.

    A word that no document has is looked for under its nearest spellings; with `fuzzy`, every word is. With `expand`,
    so are its related words.
    """
    kinds = [kinds] if isinstance(kinds, str) else kinds or KINDS
    if unknown := [kind for kind in kinds if kind not in KINDS]:
        raise KbcError(f'No kind "{unknown[0]}". The kinds are: {", ".join(KINDS)}.')
    if not 1 <= limit <= MAX_HITS:
        raise KbcError(f"The limit must be from 1 to {MAX_HITS:,}.")
    with database.snapshot() as connection:
        connection.execute(_SETTINGS)
        limit_to(connection, collection)
        scope = "true" if collection is None else _IN_COLLECTION
        parsed = parse(connection, query)
        if parsed.symbols and "equation" not in kinds:
            raise KbcError(f"Only equations are searched by symbol, and the query has ${parsed.symbols[0]}$.")
        parsed, widened = _widen(connection, parsed, WORD.findall(query), fuzzy, expand)
        matches = find_equations(connection, parsed, limit, scope) if "equation" in kinds else []
        if not parsed.symbols and set(kinds) != {"equation"}:
            matches += find_passages(connection, parsed, kinds, limit, scope)
        best = varied(matches, lambda match: match.kind, _REPEAT_SHARE)[:limit]
        return Results(describe(connection, best, parsed), widened)


def _widen(
    connection: Connection, query: Query, words: list[str], fuzzy: bool, expand: bool
) -> tuple[Query, dict[str, list[str]]]:
    others = near_spellings(connection, query.terms, fuzzy=fuzzy)
    if not (expand or any(others.values())):
        return query, {}
    typed = {term: word for word, found in stems(connection, words).items() for term in found if term in query.terms}
    shown = {word: list(others.get(term, ())) for term, word in typed.items()}
    if expand:
        embeddings = load_embeddings(connection)
        for term, word in typed.items():
            near = embeddings.nearest(folded(word), 5 * _RELATED_WORDS)
            found = stems(connection, (other for other, similarity in near if similarity >= _LEAST_RELATEDNESS))
            # Its own inflections are found already.
            new = {each[0]: other for other, each in reversed(found.items()) if each and each[0] not in query.terms}
            chosen = [(lexeme, other) for other in found for lexeme in found[other] if new.get(lexeme) == other]
            others[term] = [*others.get(term, ()), *(lexeme for lexeme, _ in chosen[:_RELATED_WORDS])]
            shown[word] += (other for _, other in chosen[:_RELATED_WORDS])
    return query.widened(others), {word: found for word, found in shown.items() if found}
