"""Stored densities of pure liquids. A point is never deleted, only excluded with a reason."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd
import sqlalchemy as sa

from gcpredict.db.audit import Change
from gcpredict.db.errors import NotFoundError
from gcpredict.db.schema import MAX_INTEGER, measurements, now
from gcpredict.errors import GCPredictError
from gcpredict.fitting.data import DENSITY_COLUMNS
from gcpredict.structures.identity import CompoundIndex, compound_key
from gcpredict.structures.molecule import read_molecule

_IMPORTED = [*DENSITY_COLUMNS, "uncertainty_kg_m3", "name", "as_given"]
_stored = measurements.c


@dataclass(frozen=True)
class Measurement:
    """`uncertainty_kg_m3` is the half-width of a 95 % interval; `as_given` has the file's units."""

    id: int
    smiles: str
    formula: str
    name: str
    temperature_K: float
    pressure_MPa: float
    density_kg_m3: float
    uncertainty_kg_m3: float | None
    source: str
    as_given: str
    imported_by: str
    imported_at: str
    excluded_because: str | None


@dataclass(frozen=True)
class Selection:
    """Which measurements. `text` is looked for in the name, source, formula and SMILES."""

    smiles: str | None = None
    source: str | None = None
    text: str | None = None
    is_excluded: bool | None = None


class _Spelling(NamedTuple):
    formula: str


def new_rows(connection: sa.Connection, points: pd.DataFrame) -> list[dict[str, Any]]:
    """The points not yet stored. One source's value for a compound and state counts once."""
    index = _index(connection)
    molecules = {smiles: read_molecule(smiles) for smiles in points["smiles"].unique()}
    spellings = {
        smiles: index.stored_smiles(molecule.formula, molecule.canonical_smiles)
        or compound_key(molecule.canonical_smiles)
        for smiles, molecule in molecules.items()
    }
    identity = sa.select(*(_stored[name] for name in DENSITY_COLUMNS))
    seen = {tuple(row) for row in connection.execute(identity)}
    table = points[_IMPORTED].astype(object).where(points[_IMPORTED].notna(), None)
    rows = []
    for values in table.itertuples(index=False):
        row = dict(zip(_IMPORTED, values, strict=True))
        row |= {"smiles": spellings[row["smiles"]], "formula": molecules[row["smiles"]].formula}
        if (key := tuple(row[name] for name in DENSITY_COLUMNS)) not in seen:
            seen.add(key)
            rows.append(row)
    return rows


def add(change: Change, points: pd.DataFrame, file_name: str) -> int:
    """Stores the new ones among the points of `gcpredict.measurements`, and counts them."""
    connection = change.connection
    if rows := new_rows(connection, points):
        before = count(connection, Selection())
        stamp = {"imported_by": change.actor, "imported_at": now()}
        connection.execute(measurements.insert(), [row | stamp for row in rows])
        last = connection.scalars(sa.select(sa.func.max(_stored.id))).one()
        after = {"measurements": before + len(rows), "ids": f"{last - len(rows) + 1}-{last}"}
        change.record("import measurements", file_name, {"measurements": before}, after)
    return len(rows)


def count(connection: sa.Connection, selection: Selection) -> int:
    query = sa.select(sa.func.count(_stored.id)).where(*_conditions(connection, selection))
    return connection.scalars(query).one()


def search(
    connection: sa.Connection, selection: Selection, limit: int | None = None, offset: int = 0
) -> list[Measurement]:
    query = measurements.select().where(*_conditions(connection, selection)).order_by(_stored.id)
    return [Measurement(*row[:13]) for row in connection.execute(query.limit(limit).offset(offset))]


def included(
    connection: sa.Connection, smiles: str | None = None, source: str | None = None
) -> pd.DataFrame:
    """The points that are not excluded, as a fit takes them."""
    names = [*DENSITY_COLUMNS, "uncertainty_kg_m3", "id"]
    conditions = _conditions(connection, Selection(smiles, source, is_excluded=False))
    query = sa.select(*(_stored[name] for name in names)).where(*conditions).order_by(_stored.id)
    table = pd.DataFrame(connection.execute(query).all(), columns=names)
    return table.astype({"uncertainty_kg_m3": float})


def set_excluded(change: Change, ids: Sequence[int], reason: str | None) -> int:
    """Excludes points for a reason, or restores them if it is None. Counts those that changed."""
    if reason is not None and not reason.strip():
        raise GCPredictError("Give a reason for the exclusion.", "invalid_request")
    chosen = _stored.id.in_([each for each in ids if 0 < each <= MAX_INTEGER])
    query = sa.select(_stored.id, _stored.excluded_because).where(chosen).order_by(_stored.id)
    earlier: dict[int, str | None] = {row[0]: row[1] for row in change.connection.execute(query)}
    if missing := sorted(set(ids) - set(earlier)):
        raise NotFoundError(f"There is no measurement {missing[0]}; nothing was changed.")
    change.connection.execute(measurements.update().where(chosen).values(excluded_because=reason))
    changed = [each for each in earlier if earlier[each] != reason]
    for before, alike in groupby(changed, earlier.get):
        change.record(
            "include" if reason is None else "exclude",
            "measurement " + ", ".join(map(str, alike)),
            {"excluded_because": before},
            {"excluded_because": reason},
        )
    return len(changed)


def _index(connection: sa.Connection, *conditions: Any) -> CompoundIndex[_Spelling]:
    """Finds a compound as it was stored, even if an earlier RDKit spelled it otherwise."""
    query = sa.select(_stored.smiles, _stored.formula).where(*conditions).distinct()
    return CompoundIndex({row[0]: _Spelling(row[1]) for row in connection.execute(query)})


def _conditions(connection: sa.Connection, selection: Selection) -> list[sa.ColumnElement[bool]]:
    conditions = []
    if selection.smiles is not None:
        molecule = read_molecule(selection.smiles)
        is_isomer = _stored.formula == molecule.formula
        index = _index(connection, is_isomer)
        spelling = index.stored_smiles(molecule.formula, molecule.canonical_smiles)
        conditions += [is_isomer, _stored.smiles == (spelling or "")]
    if selection.source is not None:
        conditions.append(_stored.source == selection.source)
    if selection.text:
        searched = _stored.name, _stored.source, _stored.formula, _stored.smiles
        conditions.append(sa.or_(*(c.icontains(selection.text, autoescape=True) for c in searched)))
    if selection.is_excluded is not None:
        is_included = _stored.excluded_because.is_(None)
        conditions.append(~is_included if selection.is_excluded else is_included)
    return conditions
