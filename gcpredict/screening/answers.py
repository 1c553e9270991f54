"""The rows for a chunk of records: predicted, counted and filtered."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import starmap
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gcpredict.arrays import Floats, Ints
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.engine.results import NUMBER_FIELDS, TUPLE_FIELDS, Results
from gcpredict.engine.trust.phase_flags import UNKNOWN_MELTING
from gcpredict.presentation.selection import Column
from gcpredict.screening.conditions import is_pure_salt
from gcpredict.screening.layout import Layout
from gcpredict.screening.options import ScreenOptions
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.tables.table import Record

_MAY_BE_GAS = frozenset(["may_boil", "phase_unknown"])
# These need no canonical SMILES, which is slow to write.
_ANONYMOUS_FIELDS = frozenset([*NUMBER_FIELDS, "status", "flags", "message", "basis"])


@dataclass
class Tally:
    """Rows before any filter, by status and by flag; and how many passed the filters."""

    records: int = 0
    kept: int = 0
    statuses: Counter[str] = field(default_factory=Counter)
    warnings: Counter[str] = field(default_factory=Counter)
    errors: Counter[str] = field(default_factory=Counter)
    unknown_melting: int = 0  # rows that only a salt's unknown melting point kept out

    def add(self, other: "Tally") -> None:
        self.records += other.records
        self.kept += other.kept
        self.unknown_melting += other.unknown_melting
        self.statuses.update(other.statuses)
        self.warnings.update(other.warnings)
        self.errors.update(other.errors)


class Answers(NamedTuple):
    """`columns` holds floats or text for each result asked for; `record` says whose each row is."""

    record: Ints
    columns: dict[Column, Floats | list[str]]
    tally: Tally


def answer(records: Sequence[Record], layout: Layout, parameter_set: ParameterSet) -> Answers:
    options, asked = layout.options, [column for column in layout.columns if column.place is None]
    substances, temperature_K, pressure_MPa, remarks, cautions = layout.questions(records)
    results = predict_batch(
        substances,
        temperature_K,
        pressure_MPa,
        Options(
            parameter_set,
            structure_only=options.structure_only,
            model=options.model,
            properties=options.needed_properties,
            is_anonymous=_ANONYMOUS_FIELDS.issuperset(column.field for column in asked)
            and not any(condition.admits_salts for condition in options.conditions),
        ),
    )
    states = options.states_per_record
    for record, flag, sentence in cautions:
        for row in range(record * states, (record + 1) * states):
            if row in results.errors:  # this may be why it is refused
                results.remark(row, sentence)
            else:
                results.warn(row, flag, sentence)
    for record, remark in remarks.items():
        for row in range(record * states, (record + 1) * states):
            results.remark(row, remark.strip())
    rows, unknown_melting = _passing(results, options)
    wording = layout.wording
    columns = {
        column: cells_of(column, results.column(column.field, wording)[rows]) for column in asked
    }
    tally = Tally(len(records), len(rows), unknown_melting=unknown_melting)
    outcomes = Counter(zip(results.columns["status"], results.columns["flags"], strict=True))
    for (status, flags), count in outcomes.items():
        tally.statuses[status] += count
        (tally.errors if status == "error" else tally.warnings).update(dict.fromkeys(flags, count))
    return Answers(rows // states, columns, tally)


def _passing(results: Results, options: ScreenOptions) -> tuple[Ints, int]:
    """The rows, and how many of the others are salts whose melting point is unknown."""
    density = results.columns["density_kg_m3"]
    passes = np.ones(len(results), bool)
    for condition in options.conditions:
        holds = condition.holds(results.columns[condition.field])
        if condition.admits_salts:
            is_salt = np.fromiter(map(is_pure_salt, results.columns["canonical_smiles"]), bool)
            holds |= is_salt & np.isfinite(density)
        passes &= holds
    if not options.liquid_only:
        return np.flatnonzero(passes), 0
    flags = results.columns["flags"]
    passes &= np.isfinite(density) & np.fromiter(map(_MAY_BE_GAS.isdisjoint, flags), bool)
    may_be_solid = np.fromiter(("may_be_solid" in each for each in flags), bool)
    unknown = (
        results.has(row, UNKNOWN_MELTING) for row in np.flatnonzero(passes & may_be_solid).tolist()
    )
    return np.flatnonzero(passes & ~may_be_solid), sum(unknown)


def cells_of(column: Column, values: NDArray[Any]) -> Floats | list[str]:
    """From one of `Results.columns`."""
    flat = _flat(column.field, values)
    return column.cells(flat) if isinstance(flat, list) else column.numbers(flat)


def _flat(name: str, column: NDArray[Any]) -> Floats | list[str]:
    """One number or one text to a cell, which every format can hold."""
    if name in NUMBER_FIELDS:
        return np.where(np.isfinite(column), column, np.nan)
    values = column.tolist()
    if name == "groups":
        return [";".join(starmap(_counted, groups.items())) if groups else "" for groups in values]
    if name in TUPLE_FIELDS:
        text_for = {value: ";".join(map(str, value)) for value in set(values)}
        return [*map(text_for.__getitem__, values)]
    return [value or "" for value in values]


@lru_cache(maxsize=4096)
def _counted(group: str, count: float) -> str:
    return f"{group}:{count:g}"
