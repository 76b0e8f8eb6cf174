"""The models that were trained on a knowledge base."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, func, select, update
from sqlalchemy.dialects.postgresql import insert

from kbc.errors import KbcError
from kbc.store import orm


class StoredModel(NamedTuple):
    data: bytes
    digest: str
    details: dict[str, Any]


def save_model(
    connection: Connection, relation: str, data: bytes, digest: str, details: Mapping[str, Any] | None = None
) -> None:
    """Store a model and make it the relation's active one. Earlier ones are kept."""
    deactivate_model(connection, relation)
    values = {"data": data, "details": dict(details or {}), "active": True}
    new = insert(orm.Model).values(relation=relation, digest=digest, **values)
    connection.execute(new.on_conflict_do_update(index_elements=["relation", "digest"], set_=values))


def deactivate_model(connection: Connection, relation: str) -> None:
    """Go back to the model that ships with the relation."""
    # Two trainings that end together must not both find that no model is active.
    connection.execute(select(func.pg_advisory_xact_lock(func.hashtext(f"kbc model {relation}"))))
    connection.execute(update(orm.Model).filter_by(relation=relation, active=True).values(active=False))


def active_model(connection: Connection, relation: str) -> StoredModel | None:
    query = select(orm.Model.data, orm.Model.digest, orm.Model.details).filter_by(relation=relation, active=True)
    row = connection.execute(query).one_or_none()
    return StoredModel(*row) if row else None


def model_history(connection: Connection, relation: str) -> Sequence[Row[str, datetime, bool]]:
    """The digest, time and state of each model that a relation has had, oldest first."""
    query = select(orm.Model.digest, orm.Model.created_at, orm.Model.active).filter_by(relation=relation)
    return connection.execute(query.order_by(orm.Model.id)).all()


def earlier_model(connection: Connection, relation: str, digest: str) -> StoredModel:
    query = select(orm.Model.data, orm.Model.digest, orm.Model.details).filter_by(relation=relation, digest=digest)
    if row := connection.execute(query).one_or_none():
        return StoredModel(*row)
    known = ", ".join(row.digest for row in model_history(connection, relation)) or "none"
    raise KbcError(f'"{relation}" has no model "{digest}". It has: {known}.')
