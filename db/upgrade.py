"""Creates the schema or migrates it, and adds the shipped sets, all in one transaction."""

import shutil
import sqlite3
import threading
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config

from gcpredict import migrations
from gcpredict.db import schema, shipped_sets
from gcpredict.db.database import Database
from gcpredict.db.opening import schema_revision
from gcpredict.errors import DatabaseError

_POSTGRES_LOCK = 0x67637072  # "gcpr"
_ALEMBIC = threading.Lock()  # its context is global


def upgrade(database: Database) -> None:
    """Of several processes that start at once, one does the work and the others wait."""
    with database.writing() as connection:
        if not database.file:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_POSTGRES_LOCK)))
        revision = schema_revision(connection, database)
        if revision != schema.REVISIONS[-1]:
            if database.file and revision:
                _back_up(database.file, revision)
            elif database.file and sa.inspect(connection).get_table_names():
                raise DatabaseError(f"{database.name} is the database of another program.")
            migrate(connection, schema.REVISIONS[-1])
        shipped_sets.add_missing(connection)


def migrate(connection: sa.Connection, revision: str) -> None:
    config = alembic_config()
    config.attributes["connection"] = connection
    with _ALEMBIC:
        command.upgrade(config, revision)


def alembic_config() -> Config:
    config = Config()
    folder = str(Path(migrations.__file__).parent)
    config.set_main_option("script_location", folder.replace("%", "%%"))
    return config


def _back_up(file: Path, revision: str) -> None:
    backup = file.with_name(f"{file.name}.schema-{revision}.backup")
    try:
        with closing(sqlite3.connect(file)) as source, closing(sqlite3.connect(backup)) as copy:
            shutil.copymode(file, backup)
            source.backup(copy)
    except (sqlite3.Error, OSError) as error:
        raise DatabaseError(
            f"The database was not upgraded, because the backup {backup} failed: {error}."
        ) from error
