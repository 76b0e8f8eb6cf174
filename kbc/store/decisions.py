"""What people decide about facts. The views honour a decision at once, and nothing that kbc does deletes one."""

from collections.abc import Mapping

from sqlalchemy import Connection, insert, select

from kbc.store import orm


def decide(
    connection: Connection,
    source: str,
    relation: str,
    arguments: Mapping[str, str],
    *,
    accepted: bool,
    curator: str | None = None,
) -> None:
    """Accept or reject the facts of a document that have these arguments, given in the relation's order.

    An accepted fact shows in the views even when no extraction has it.
    """
    fact = {"relation": relation, "subject": next(iter(arguments.values())), "arguments": dict(arguments)}
    stored = select(orm.Fact.derived).filter_by(**fact).join(orm.Document, orm.Document.id == orm.Fact.document_id)
    derived = connection.scalar(stored.where(orm.Document.source == source).limit(1)) or {}
    verdict = {"accepted": accepted, "curator": curator}
    connection.execute(insert(orm.Decision).values(source=source, derived=derived, **fact, **verdict))
