"""Stored measurements of liquids. A point is never deleted, only excluded with a reason."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd
import sqlalchemy as sa

from gcpredict.db.audit import Change
from gcpredict.db.errors import NotFoundError
from gcpredict.db.loading import refresh_lab_names
from gcpredict.db.schema import MAX_INTEGER, measurements
from gcpredict.errors import GCPredictError, MixtureError, quoted
from gcpredict.measurements.samples import MAX_COMPONENTS, SEPARATOR, place_in_mixture
from gcpredict.model.properties import LAWS
from gcpredict.structures.identity import CompoundIndex, compound_key
from gcpredict.structures.molecule import Molecule, read_molecule

MAX_RANGES = 200
_OF_DENSITY = [
    "smiles", "temperature_K", "pressure_MPa", "density_kg_m3", "source", "mole_fractions",
    "co2_loading_mol_mol",
]  # fmt: skip
_IDENTITY = [*_OF_DENSITY, "property", "value"]
_IMPORTED = [*_IDENTITY, "mass_fractions", "uncertainty_kg_m3", "name", "as_given"]
_FRACTIONS = ("mole_fractions", "mass_fractions")
_IDS = re.compile(r"(-?[0-9]{1,40})(?:\s*[-–]\s*([0-9]{1,40}))?")
_stored = measurements.c


@dataclass(frozen=True)
class Measurement:
    """`uncertainty_kg_m3` is the half-width of a 95 % interval; `as_given` has the file's units.

    A mixture's `smiles` has its components joined by ' + '. Its fractions are in their order, and
    are those of the CO2-free solvent. A pure liquid has none.

    A point of another `property` has no density, but a `value` in the unit of its result field.
    """

    id: int
    smiles: str
    formula: str
    name: str
    temperature_K: float
    pressure_MPa: float
    density_kg_m3: float | None
    uncertainty_kg_m3: float | None
    source: str
    as_given: str
    imported_by: str
    imported_at: str
    excluded_because: str | None
    mole_fractions: tuple[float, ...] = ()
    mass_fractions: tuple[float, ...] = ()
    co2_loading_mol_mol: float = 0.0
    property: str = ""
    value: float | None = None


@dataclass(frozen=True)
class Selection:
    """Which measurements. `text` is looked for in the name, source, formula and SMILES.

    `smiles` is a pure compound, or all of a mixture's components joined by ' + ', in any order.
    """

    smiles: str | None = None
    source: str | None = None
    text: str | None = None
    is_excluded: bool | None = None
    is_mixture: bool | None = None
    ids: range | None = None
    properties: tuple[str, ...] = ()  # these in place of the densities; a range of ids has any


class _Spelling(NamedTuple):
    formula: str


class _Speller:
    """Spells a compound as it was stored, even if an earlier RDKit spelled it otherwise."""

    def __init__(self, connection: sa.Connection, *conditions: Any) -> None:
        query = sa.select(_stored.smiles, _stored.formula).where(*conditions).distinct()
        self._index = CompoundIndex(
            {
                smiles: _Spelling(formula)
                for row in connection.execute(query)
                for smiles, formula in zip(*(text.split(SEPARATOR) for text in row), strict=True)
            }
        )

    def spelled(self, smiles: str) -> tuple[str, str, list[int]]:
        """The stored `smiles` and `formula`, and where each of their components was."""
        molecules = _molecules(smiles)
        spellings = [
            self._index.stored_smiles(each.formula, each.canonical_smiles)
            or compound_key(each.canonical_smiles)
            for each in molecules
        ]
        order = sorted(range(len(molecules)), key=lambda place: place_in_mixture(spellings[place]))
        formula = SEPARATOR.join(molecules[place].formula for place in order)
        return SEPARATOR.join(spellings[place] for place in order), formula, order


def new_rows(connection: sa.Connection, points: pd.DataFrame) -> tuple[list[dict[str, Any]], int]:
    """The points not yet stored, and how many of the others are excluded.

    One source's value for a substance and state counts once.
    """
    speller = _Speller(connection)
    spellings = {smiles: speller.spelled(smiles) for smiles in points["smiles"].unique()}
    identity = sa.select(*(_stored[name] for name in _IDENTITY), _stored.excluded_because)
    is_excluded = {tuple(row[:-1]): row[-1] is not None for row in connection.execute(identity)}
    table = points[_IMPORTED].astype(object).where(points[_IMPORTED].notna(), None)
    rows, excluded = [], 0
    for values in table.itertuples(index=False):
        row = dict(zip(_IMPORTED, values, strict=True))
        row["smiles"], row["formula"], order = spellings[row["smiles"]]
        for name in _FRACTIONS:
            row[name] = ";".join(repr(row[name][place]) for place in order if row[name])
        if (key := tuple(row[name] for name in _IDENTITY)) not in is_excluded:
            is_excluded[key] = False
            rows.append(row)
        excluded += is_excluded[key]
    return rows, excluded


def count(connection: sa.Connection, selection: Selection) -> int:
    query = sa.select(sa.func.count(_stored.id)).where(*_conditions(connection, selection))
    return connection.scalars(query).one()


def search(
    connection: sa.Connection, selection: Selection, limit: int | None = None, offset: int = 0
) -> list[Measurement]:
    """A mixture that is asked for comes with its components in the order that they were asked."""
    query = measurements.select().where(*_conditions(connection, selection)).order_by(_stored.id)
    places = None
    if selection.smiles and SEPARATOR in selection.smiles:
        _, _, order = _spelled(connection, selection.smiles)
        places = [order.index(place) for place in range(len(order))]
    found = []
    for stored in connection.execute(query.limit(limit).offset(offset)).mappings():
        row = {**stored, **{name: _numbers(stored[name]) for name in _FRACTIONS}}
        if places:
            for name in ("smiles", "formula"):
                row[name] = SEPARATOR.join(row[name].split(SEPARATOR)[place] for place in places)
            row |= {name: tuple(row[name][place] for place in places) for name in _FRACTIONS}
        found.append(Measurement(**row))
    return found


def included(
    connection: sa.Connection, smiles: str | None = None, source: str | None = None
) -> pd.DataFrame:
    """The points that are not excluded, as a fit takes them. A mixture's have `mole_fractions`."""
    names = [*_OF_DENSITY, "uncertainty_kg_m3", "id"]
    conditions = _conditions(connection, Selection(smiles, source, is_excluded=False))
    query = sa.select(*(_stored[name] for name in names)).where(*conditions).order_by(_stored.id)
    table = pd.DataFrame(connection.execute(query).all(), columns=names)
    table["mole_fractions"] = table["mole_fractions"].astype(object).map(_numbers)
    return table.astype({"uncertainty_kg_m3": float})


