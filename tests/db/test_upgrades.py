"""A new migration goes into `schema.REVISIONS`, which puts it under these tests."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

import gcpredict
from gcpredict import migrations
from gcpredict.db import drafts, schema, sets, shipped_sets, transfer
from gcpredict.db.audit import change
from gcpredict.db.database import Database
from gcpredict.db.errors import ConflictError
from gcpredict.db.loading import load_parameter_set
from gcpredict.db.location import file_url, parse_url
from gcpredict.db.opening import open_database
from gcpredict.db.upgrade import alembic_config, migrate, upgrade
from gcpredict.errors import DatabaseError
from gcpredict.sets import file as set_file
from gcpredict.upkeep.publishing import publish

pytestmark = pytest.mark.storage

# Where a later schema keeps a released column: {("table", "column"): ("table", "column")}.
MOVED = {}
_JOINING = {"id": 1, "set_id": 1, "version": 1, "digest": "d", "job": "d"}


def sample_value(column, place):
    if column.name in _JOINING:
        return _JOINING[column.name]
    if column.name == "published_at":
        return None
    kinds = {sa.JSON: {"kept": place}, sa.Boolean: False, sa.Integer: place, sa.LargeBinary: b"\0"}
    kinds |= {sa.Float: place + 0.25, sa.Text: f"text{place}"}
    return next(value for kind, value in kinds.items() if isinstance(column.type, kind))


def fill_every_column(connection):
    """One row in each table of whatever schema this is."""
    found, stored = sa.MetaData(), {}
    found.reflect(connection)
    for table in found.sorted_tables:
        if table.name not in (schema.VERSION_TABLE, "store_state"):
            row = {column.name: sample_value(column, n) for n, column in enumerate(table.c)}
            is_serial = "id" in row
            connection.execute(table.insert(), {n: v for n, v in row.items() if n != "id"})
            stored |= {(table.name, name): value for name, value in row.items()}
            assert not is_serial or connection.scalar(sa.select(table.c.id)) == 1
    connection.execute(found.tables["parameter_sets"].update().values(published_at="then"))
    return stored | {("parameter_sets", "published_at"): "then"}


def contents(database, *but):
    with database.reading() as connection:
        return {
            table.name: connection.execute(table.select().order_by(*table.primary_key)).all()
            for table in schema.metadata.sorted_tables
            if table.name not in but
        }


@pytest.fixture
def next_release(monkeypatch, tmp_path):
    """Adds a migration after the last real one."""

    def install(body):
        folder = shutil.copytree(Path(migrations.__file__).parent, tmp_path / "migrations")
        (folder / "versions" / "next.py").write_text(
            f"from alembic import op\nrevision = 'next'\ndown_revision = {schema.REVISIONS[-1]!r}\n"
            f"def upgrade():\n    op.execute('CREATE TABLE added (id INTEGER)')\n    {body}\n"
        )
        monkeypatch.setattr(migrations, "__file__", str(folder / "__init__.py"))
        monkeypatch.setattr(schema, "REVISIONS", (*schema.REVISIONS, "next"))

    return install


@pytest.fixture
def lab(database):
    with change(database, "ann") as current:
        drafts.copy(current, "general", "lab")
    publish(database, "ann", "lab", None, as_default=True)
    return database


def test_migrations_and_schema_agree(database):
    scripts = ScriptDirectory.from_config(alembic_config()).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == schema.REVISIONS
    with database.reading() as connection:
        context = MigrationContext.configure(
            connection, opts={"version_table": schema.VERSION_TABLE}
        )
        assert compare_metadata(context, schema.metadata) == []


@pytest.mark.parametrize("revision", schema.REVISIONS)
def test_the_data_of_every_released_schema_survive(empty_url, revision, monkeypatch):
    with closing(Database(parse_url(empty_url))) as old, old.writing() as connection:
        migrate(connection, revision)
        stored = fill_every_column(connection)
    monkeypatch.setenv("GCPREDICT_DATABASE_URL", empty_url)
    now = contents(open_database())
    for place, value in stored.items():
        table, column = MOVED.get(place, place)
        assert getattr(now[table][0], column) == value, place
    assert load_parameter_set().name == stored["parameter_sets", "name"]
    assert gcpredict.predict("CCO", parameter_set="general").status == "ok"


def test_an_upgrade_keeps_the_data_and_backs_sqlite_up(lab, next_release):
    before, revision = contents(lab, "store_state"), schema.REVISIONS[-1]
    next_release("pass")
    upgrade(lab)
    assert contents(lab, "store_state") == before
    if lab.file:
        backup = Database(file_url(Path(f"{lab.file}.schema-{revision}.backup")))
        assert contents(backup, "store_state") == before
        with backup.reading() as connection:
            assert not sa.inspect(connection).has_table("added")


def test_a_failed_upgrade_changes_nothing(lab, next_release):
    next_release("op.execute('SELECT nonsense')")
    with pytest.raises(DatabaseError):
        upgrade(lab)
    with lab.reading() as connection:
        assert not sa.inspect(connection).has_table("added")


def test_a_database_from_a_newer_release_is_refused(backend, url):
    with closing(Database(parse_url(url))) as newer, newer.writing() as connection:
        connection.exec_driver_sql(f"UPDATE {schema.VERSION_TABLE} SET version_num = '9999'")
    with pytest.raises(DatabaseError, match="newer release"):
        gcpredict.predict("CCO")


def ship(monkeypatch, tmp_path, *labels):
    folder = shutil.copytree(shipped_sets.FOLDER, tmp_path / "shipped")
    for name, version in labels:
        content = replace(load_parameter_set("general"), name=name, version=version)
        (folder / f"{name}-{version}.json").write_text(set_file.dumps(content))
    monkeypatch.setattr(shipped_sets, "FOLDER", folder)


def test_new_shipped_sets_leave_the_users_sets_and_default_alone(lab, monkeypatch, tmp_path):
    ship(monkeypatch, tmp_path, ("general", 99), ("lab", 1), ("lab", 2))
    upgrade(lab)
    with lab.reading() as connection:
        assert sets.summary(connection, None).label == "lab@1"
        assert not sets.summary(connection, "lab").is_shipped
        assert sets.summary(connection, "general").label == "general@99"
        assert sets.summary(connection, "lab.shipped").label == "lab.shipped@2"
        assert shipped_sets.missing(connection) == {}


@pytest.mark.parametrize(("chosen", "expected"), [(None, "general@99"), ("general@1", "general@1")])
def test_only_a_default_that_nobody_chose_follows_a_release(
    database, monkeypatch, tmp_path, chosen, expected
):
    if chosen:
        with change(database, "ann") as current:
            sets.choose_default(current, chosen)
    ship(monkeypatch, tmp_path, ("general", 99))
    upgrade(database)
    with database.reading() as connection:
        assert sets.summary(connection, None).label == expected


def test_backup_and_restore(lab, tmp_path):
    transfer.back_up(lab, tmp_path / "backup")
    saved = contents(lab)
    with change(lab, "ann") as current:
        sets.roll_back(current)
    later = contents(lab)
    with pytest.raises(ConflictError, match="exists"):
        transfer.back_up(lab, tmp_path / "backup")
    with pytest.raises(ConflictError, match="with replace"):
        transfer.restore(tmp_path / "backup", lab, "ann", replace=False)

    replaced = transfer.restore(tmp_path / "backup", lab, "ann", replace=True)
    assert gcpredict.predict("CCO").parameter_set == "lab@1"
    restored = contents(lab)
    assert restored["audit_log"].pop().action == "restore"
    assert restored | {"store_state": saved["store_state"]} == saved
    assert contents(Database(file_url(replaced))) == later


@pytest.mark.parametrize("content", [b"", b"not a database" * 100])
def test_a_file_that_is_no_backup_changes_nothing(lab, tmp_path, content):
    (tmp_path / "junk").write_bytes(content)
    before = contents(lab)
    with pytest.raises(DatabaseError, match="junk"):
        transfer.restore(tmp_path / "junk", lab, "ann", replace=True)
    assert contents(lab) == before


def test_moving_from_sqlite(empty_url, tmp_path, monkeypatch):
    source = open_database(f"sqlite:///{tmp_path / 'source'}")
    with change(source, "ann") as current:
        drafts.copy(current, "general", "lab")
    publish(source, "ann", "lab", None, as_default=True)
    transfer.move(source, Database(parse_url(empty_url)), "ann")
    target = open_database(empty_url)
    assert contents(target, "audit_log", "store_state") == contents(
        source, "audit_log", "store_state"
    )
    with change(target, "ann") as current:  # new rows get new ids
        drafts.copy(current, "lab", "lab")
    assert publish(target, "ann", "lab", None, as_default=True).label == "lab@2"
    with pytest.raises(ConflictError, match="data of its own"):
        transfer.move(source, Database(parse_url(empty_url)), "ann")


def test_another_programs_file_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other")) as other:
        other.execute("CREATE TABLE recipes (name)")
    before = (tmp_path / "other").read_bytes()
    with pytest.raises(DatabaseError, match="another program"):
        open_database(f"sqlite:///{tmp_path / 'other'}")
    assert (tmp_path / "other").read_bytes() == before
