"""The imports of measurements. The audit log, which never changes, is their record."""

from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from gcpredict.db import measurements
from gcpredict.db.audit import Change
from gcpredict.db.errors import NotFoundError
from gcpredict.db.schema import audit_log, now
from gcpredict.db.schema import measurements as table

_ACTION = "import measurements"
_is_import = audit_log.c.action == _ACTION


@dataclass(frozen=True)
class Import:
    """Imports count from 1. `first_id` and `last_id` are of the points that it added."""

    id: int
    file: str
    imported_at: str
    imported_by: str
    first_id: int
    last_id: int
    points: int
    excluded: int

    @property
    def ids(self) -> range:
        return range(self.first_id, self.last_id + 1)


def add(change: Change, rows: list[dict[str, Any]], file_name: str) -> int:
    """Stores the rows of `measurements.new_rows`, and gives the id of their import."""
    connection = change.connection
    before = measurements.count_all(connection)
    stamp = {"imported_by": change.actor, "imported_at": now()}
    connection.execute(table.insert(), [row | stamp for row in rows])
    last = connection.scalars(sa.select(sa.func.max(table.c.id))).one()
    after = {"measurements": before + len(rows), "ids": f"{last - len(rows) + 1}-{last}"}
    change.record(_ACTION, file_name, {"measurements": before}, after)
    return _total(connection)


def page(connection: sa.Connection, limit: int, offset: int = 0) -> tuple[int, list[Import]]:
    """How many there are, and a page of them, newest first."""
    total = _total(connection)
    query = audit_log.select().where(_is_import).order_by(audit_log.c.id.desc())
    found = []
    for place, entry in enumerate(connection.execute(query.limit(limit).offset(offset)).all()):
        first, last = map(int, entry.after["ids"].split("-"))
        counts = sa.select(sa.func.count(), sa.func.count(table.c.excluded_because))
        points = connection.execute(counts.where(table.c.id.between(first, last))).one()
        number = total - offset - place
        found.append(Import(number, entry.subject, entry.at, entry.actor, first, last, *points))
    return total, found


def find(connection: sa.Connection, import_id: int) -> Import:
    if not 0 < import_id <= (total := _total(connection)):
        raise NotFoundError(f"There is no import {import_id}; there are {total}.")
    return page(connection, 1, total - import_id)[1][0]


def set_excluded(change: Change, import_id: int, reason: str | None) -> int:
    """As `measurements.set_excluded`, but a point that was excluded by itself stays as it is.

    If the import is not excluded as a whole, restoring it restores all its points.
    """
    measurements.require_reason(reason)
    connection, subject = change.connection, f"import {import_id}"
    entries = sa.select(audit_log.c.after).where(
        audit_log.c.subject == subject, audit_log.c.action.in_(["exclude", "include"])
    )
    last = connection.scalar(entries.order_by(audit_log.c.id.desc()).limit(1))
    before = last["excluded_because"] if last else None
    because = table.c.excluded_because
    chosen: sa.ColumnElement[bool] = because == before
    if reason is not None:
        chosen = (because.is_(None) | chosen) & because.is_distinct_from(reason)
    elif before is None:
        chosen = because.is_not(None)
    update = table.update().where(measurements.among(find(connection, import_id).ids), chosen)
    changed = connection.execute(update.values(excluded_because=reason)).rowcount
    if changed or before != reason:
        change.record(
            "include" if reason is None else "exclude",
            subject,
            {"excluded_because": before},
            {"excluded_because": reason, "points": changed},
        )
    return changed


def _total(connection: sa.Connection) -> int:
    return connection.scalars(sa.select(sa.func.count(audit_log.c.id)).where(_is_import)).one()
