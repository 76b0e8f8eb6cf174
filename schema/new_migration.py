"""Draft the migration from the latest revision to the ORM: `python -m kbc.schema.new_migration "Add collections"`."""

import sys
import tempfile
from contextlib import closing
from pathlib import Path

from alembic import command
from sqlalchemy import text

from kbc.store.database import connect
from kbc.store.embedded import Lease
from kbc.store.location import parse_url
from kbc.store.migration import SCHEMA, alembic_config, revisions


def main(subject: str) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Lease(Path(folder))) as lease,
        connect(parse_url(lease.url)).begin() as connection,
    ):
        connection.execute(text(f"CREATE SCHEMA {SCHEMA}"))
        config = alembic_config(connection)
        command.upgrade(config, "head")
        command.revision(config, subject, autogenerate=True, rev_id=f"{len(revisions()) + 1:04}")


if __name__ == "__main__":
    main(sys.argv[1])
