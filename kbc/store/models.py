"""The models that were trained on a knowledge base."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select, update
from sqlalchemy.dialects.postgresql import insert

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
