"""Named sets of documents, and limiting the views to one."""

from collections.abc import Iterable

from sqlalchemy import Connection, text

from kbc.errors import KbcError
from kbc.store.copy import storable

_LONGEST_NAME = 200
_ADD = text("""
    INSERT INTO store.memberships (collection, document_id)
    SELECT :name, id FROM store.documents WHERE source = ANY (:sources) ORDER BY id
    ON CONFLICT DO NOTHING
""")
_NAMES = text("SELECT DISTINCT collection FROM store.memberships ORDER BY 1")
_EXISTS = text("SELECT EXISTS (SELECT FROM store.memberships WHERE collection = :name)")


def check_name(name: str) -> str:
    if not (name.strip() == name != "" and name.isprintable() and len(name) <= _LONGEST_NAME):
        raise KbcError(f"A collection's name has 1 to {_LONGEST_NAME} printable characters, with no space at an end.")
    return name


def add_to_collection(connection: Connection, name: str, sources: Iterable[str]) -> None:
    """Put stored documents, failed ones too, in a collection. They stay in any others."""
    connection.execute(_ADD, {"name": check_name(name), "sources": [storable(source) for source in sources]})


def limit_to(connection: Connection, name: str | None) -> None:
    """Have the public views show only this collection's documents until the transaction ends."""
    if name is not None:
        _require(connection, name)
        connection.execute(text("SELECT set_config('kbc.collection', :name, true)"), {"name": name})


def drop_collection(connection: Connection, name: str) -> None:
    """Forget a collection. Its documents stay."""
    _require(connection, name)
    connection.execute(text("DELETE FROM store.memberships WHERE collection = :name"), {"name": name})


def _require(connection: Connection, name: str) -> None:
    if not connection.scalar(_EXISTS, {"name": check_name(name)}):
        names = ", ".join(connection.scalars(_NAMES))
        remedy = f"This knowledge base has: {names}." if names else "Make one with `kbc build --collection NAME`."
        raise KbcError(f'No collection "{name}". {remedy}')
