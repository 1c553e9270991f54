"""A lab's own names for compounds."""

from dataclasses import dataclass

import sqlalchemy as sa

from gcpredict.db.audit import Change
from gcpredict.db.errors import ConflictError, NotFoundError
from gcpredict.db.schema import lab_names, now, store_state
from gcpredict.errors import quoted
from gcpredict.structures.names.built_in import Spelling
from gcpredict.structures.names.lab import LabNames
from gcpredict.structures.names.spelling import key_of, keys_of

MAX_NAMES = 20_000


@dataclass(frozen=True)
class LabName:
    name: str
    smiles: str
    note: str
    added_by: str
    added_at: str


def add(change: Change, name: str, canonical_smiles: str, note: str) -> LabName:
    stored = listed(change.connection)
    if known := _spelled_like(name, stored):
        raise ConflictError(f"{quoted(known.name)} already means {known.smiles}: remove it first.")
    if len(stored) >= MAX_NAMES:
        raise ConflictError(f"The database holds {MAX_NAMES:,} names, which is its limit.")
    added = LabName(name, canonical_smiles, note, change.actor, now())
    change.connection.execute(lab_names.insert().values(vars(added)))
    change.record("add name", name, None, {"smiles": canonical_smiles, "note": note})
    return added


def remove(change: Change, name: str) -> LabName:
    if (known := _spelled_like(name, listed(change.connection))) is None:
        raise NotFoundError(f"{quoted(name)} is not among the names that were added.")
    change.connection.execute(lab_names.delete().where(lab_names.c.name == known.name))
    change.record("remove name", known.name, {"smiles": known.smiles, "note": known.note}, None)
    return known


def listed(connection: sa.Connection) -> list[LabName]:
    """Oldest first."""
    columns = (column for column in lab_names.c if column.name != "id")
    return [
        LabName(*row) for row in connection.execute(sa.select(*columns).order_by(lab_names.c.id))
    ]


def read(connection: sa.Connection) -> LabNames:
    return LabNames(Spelling(each.name, each.smiles) for each in listed(connection))


def stamp(connection: sa.Connection) -> tuple[object, ...]:
    """Differs after any change, and costs less than reading the names."""
    revision = sa.select(store_state.c.revision).scalar_subquery()
    query = sa.select(revision, sa.func.count(), sa.func.max(lab_names.c.added_at))
    return tuple(connection.execute(query.select_from(lab_names)).one())


def _spelled_like(name: str, stored: list[LabName]) -> LabName | None:
    keys = keys_of(each.name for each in stored)
    return stored[keys.index(key)] if (key := key_of(name)) in keys else None