def included_properties(
    connection: sa.Connection, smiles: str | None = None, source: str | None = None
) -> pd.DataFrame:
    """Likewise for the properties beside the density."""
    names = ["smiles", "property", "temperature_K", "pressure_MPa", "value", "source", "id"]
    chosen = Selection(smiles, source, is_excluded=False, properties=tuple(LAWS))
    query = sa.select(*(_stored[name] for name in names)).where(*_conditions(connection, chosen))
    return pd.DataFrame(connection.execute(query.order_by(_stored.id)).all(), columns=names)


def count_all(connection: sa.Connection) -> int:
    return connection.scalars(sa.select(sa.func.count(_stored.id))).one()


def ids_in(texts: Sequence[str | int]) -> list[int | range]:
    """From numbers, and texts such as '21-35' or '3,5,8-12'."""
    found: list[int | range] = []
    for part in (part for text in texts for part in str(text).split(",") if part.strip()):
        if not (match := _IDS.fullmatch(part.strip())) or int(match[1]) > int(match[2] or match[1]):
            raise GCPredictError(
                f"{quoted(part)} is no id or range of ids, such as 21-35.", "invalid_request"
            )
        found.append(range(int(match[1]), int(match[2]) + 1) if match[2] else int(match[1]))
    if not found or sum(isinstance(each, range) for each in found) > MAX_RANGES:
        raise GCPredictError(f"Give some ids, in at most {MAX_RANGES} ranges.", "invalid_request")
    return found


