"""Alembic's entry point. `gcpredict.db.upgrade` supplies a connection in a transaction."""

from alembic import context

from gcpredict.db.schema import VERSION_TABLE, metadata

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    version_table=VERSION_TABLE,
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
