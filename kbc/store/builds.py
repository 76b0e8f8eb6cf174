"""The records of builds, and of the last attempt at each document."""

from collections.abc import Collection
from dataclasses import fields
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select, update
from sqlalchemy.dialects.postgresql import insert

from kbc.reading import ReadOptions, Source
from kbc.store import orm
from kbc.store.copy import storable


class Attempt(NamedTuple):
    document_id: int
    source: str
    parser: str | None
    failed: bool
    files: list[str]
    options: dict[str, Any]


def save_build(connection: Connection, build_id: int | None, state: str, **counts: int) -> int:
    """Record a new build, or the progress of one."""
    values = {"state": state, "updated_at": func.now(), **counts}
    if build_id is None:
        return connection.execute(insert(orm.Build).values(values).returning(orm.Build.id)).scalar_one()
    connection.execute(update(orm.Build).filter_by(id=build_id).values(values))
    return build_id


def save_attempt(
    connection: Connection, document_id: int, source: Source, seconds: float | None, relation_error: str | None = None
) -> None:
    values = {
        "files": [storable(str(file)) for file in source.files],
        "options": _chosen(source.options),
        "seconds": seconds and round(seconds, 3),
        "relation_error": relation_error and storable(relation_error),
    }
    row = insert(orm.Attempt).values(document_id=document_id, **values)
    connection.execute(row.on_conflict_do_update(index_elements=["document_id"], set_=values))


def save_relation_error(connection: Connection, document_id: int, error: str | None) -> None:
    attempt = update(orm.Attempt).filter_by(document_id=document_id)
    connection.execute(attempt.values(relation_error=error and storable(error)))


def attempts(connection: Connection, ids: Collection[int]) -> list[Attempt]:
    head, attempt = orm.Document, orm.Attempt
    query = select(head.id, head.source, head.parser, head.status == "failed", attempt.files, attempt.options)
    rows = connection.execute(query.outerjoin(attempt).where(head.id.in_(ids)).order_by(head.id))
    return [
        Attempt(key, source, parser, failed, files or [source], options or {})
        for key, source, parser, failed, files, options in rows
    ]


def _chosen(options: ReadOptions) -> dict[str, str]:
    """As the command line would give them."""
    values = {field.name: getattr(options, field.name) for field in fields(options)}
    return {
        name: storable(",".join(value) if isinstance(value, tuple) else str(value))
        for name, value in values.items()
        if value != getattr(ReadOptions(), name)
    }