def set_excluded(change: Change, ids: Sequence[int | range], reason: str | None) -> int:
    """Excludes points for a reason, or restores them if it is None. Counts those that changed."""
    require_reason(reason)
    ranges = [each for each in ids if isinstance(each, range)]
    named = {each for each in ids if isinstance(each, int)}
    named |= {end for each in ranges for end in (each[0], each[-1])}
    chosen = sa.or_(
        _stored.id.in_([each for each in named if 0 < each <= MAX_INTEGER]),
        *(among(each) for each in ranges if each[-1] <= MAX_INTEGER and each[0] > 0),
    )
    query = sa.select(_stored.id, _stored.excluded_because).where(chosen).order_by(_stored.id)
    earlier: dict[int, str | None] = {row[0]: row[1] for row in change.connection.execute(query)}
    if missing := sorted(named - set(earlier)):
        raise NotFoundError(f"There is no measurement {missing[0]}; nothing was changed.")
    change.connection.execute(measurements.update().where(chosen).values(excluded_because=reason))
    changed = [each for each in earlier if earlier[each] != reason]
    for before, alike in groupby(changed, earlier.get):
        change.record(
            "include" if reason is None else "exclude",
            f"measurement {_listed(list(alike))}",
            {"excluded_because": before},
            {"excluded_because": reason},
        )
    return len(changed)


def require_reason(reason: str | None) -> None:
    if reason is not None and not reason.strip():
        raise GCPredictError("Give a reason for the exclusion.", "invalid_request")


def among(ids: range) -> sa.ColumnElement[bool]:
    return _stored.id.between(ids[0], ids[-1])


def _listed(ids: list[int]) -> str:
    runs = ([id for _, id in run] for _, run in groupby(enumerate(ids), lambda p: p[1] - p[0]))
    return ", ".join(f"{r[0]}-{r[-1]}" if r[2:] else ", ".join(map(str, r)) for r in runs)


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(map(float, text.split(";"))) if text else ()


def _molecules(smiles: str) -> list[Molecule]:
    if len(components := smiles.split(SEPARATOR)) > MAX_COMPONENTS:
        raise MixtureError(f"A measured mixture has at most {MAX_COMPONENTS} components.")
    return [*map(read_molecule, components)]


def _spelled(connection: sa.Connection, smiles: str) -> tuple[str, str, list[int]]:
    """Reads only the spellings of the compound's isomers, or of mixtures with them."""
    formulas = [each.formula for each in _molecules(smiles)]
    if len(formulas) == 1:
        return _Speller(connection, _stored.formula == formulas[0]).spelled(smiles)
    alike = (_stored.formula.contains(formula, autoescape=True) for formula in formulas)
    return _Speller(connection, _stored.mole_fractions != "", *alike).spelled(smiles)


def _conditions(connection: sa.Connection, selection: Selection) -> list[sa.ColumnElement[bool]]:
    conditions = []
    is_mixture = _stored.mole_fractions != ""
    if selection.smiles is not None:
        refresh_lab_names(connection)
        smiles, formula, order = _spelled(connection, selection.smiles)
        conditions += [_stored.formula == formula, _stored.smiles == smiles]
        conditions += [] if order[1:] else [~is_mixture]  # a neat amine may be loaded
    if selection.source is not None:
        conditions.append(_stored.source == selection.source)
    if selection.text:
        searched = _stored.name, _stored.source, _stored.formula, _stored.smiles
        conditions.append(sa.or_(*(c.icontains(selection.text, autoescape=True) for c in searched)))
    if selection.is_excluded is not None:
        is_included = _stored.excluded_because.is_(None)
        conditions.append(~is_included if selection.is_excluded else is_included)
    if selection.is_mixture is not None:
        conditions.append(is_mixture if selection.is_mixture else ~is_mixture)
    if selection.ids is not None:
        conditions.append(among(selection.ids))
    if selection.properties or selection.ids is None:
        conditions.append(_stored.property.in_(selection.properties or [""]))
    return conditions
