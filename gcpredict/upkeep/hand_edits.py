"""Finds the changes that people made to a set, and which of them another set lacks."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import sqlalchemy as sa

from gcpredict.db import set_rows, sets
from gcpredict.db.schema import audit_log
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.upkeep.comparison import RowChange, row_changes

Fields = dict[str, Any] | None  # None where there is no row
# By table and key, the fields that were changed, with the values that they had at first.
Originals = dict[tuple[str, str], Fields]

_NEW_DRAFT = ("copy", "refit", "fit", "import set")
_ROW_EDITS = ("add", "edit", "remove")


@dataclass
class _History:
    """`file_version` is the first published form of a set file that this one descends from."""

    originals: Originals = field(default_factory=dict)
    is_unpublished_file: bool = False
    file_version: str | None = None


def originals_of(connection: sa.Connection, edited: ParameterSet, prior: ParameterSet) -> Originals:
    """What was edited in this version or its ancestors, as a draft or as a file.

    A file is compared with the stored fit that it was exported from, or else with `prior`.
    """
    history = _histories(connection).get(edited.label, _History())
    if history.file_version is None:
        return history.originals
    versions = set_rows.versions(connection)
    imported = set_rows.find(connection, history.file_version)
    same_fit = (each for each in versions if _fit_of(each) == _fit_of(imported))
    first = min(same_fit, key=lambda each: each.id)
    source = prior if first.id == imported.id else set_rows.read(connection, first)
    originals = dict(history.originals)
    for change in row_changes(source, set_rows.read(connection, imported)):
        later = originals.get((change.table, change.key)) or {}
        originals[change.table, change.key] = change.before and later | change.before
    return originals


def lost(originals: Originals, edited: ParameterSet, other: ParameterSet) -> Iterator[RowChange]:
    """From `edited` to `other`, in the edited fields alone. An edit that was undone is none."""
    for change in row_changes(edited, other):
        if (change.table, change.key) not in originals:
            continue
        original, before, after = originals[change.table, change.key], change.before, change.after
        if original is None or before is None:  # added or removed by hand, unless it was both
            if original != before:
                yield change
        elif names := [name for name in before if original.get(name, before[name]) != before[name]]:
            yield RowChange(change.table, change.key, _only(names, before), _only(names, after))


def _histories(connection: sa.Connection) -> dict[str, _History]:
    """By label. Only the log can tell an edit of a refit's draft from the refit itself."""
    is_relevant = audit_log.c.action.in_([*_NEW_DRAFT, *_ROW_EDITS, "publish"])
    found: dict[str, _History] = {}
    for entry in connection.execute(audit_log.select().where(is_relevant).order_by(audit_log.c.id)):
        if entry.action in _ROW_EDITS:
            label, table, key = entry.subject.split(" ", 2)
            originals = found.setdefault(label, _History()).originals
            _note(originals, (table.removesuffix(":"), key), entry.before, entry.after)
            continue
        parent = found.get(entry.before, _History())
        history = found[entry.subject] = _History(
            dict(parent.originals),
            parent.is_unpublished_file or entry.action == "import set",
            parent.file_version,
        )
        if entry.action == "publish" and history.is_unpublished_file:
            history.is_unpublished_file, history.file_version = False, entry.subject
    return found


def _note(originals: Originals, row: tuple[str, str], before: Fields, after: Fields) -> None:
    earlier = originals.get(row, {})
    if earlier is None or (before is None and not earlier):
        originals[row] = None
    elif before is not None:
        changed = [name for name in before if after is None or before[name] != after[name]]
        originals[row] = {name: before[name] for name in changed} | earlier


def _only(names: list[str], fields: Fields) -> Fields:
    return fields and {name: fields[name] for name in names}


def _fit_of(version: set_rows.Version) -> dict[str, Any]:
    return {key: value for key, value in version.provenance.items() if key != sets.ACCURACY_OF}
