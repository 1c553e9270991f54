"""Lists the stored versions, and chooses the default among them."""

from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from gcpredict.db import set_rows
from gcpredict.db.audit import Change
from gcpredict.db.errors import ConflictError
from gcpredict.db.schema import SET_TABLES, chosen_defaults
from gcpredict.db.set_rows import Version
from gcpredict.errors import quoted

# The key of provenance that names the set whose accuracy a derived set carries along.
ACCURACY_OF = "accuracy of"


@dataclass(frozen=True)
class SetSummary:
    """`revision` changes with every edit of a draft. `published_at` is null for a draft."""

    label: str
    name: str
    description: str
    is_default: bool
    is_shipped: bool
    based_on: str | None
    revision: int
    changed_by: str
    changed_at: str
    published_at: str | None


@dataclass(frozen=True)
class SetDetails(SetSummary):
    """`accuracy` is cross-validated, in per cent, and was measured on the set `accuracy_of`."""

    rows: dict[str, int]
    provenance: dict[str, Any]
    accuracy: list[dict[str, Any]]
    accuracy_of: str | None


def summaries(connection: sa.Connection) -> list[SetSummary]:
    default = set_rows.find(connection, None)
    return [_summary(version, default) for version in set_rows.versions(connection)]


def summary(connection: sa.Connection, label: str | None) -> SetSummary:
    return _summary(set_rows.find(connection, label), set_rows.find(connection, None))


def details(connection: sa.Connection, label: str | None) -> SetDetails:
    version = set_rows.find(connection, label)
    provenance = dict(version.provenance)
    stated = provenance.pop("accuracy", None)
    accuracy = [row for row in stated if isinstance(row, dict)] if isinstance(stated, list) else []
    measured_on = str(provenance.pop(ACCURACY_OF, version.label))
    return SetDetails(
        **vars(summary(connection, version.label)),
        rows=row_counts(connection, version),
        provenance=provenance,
        accuracy=accuracy,
        accuracy_of=measured_on if accuracy else None,
    )


def row_counts(connection: sa.Connection, version: Version) -> dict[str, int]:
    return {
        name: connection.scalars(sa.select(sa.func.count()).where(t.c.set_id == version.id)).one()
        for name, t in SET_TABLES.items()
    }


def choose_default(change: Change, label: str) -> SetSummary:
    """The choice is of one version, and no later publication or release moves it."""
    connection = change.connection
    before, after = set_rows.find(connection, None), set_rows.find(connection, label)
    if after.published_at is None:
        raise ConflictError(f"{after.label} cannot be the default: publish it first.")
    if after.id != before.id or _last_choice(connection) is None:
        connection.execute(chosen_defaults.insert().values(set_id=after.id))
        change.record("choose default", after.label, before.label, after.label)
    return summary(connection, None)


def roll_back(change: Change, current: str | None = None) -> SetSummary:
    """Undoes the last choice of default. `current` guards against two people both undoing it."""
    connection = change.connection
    before, choice = set_rows.find(connection, None), _last_choice(connection)
    if current not in (None, before.label):
        raise ConflictError(f"The default is now {before.label}, not {quoted(current)}.")
    if choice is None:
        raise ConflictError(f"There is no earlier default than {before.label} to go back to.")
    connection.execute(chosen_defaults.delete().where(chosen_defaults.c.id == choice))
    after = summary(connection, None)
    change.record("roll back", before.label, before.label, after.label)
    return after


def _last_choice(connection: sa.Connection) -> int | None:
    choice: int | None = connection.scalar(sa.select(sa.func.max(chosen_defaults.c.id)))
    return choice


def _summary(version: Version, default: Version) -> SetSummary:
    return SetSummary(
        version.label,
        version.name,
        version.description,
        version.id == default.id,
        version.is_shipped,
        version.based_on,
        version.revision,
        version.changed_by,
        version.changed_at,
        version.published_at,
    )
