"""Finds a stored version by its label, and turns it into a `ParameterSet` and back."""

import re
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from gcpredict.db.audit import Change
from gcpredict.db.schema import DRAFT, SET_TABLES, chosen_defaults, now, parameter_sets
from gcpredict.errors import ParameterSetError, quoted
from gcpredict.sets.parameter_set import TABLES, ParameterSet

FIRST_DEFAULT = "general"
_LABEL = re.compile(r"([A-Za-z0-9._-]{1,80})(?:@(draft|[1-9][0-9]{0,8}))?")
_MAX_LISTED = 12


class Draft(ParameterSet):
    """Its results name no version, because it can still change."""

    @property
    def label(self) -> str:
        return f"{self.name}@draft"


@dataclass(frozen=True)
class Version:
    """A row of `parameter_sets`."""

    id: int
    name: str
    version: int
    description: str
    provenance: dict[str, Any]
    is_shipped: bool
    based_on: str | None
    revision: int
    changed_by: str
    changed_at: str
    published_at: str | None

    @property
    def label(self) -> str:
        return f"{self.name}@{self.version or 'draft'}"


def versions(connection: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[Version]:
    """By name, then oldest first, with a draft last."""
    rows = connection.execute(parameter_sets.select().where(*conditions))
    found = [Version(*row) for row in rows]
    return sorted(found, key=lambda each: (each.name, each.version == DRAFT, each.version))


def find(connection: sa.Connection, label: str | None) -> Version:
    """'lab' is the newest published version; 'lab@2' and 'lab@draft' are exact; None is default."""
    if label is None:
        newest = sa.select(chosen_defaults.c.set_id).order_by(chosen_defaults.c.id.desc()).limit(1)
        chosen = versions(connection, parameter_sets.c.id == newest.scalar_subquery())
        return chosen[0] if chosen else find(connection, FIRST_DEFAULT)
    if match := _LABEL.fullmatch(label):
        number = parameter_sets.c.version
        wanted = (
            number == int(match[2].replace("draft", str(DRAFT))) if match[2] else number > DRAFT
        )
        if found := versions(connection, parameter_sets.c.name == match[1], wanted):
            return found[-1]
    raise unknown_set(label, [version.label for version in versions(connection)])


def unknown_set(label: str, known: list[str]) -> ParameterSetError:
    listed = ", ".join(known[:_MAX_LISTED]) + ", …" * (len(known) > _MAX_LISTED)
    return ParameterSetError(
        f"There is no parameter set {quoted(label)}; there are {listed}.", "unknown_parameter_set"
    )


def read(connection: sa.Connection, version: Version) -> ParameterSet:
    tables: dict[str, Any] = {}
    for name, table in SET_TABLES.items():
        query = sa.select(*list(table.c)[1:]).where(table.c.set_id == version.id)
        make = TABLES[name]._make
        rows = {row[0]: make(row[1:]) for row in connection.execute(query).all()}
        # In the file's order whatever the collation, so that sums agree to the last bit.
        tables[name] = {key: rows[key] for key in sorted(rows)}
    kind = Draft if version.version == DRAFT else ParameterSet
    return kind(
        version.name, version.version or 1, version.description, version.provenance, **tables
    )


def insert(change: Change, content: ParameterSet, **head: Any) -> int:
    """Stores an unpublished version with these columns of `parameter_sets`, and gives its id."""
    added = parameter_sets.insert().values(
        description=content.description,
        provenance=dict(content.provenance),
        **stamp(change),
        **head,
    )
    set_id: int = change.connection.scalars(added.returning(parameter_sets.c.id)).one()
    for name, table in SET_TABLES.items():
        if rows := getattr(content, name):
            values = [{"set_id": set_id, "key": key, **row._asdict()} for key, row in rows.items()]
            change.connection.execute(table.insert(), values)
    return set_id


def update(change: Change, set_id: int, **head: Any) -> None:
    changed = parameter_sets.update().where(parameter_sets.c.id == set_id)
    change.connection.execute(changed.values(**stamp(change), **head))


def stamp(change: Change) -> dict[str, Any]:
    return {"revision": change.revision, "changed_by": change.actor, "changed_at": now()}
