"""Bulk loading by COPY, which is several times faster than INSERT."""

import io
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from typing import Any

import msgspec
from sqlalchemy import ARRAY, JSON, Connection, LargeBinary, String
from sqlalchemy.types import TypeEngine

from kbc.store.orm import Base

Values = Mapping[str, Any]
"""A row by column name. A column that is left out is null."""

_NULL = r"\N"
_BRACES = bytes.maketrans(b"[]", b"{}")
# Most of a document is the corners of its words, which the standard library writes ten times more slowly.
_to_json = msgspec.json.Encoder(enc_hook=lambda scalar: scalar.item()).encode


def copy(connection: Connection, table: type[Base], rows: Iterable[Values], **shared: object) -> None:
    """Append rows, each with the `shared` values too. Identity columns fill themselves."""
    columns = [column for column in table.__table__.columns if column.identity is None]
    own = [(column.name, _encoder(column.type)) for column in columns if column.name not in shared]
    start = "".join(_encoder(table.__table__.columns[name].type)(value) + "\t" for name, value in shared.items())
    buffer = io.BytesIO()
    for row in rows:
        fields = [_NULL if (value := row.get(name)) is None else encode(value) for name, encode in own]
        buffer.write((start + "\t".join(fields) + "\n").encode(errors="replace"))
    if buffer.tell():
        buffer.seek(0)
        names = ", ".join(f'"{name}"' for name in (*shared, *dict(own)))
        with closing(connection.connection.cursor()) as cursor:
            cursor.copy_expert(f"COPY {Base.metadata.schema}.{table.__tablename__} ({names}) FROM STDIN", buffer)


def storable(text: str) -> str:
    """The text without what PostgreSQL refuses: NUL, and the surrogates that stand for a file name's stray bytes."""
    return text.replace("\0", "\ufffd").encode(errors="backslashreplace").decode()


def _encoder(kind: TypeEngine[Any]) -> Callable[[Any], str]:
    if isinstance(kind, ARRAY):
        return _strings if isinstance(kind.item_type, String) else _numbers
    if isinstance(kind, String):
        return _string
    if isinstance(kind, JSON):
        return _json
    if isinstance(kind, LargeBinary):
        return lambda data: r"\\x" + data.hex()
    return str


def _string(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace("\t", r"\t").replace("\n", r"\n").replace("\r", r"\r")
    return escaped.replace("\0", "\ufffd")


def _strings(texts: Iterable[str | None]) -> str:
    quoted = ("NULL" if t is None else '"' + t.replace("\\", "\\\\").replace('"', r"\"") + '"' for t in texts)
    return _string("{" + ",".join(quoted) + "}")


def _numbers(numbers: object) -> str:
    # Apart from its brackets, JSON's array of numbers and nulls is PostgreSQL's.
    return _to_json(numbers).translate(_BRACES).decode()


def _json(values: Values) -> str:
    safe = {name: storable(value) if isinstance(value, str) else value for name, value in values.items()}
    return _string(_to_json(safe).decode())
