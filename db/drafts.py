"""A set's draft: the only version that can change. Each name has at most one."""

import re
from dataclasses import replace
from typing import Any

import sqlalchemy as sa

from gcpredict.db import set_rows, sets
from gcpredict.db.audit import Change
from gcpredict.db.errors import ConflictError, NotFoundError
from gcpredict.db.schema import DRAFT, MAX_INTEGER, SET_TABLES, parameter_sets
from gcpredict.db.set_rows import Version
from gcpredict.db.sets import SetSummary
from gcpredict.errors import ParameterSetError, quoted
from gcpredict.sets import file as set_file
from gcpredict.sets.parameter_set import TABLES, Contribution, ParameterSet
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

_MAX_KEY_BYTES = 2000  # PostgreSQL cannot index much longer ones
# A term entered by hand adds nothing that was not given, and claims no measurements.
_NEW_CONTRIBUTION = dict.fromkeys(Contribution._fields, 0) | {
    "min_temperature_K": STANDARD_TEMPERATURE_K,
    "max_temperature_K": STANDARD_TEMPERATURE_K,
    "max_pressure_MPa": ATMOSPHERE_MPA,
}


def copy(change: Change, label: str | None, name: str, description: str = "") -> SetSummary:
    source = set_rows.read(change.connection, set_rows.find(change.connection, label))
    return create(change, "copy", source, name, description, based_on=source.label)


def create(
    change: Change,
    action: str,
    content: ParameterSet,
    name: str,
    description: str = "",
    based_on: str | None = None,
) -> SetSummary:
    """Stores `content` as the draft of `name`. `action` says in the audit log how it was made."""
    require_free(change.connection, name)
    for table in TABLES:
        for key, row in getattr(content, table).items():
            _require_storable(key, row)
    provenance = dict(content.provenance)
    if "accuracy" in provenance:
        provenance.setdefault(sets.ACCURACY_OF, based_on or f"the file of {content.label}")
    content = replace(
        content, description=description or content.description, provenance=provenance
    )
    set_rows.insert(change, content, name=name, version=DRAFT, is_shipped=False, based_on=based_on)
    draft = sets.details(change.connection, f"{name}@draft")
    change.record(action, draft.label, based_on, {"rows": draft.rows, **draft.provenance})
    return sets.summary(change.connection, draft.label)


def require_free(connection: sa.Connection, name: str) -> None:
    """Refuses a name that cannot take a new draft."""
    if not re.fullmatch(set_file.SET_NAME, name) or name.endswith(".shipped"):
        raise ParameterSetError(
            f"{quoted(name)} cannot name a set: use up to 64 letters, digits, '.', '_' or '-', "
            "starting with a letter or digit and not ending in '.shipped'."
        )
    for version in set_rows.versions(connection, parameter_sets.c.name == name):
        if version.is_shipped:
            raise ConflictError(
                f"The name {name} is kept for the versions that come with gcpredict: "
                "give your set a name of its own."
            )
        if version.version == DRAFT:
            raise ConflictError(
                f"{version.label} exists, last changed by {version.changed_by} at "
                f"{version.changed_at}: publish or discard it first, or use another name."
            )


def editable(change: Change, label: str, revision: int | None) -> Version:
    """The draft, if it is as the editor last saw it.

    With no `revision`, that is taken for granted only if the last change was their own.
    """
    draft = find(change.connection, label)
    is_seen = draft.changed_by == change.actor if revision is None else revision == draft.revision
    if not is_seen:
        raise ConflictError(
            f"{draft.label} was changed by {draft.changed_by} at {draft.changed_at}. Look at it, "
            f"then repeat this with revision {draft.revision}.",
            "stale_revision",
        )
    return draft


def find(connection: sa.Connection, label: str) -> Version:
    """The draft that 'lab' or 'lab@draft' means."""
    is_draft = parameter_sets.c.version == DRAFT
    for draft in set_rows.versions(connection, is_draft):
        if label in (draft.name, draft.label):
            return draft
    raise ConflictError(
        f"{set_rows.find(connection, label).label} is published and never changes: "
        "copy it to a draft.",
        "published",
    )


def put_row(
    change: Change,
    label: str,
    table: str,
    key: str,
    values: dict[str, Any],
    revision: int | None,
    *,
    is_new: bool,
) -> SetSummary:
    """Adds a row, or changes the given fields of one."""
    draft = editable(change, label, revision)
    before = _stored_row(change, draft, table, key, must_exist=not is_new)
    if is_new and before is not None:
        raise ConflictError(f"{draft.label} already has {quoted(key)} in {table}: edit it instead.")
    fields = TABLES[table]._fields
    if unknown := sorted(set(values) - set(fields)):
        raise ParameterSetError(
            f"{table} has no field {quoted(unknown[0])}; its fields are {', '.join(fields)}."
        )
    start = before or (_NEW_CONTRIBUTION if table == "contributions" else {})
    row = set_file.checked_row(table, key, start | values)
    _require_storable(key, row)
    _delete_row(change, draft, table, key)
    added = SET_TABLES[table].insert().values(set_id=draft.id, key=key, **row._asdict())
    change.connection.execute(added)
    return _edited(
        change, draft, "add" if is_new else "edit", f"{table}: {key}", before, row._asdict()
    )


def remove_row(
    change: Change, label: str, table: str, key: str, revision: int | None
) -> SetSummary:
    draft = editable(change, label, revision)
    before = _stored_row(change, draft, table, key, must_exist=True)
    _delete_row(change, draft, table, key)
    return _edited(change, draft, "remove", f"{table}: {key}", before, None)


def discard(change: Change, label: str, revision: int | None) -> None:
    draft = editable(change, label, revision)
    before = {"based_on": draft.based_on, "rows": sets.row_counts(change.connection, draft)}
    for table in SET_TABLES.values():
        change.connection.execute(table.delete().where(table.c.set_id == draft.id))
    change.connection.execute(parameter_sets.delete().where(parameter_sets.c.id == draft.id))
    change.record("discard", draft.label, before)


def _stored_row(
    change: Change, draft: Version, name: str, key: str, must_exist: bool
) -> dict[str, Any] | None:
    table = SET_TABLES[name]
    query = sa.select(*list(table.c)[2:]).where(table.c.set_id == draft.id, table.c.key == key)
    row = change.connection.execute(query).first()
    if row is None and must_exist:
        raise NotFoundError(f"{draft.label} has no {quoted(key)} in {name}.")
    return None if row is None else row._asdict()


def _delete_row(change: Change, draft: Version, name: str, key: str) -> None:
    table = SET_TABLES[name]
    change.connection.execute(table.delete().where(table.c.set_id == draft.id, table.c.key == key))


def _edited(
    change: Change, draft: Version, action: str, row: str, before: Any, after: Any
) -> SetSummary:
    set_rows.update(change, draft.id)
    change.record(action, f"{draft.label} {row}", before, after)
    return sets.summary(change.connection, draft.label)


def _require_storable(key: str, row: Any) -> None:
    if not 0 < len(key.encode(errors="replace")) <= _MAX_KEY_BYTES:
        raise ParameterSetError(f"A key has 1 to {_MAX_KEY_BYTES} bytes, unlike {quoted(key)}.")
    for (field, kind), value in zip(type(row).__annotations__.items(), row, strict=True):
        if kind is int and not 0 <= value <= MAX_INTEGER:
            raise ParameterSetError(f"In {quoted(key)}, {field} is a count, not {quoted(value)}.")
        if isinstance(value, float) and not abs(value) <= 1e308:
            raise ParameterSetError(f"In {quoted(key)}, {field} must be finite, not {value}.")
