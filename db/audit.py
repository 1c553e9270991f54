"""Every change goes through `change`, which puts it in order and in the audit log."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from gcpredict.db.database import Database
from gcpredict.db.schema import audit_log, now, store_state

# Called after this process has committed a change.
listeners: list[Callable[[], None]] = []


@dataclass(frozen=True)
class Change:
    """A write transaction. `revision` is a number that no other change has."""

    connection: sa.Connection
    actor: str
    revision: int

    @classmethod
    def begin(cls, connection: sa.Connection, actor: str) -> "Change":
        """Waits for any other change to end."""
        connection.execute(store_state.update().values(revision=store_state.c.revision + 1))
        return cls(connection, actor, connection.scalars(sa.select(store_state.c.revision)).one())

    def record(self, action: str, subject: str, before: Any = None, after: Any = None) -> None:
        entry = {"action": action, "subject": subject, "before": before, "after": after}
        self.connection.execute(audit_log.insert().values(at=now(), actor=self.actor, **entry))


@dataclass(frozen=True)
class AuditEntry:
    id: int
    at: str
    actor: str
    action: str
    subject: str
    before: Any
    after: Any


@contextmanager
def change(database: Database, actor: str) -> Iterator[Change]:
    with database.writing() as connection:
        yield Change.begin(connection, actor)
    for listener in listeners:
        listener()


def entries(connection: sa.Connection, limit: int, offset: int = 0) -> tuple[int, list[AuditEntry]]:
    """How many there are, and a page of them, newest first."""
    total = connection.scalars(sa.select(sa.func.count()).select_from(audit_log)).one()
    page = audit_log.select().order_by(audit_log.c.id.desc()).limit(limit).offset(offset)
    return total, [AuditEntry(*row) for row in connection.execute(page)]
