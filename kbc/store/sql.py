"""Running a user's SQL."""

import re
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any, NamedTuple, cast

from psycopg2 import errors

from kbc.errors import KbcError
from kbc.store.collections import limit_to
from kbc.store.database import Database

_BATCH_ROWS = 2000
# A read-only transaction alone would not do, because "COMMIT; DROP ..." leaves it. A cursor takes a single query.
_OPEN_CURSOR = """
SET TRANSACTION READ ONLY;
SET LOCAL cursor_tuple_fraction = 1;
SELECT set_config('kbc.query', %s, true);
DO $$ DECLARE result refcursor := 'result'; BEGIN OPEN result NO SCROLL FOR EXECUTE current_setting('kbc.query'); END $$
"""
_PARAMETER = re.compile(
    r"""
    \b[eE]'(?:[^'\\]|\\.|'')*' | '[^']*' | "[^"]*" | (?<![\w$])(?P<tag>\$(?:[^\W\d]\w*)?\$).*?(?P=tag)  # quoted
    | --[^\n]* | /\*.*?\*/                                                                              # comments
    | ::
    | :(?P<name>[^\W\d]\w*)
    """,
    re.VERBOSE | re.DOTALL,
)


class Answer(NamedTuple):
    columns: list[str]
    """Empty for a statement that returns no rows."""
    rows: Iterator[tuple[Any, ...]]
    status: str = ""
    """What the server said of a write, such as "UPDATE 3"."""
    types: Sequence[int] = ()
    """The OIDs of the types of a query's columns."""


@contextmanager
def run(
    database: Database,
    query: str,
    parameters: Mapping[str, object] | None = None,
    *,
    write: bool = False,
    collection: str | None = None,
) -> Iterator[Answer]:
    """Run one query, or with `write` any statements, in one transaction. Only `parameters`' `:names` are special."""
    if not query.strip():
        raise KbcError("The query is empty.")
    with database.transaction() as connection, closing(connection.connection.cursor()) as cursor:
        limit_to(connection, collection)
        query = _bind(query, parameters, cursor) if parameters else query
        if write:
            _execute(cursor, query)
            rows = cursor.fetchall() if cursor.description else []
            answer = Answer(_columns(cursor), iter(rows), cursor.statusmessage)
            connection.commit()
            yield answer
            return
        try:
            cursor.execute(_OPEN_CURSOR, [query])
            first = _fetch(cursor)
            types = [cast(int, type_code) for _, type_code, *_ in cursor.description or ()]
            yield Answer(_columns(cursor), _stream(cursor, first), types=types)
        except (errors.InvalidCursorDefinition, errors.ReadOnlySqlTransaction) as error:
            raise KbcError("Only a single query that changes nothing runs without --write (write=True).") from error
        connection.rollback()


def _bind(query: str, parameters: Mapping[str, object], cursor: Any) -> str:
    unused = set(parameters)

    def literal(match: re.Match[str]) -> str:
        if match["name"] not in parameters:
            return match[0]
        unused.discard(match["name"])
        value: Any = parameters[match["name"]]
        # NumPy's and pandas' values, as an earlier query gives them, are unknown to the driver.
        return cursor.mogrify("%s", [value.tolist() if hasattr(value, "tolist") else value]).decode()

    bound = _PARAMETER.sub(literal, query)
    if unused:
        raise KbcError(f"The query has no {', '.join(':' + name for name in sorted(unused))} outside quotes.")
    return bound


def _execute(cursor: Any, statement: str) -> None:
    """The driver is deaf to Ctrl-C while it waits, so it waits in a thread, and this one cancels the query."""
    with ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(cursor.execute, statement).result()
        except KeyboardInterrupt:
            cursor.connection.cancel()
            raise


def _columns(cursor: Any) -> list[str]:
    return [column.name for column in cursor.description or ()]


def _fetch(cursor: Any) -> list[tuple[Any, ...]]:
    _execute(cursor, f"FETCH {_BATCH_ROWS} FROM result")
    return cursor.fetchall()


def _stream(cursor: Any, batch: list[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    while len(batch) == _BATCH_ROWS:
        yield from batch
        batch = _fetch(cursor)
    yield from batch
