"""A process killed at its last moment before a commit leaves nothing behind."""

import signal
import subprocess
import sys

import pytest

from gcpredict.db import drafts, schema
from gcpredict.db.audit import change

pytestmark = pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")

KILLED_AT_COMMIT = """
import os, signal, sqlalchemy as sa
from gcpredict.cli.main import main

@sa.event.listens_for(sa.Engine, "before_cursor_execute")
def note(connection, cursor, statement, *rest):
    if statement == "BEGIN IMMEDIATE":  # spill to the file at once, as a large change would
        cursor.execute("PRAGMA cache_size = 1")
    connection.info["audited"] = connection.info.get("audited") or "INTO audit_log" in statement

@sa.event.listens_for(sa.Engine, "commit")
def die(connection):
    if connection.info.get("audited"):
        os.kill(os.getpid(), signal.SIGKILL)

main()
"""


def contents(database):
    with database.reading() as connection:
        tables = schema.metadata.sorted_tables
        return [connection.execute(table.select()).all() for table in tables]


@pytest.mark.parametrize("command", ["import", "publish"])
@pytest.mark.storage
def test_a_killed_command_changes_nothing_and_can_be_repeated(database, amines, run, command):
    with change(database, "ann") as current:
        revision = drafts.copy(current, "general", "lab").revision
    arguments = {
        "import": ["db", "import", str(amines)],
        "publish": ["db", "publish", "lab", "--default", "--revision", str(revision)],
    }[command]
    before = contents(database)
    killed = subprocess.run([sys.executable, "-c", KILLED_AT_COMMIT, *arguments], check=False)
    assert killed.returncode == -signal.SIGKILL
    assert contents(database) == before
    assert run(*arguments).exit_code == 0
    assert contents(database) != before
