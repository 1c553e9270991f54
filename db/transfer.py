"""Backup, restore and moving: each copies one database into another in one transaction."""

import shutil
import tempfile
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from gcpredict.db import audit, schema, shipped_sets
from gcpredict.db.database import Database
from gcpredict.db.errors import ConflictError
from gcpredict.db.location import file_url
from gcpredict.db.opening import schema_revision
from gcpredict.db.upgrade import migrate, upgrade
from gcpredict.errors import DatabaseError
from gcpredict.sentences import Advice, joined

_SHORT_LIVED = (schema.jobs, schema.job_files, schema.job_rows)
_ROWS_AT_ONCE = 5000


def back_up(database: Database, path: Path) -> None:
    """Writes a SQLite file, whichever database this is. It appears only when complete."""
    if path.exists():
        raise ConflictError(f"{path} exists: give the backup a new name.")
    if not path.absolute().parent.is_dir():
        raise DatabaseError(f"There is no folder {path.parent} for the backup.")
    with tempfile.TemporaryDirectory(dir=path.absolute().parent, prefix=".backup-") as folder:
        partial = Path(folder) / "partial"
        with database.reading() as source, Database(file_url(partial)).writing() as target:
            _fill(target, source)
        partial.chmod(0o600)
        partial.replace(path)


def restore(path: Path, target: Database, actor: str, replace: bool) -> Path | None:
    """With `replace`, what `target` holds is first saved beside the backup; gives that file."""
    with tempfile.TemporaryDirectory() as folder:
        # A backup of an earlier release is upgraded as a copy, so that it stays as it is.
        source = Database(file_url(Path(shutil.copyfile(path, Path(folder) / "backup"))))
        source.name = str(path)
        with source.reading() as connection:
            if schema_revision(connection, source) is None:
                raise DatabaseError(f"{path} is not a backup of a gcpredict database.")
        upgrade(source)
        upgrade(target)
        saved = None
        if replace:
            saved = path.with_name(f"replaced-{schema.now().replace(':', '')}.sqlite3")
            back_up(target, saved)
        _copy(source, target, actor, "restore", replace)
    return saved


def move(source: Database, target: Database, actor: str) -> None:
    """`source` is left as it is."""
    if source.name == target.name:
        raise ConflictError(f"{target.name} is the database in use: name another.")
    with closing(target):
        upgrade(target)
        _copy(source, target, actor, "move", replace=False)


def _copy(source: Database, target: Database, actor: str, action: str, replace: bool) -> None:
    with source.reading() as rows, audit.change(target, actor) as change:
        connection = change.connection
        by_users = sa.select(schema.audit_log.c.id).where(schema.audit_log.c.action != "install")
        if not replace and connection.scalar(by_users.limit(1)) is not None:
            fault = f"{target.name} holds data of its own: name an empty database."
            advice = Advice("Or overwrite it with {replace:option}.") if action == "restore" else ""
            raise ConflictError(joined(fault, advice))
        schema.metadata.drop_all(connection)
        sa.Table(schema.VERSION_TABLE, sa.MetaData()).drop(connection)
        _fill(connection, rows)
        # A revision that an editor saw before must not come round again.
        state = schema.store_state
        connection.execute(state.update().values(revision=state.c.revision + change.revision))
        shipped_sets.add_missing(connection)
        change.record(action, target.name, source.name, target.name)


def _fill(target: sa.Connection, source: sa.Connection) -> None:
    migrate(target, schema.REVISIONS[-1])
    target.execute(schema.store_state.delete())
    sets = schema.parameter_sets
    for table in schema.metadata.sorted_tables:
        if table in _SHORT_LIVED:
            continue
        # A version takes rows only while it is unpublished.
        insert = table.insert().values(published_at=None) if table is sets else table.insert()
        columns = [column for column in table.c if column is not sets.c.published_at]
        rows = source.execute(sa.select(*columns).execution_options(yield_per=_ROWS_AT_ONCE))
        for part in rows.mappings().partitions():
            target.execute(insert, [dict(row) for row in part])
        if target.dialect.name == "postgresql" and "id" in table.c:
            sequence = sa.func.pg_get_serial_sequence(table.name, "id")
            target.execute(sa.select(sa.func.setval(sequence, sa.func.max(table.c.id))))
    for set_id, published_at in source.execute(sa.select(sets.c.id, sets.c.published_at)).all():
        target.execute(sets.update().where(sets.c.id == set_id).values(published_at=published_at))
