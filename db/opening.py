"""Opens the database, creating or upgrading it when needed."""

import os
from functools import lru_cache

import sqlalchemy as sa

from gcpredict.db import schema, shipped_sets
from gcpredict.db.database import Database
from gcpredict.db.location import URL_VARIABLE, configured_url, parse_url
from gcpredict.errors import DatabaseError


def open_database(url: str | None = None) -> Database:
    """The database at `url`, by default the configured one, ready for use."""
    return _opened(configured_url() if url is None else url)


@lru_cache(maxsize=8)
def _opened(url: str) -> Database:
    database = Database(parse_url(url))
    if database.file:
        try:
            database.file.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise DatabaseError(
                f"The database {database.name} cannot be created: {error.strerror}. "
                f"Name another in {URL_VARIABLE}."
            ) from error
    with database.reading() as connection:
        is_current = schema_revision(connection, database) == schema.REVISIONS[-1]
        if is_current and (_is_read_only(database) or not shipped_sets.missing(connection)):
            return database
    from gcpredict.db.upgrade import upgrade  # Alembic takes longer to import than a prediction

    upgrade(database)
    return database


def schema_revision(connection: sa.Connection, database: Database) -> str | None:
    """None for an empty database. Refuses one that a newer release has migrated."""
    if not sa.inspect(connection).has_table(schema.VERSION_TABLE):
        return None
    revision: str | None = connection.scalar(
        sa.select(sa.column("version_num")).select_from(sa.table(schema.VERSION_TABLE))
    )
    if revision is not None and revision not in schema.REVISIONS:
        raise DatabaseError(
            f"The database {database.name} is from a newer release (schema {revision}; this one "
            f"knows up to {schema.REVISIONS[-1]}). Upgrade gcpredict; nothing was changed.",
            "database_too_new",
        )
    return revision


def _is_read_only(database: Database) -> bool:
    file = database.file
    return file is not None and not (os.access(file, os.W_OK) and os.access(file.parent, os.W_OK))
