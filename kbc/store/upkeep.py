"""Keeping the query planner informed."""

from sqlalchemy import ARRAY, LargeBinary, Table, text

from kbc.store.database import Database
from kbc.store.orm import Base

_STALE_SHARE = 0.1
_SEARCHED = ("used", "defined")
_STALENESS = text("""
    SELECT (:changed + n_mod_since_analyze)::float / greatest((SELECT count(*) FROM store.documents), 1)
    FROM pg_stat_user_tables WHERE relid = 'store.documents'::regclass
""")


def tidy(database: Database, changed: int) -> None:
    """Vacuum and analyse once enough documents have changed. An embedded server is seldom up for autovacuum to."""
    with database.transaction("AUTOCOMMIT") as connection:
        if changed and connection.scalar(_STALENESS, {"changed": changed}) >= _STALE_SHARE:
            connection.execute(
                text(f"VACUUM (ANALYZE, SKIP_LOCKED) {', '.join(map(_columns, Base.metadata.tables.values()))}")
            )


def _columns(table: Table) -> str:
    """Statistics on the arrays of boxes and offsets would take most of the time, and no query filters by them."""
    plain = (
        f'"{column.name}"'
        for column in table.columns
        if not isinstance(column.type, ARRAY | LargeBinary) or column.name in _SEARCHED
    )
    return f"{table.fullname} ({', '.join(plain)})"
