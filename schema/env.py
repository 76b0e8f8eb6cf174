"""Alembic's environment. It runs on the connection that `kbc.store.migration` hands it."""

from alembic import context

from kbc.store.migration import SCHEMA
from kbc.store.orm import Base

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Base.metadata,
    version_table_schema=SCHEMA,
    include_schemas=True,
    include_name=lambda name, kind, parents: kind != "schema" or name == SCHEMA,
)
with context.begin_transaction():
    context.run_migrations()
