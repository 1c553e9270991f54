"""How two sets differ: row by row, in what they predict, and against measurements."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.engine.results import Results
from gcpredict.measurements.stored import substances_of, systems_of
from gcpredict.sets.parameter_set import TABLES, ParameterSet
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

_MAX_PROBES = 1000


@dataclass(frozen=True)
class RowChange:
    """`before` is null for an added row and `after` for a removed one; else the changed fields."""

    table: str
    key: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None


@dataclass(frozen=True)
class Shift:
    """How far structure-only densities move at 25 °C, over the sets' own compounds."""

    compounds: int
    no_longer_answered: int
    median_percent: float
    largest_percent: float
    largest_for: str


@dataclass(frozen=True)
class CompoundErrors:
    """Mean absolute errors against stored measurements; null where a set gives no answer.

    A mixture's `smiles` has its components joined by ' + ', and ends in ' with CO2' if loaded.
    The error of a set that was fitted to these points is not its predictive accuracy.
    """

    smiles: str
    points: int
    before_percent: float | None
    before_basis: str | None
    after_percent: float | None
    after_basis: str | None


@dataclass(frozen=True)
class Comparison:
    """`changes` and `measured` (most changed first) may be cut short; the totals count all."""

    before: str
    after: str
    total_changes: int
    changes: list[RowChange]
    shift: Shift | None
    total_measured: int
    measured: list[CompoundErrors]


def compare(
    before: ParameterSet, after: ParameterSet, measurements: pd.DataFrame, limit: int
) -> Comparison:
    changes = row_changes(before, after)
    measured = _against(measurements, before, after)
    return Comparison(
        before.label,
        after.label,
        len(changes),
        changes[:limit],
        _shift(before, after),
        len(measured),
        measured[:limit],
    )


def errors_of(parameter_set: ParameterSet, measurements: pd.DataFrame) -> pd.DataFrame:
    """By compound or mixture: the mean absolute error in `percent`, and the `basis`."""
    columns = predict_batch(
        substances_of(measurements),
        measurements["temperature_K"].to_numpy(float),
        measurements["pressure_MPa"].to_numpy(float),
        Options(parameter_set),
    ).columns
    ratio = columns["density_kg_m3"] / measurements["density_kg_m3"].to_numpy(float)
    points = measurements.assign(percent=100 * np.abs(ratio - 1), basis=columns["basis"])
    found = points.groupby(systems_of(measurements)).agg(
        points=("percent", "size"), percent=("percent", "mean"), basis=("basis", "first")
    )
    return found.astype(object).where(found.notna(), None)


def row_changes(before: ParameterSet, after: ParameterSet) -> list[RowChange]:
    changes = []
    for table in TABLES:
        old, new = getattr(before, table), getattr(after, table)
        for key in sorted(old.keys() | new.keys()):
            if old.get(key) != new.get(key):
                rows = old.get(key), new.get(key)
                changes.append(RowChange(table, key, _unlike(*rows), _unlike(*rows[::-1])))
    return changes


def _unlike(row: Any, other: Any) -> dict[str, Any] | None:
    if row is None:
        return None
    return {
        field: value
        for field, value in row._asdict().items()
        if other is None or getattr(other, field) != value
    }


def _shift(before: ParameterSet, after: ParameterSet) -> Shift | None:
    known = sorted({*before.anchors, *after.anchors} or {*before.phase_shifts, *after.phase_shifts})
    probes = known[:: 1 + len(known) // _MAX_PROBES]

    def answers(parameter_set: ParameterSet) -> Results:
        state = np.full(len(probes), STANDARD_TEMPERATURE_K), np.full(len(probes), ATMOSPHERE_MPA)
        return predict_batch(probes, *state, Options(parameter_set, structure_only=True))

    old, new = answers(before), answers(after)
    moved = 100 * np.abs(new.columns["density_kg_m3"] / old.columns["density_kg_m3"] - 1)
    if not np.isfinite(moved).any():
        return None
    return Shift(
        int(np.isfinite(moved).sum()),
        len(new.errors.keys() - old.errors.keys()),
        float(np.nanmedian(moved)),
        float(np.nanmax(moved)),
        probes[np.nanargmax(moved)],
    )


def _against(
    measurements: pd.DataFrame, before: ParameterSet, after: ParameterSet
) -> list[CompoundErrors]:
    if measurements.empty:
        return []
    old, new = errors_of(before, measurements), errors_of(after, measurements)
    rows = old.join(new[["percent", "basis"]].add_suffix("_after")).itertuples()
    return sorted((CompoundErrors(*row) for row in rows), key=_change, reverse=True)


def _change(row: CompoundErrors) -> float:
    """A gained or lost answer is the largest change of all."""
    if row.before_percent is None or row.after_percent is None:
        return 0.0 if row.before_percent == row.after_percent else np.inf
    return abs(row.after_percent - row.before_percent)
