"""A table of density readings, such as a density meter exports, with an answer for each row."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from gcpredict.amounts import SCALES
from gcpredict.composition import Substance
from gcpredict.engineering.arguments import Predict
from gcpredict.engineering.solution import SolveResult
from gcpredict.engineering.solver import Reading, solve_batch
from gcpredict.engineering.unknowns import Unknown, known_part
from gcpredict.errors import GCPredictError, MixtureError, StateError, TableError, quoted
from gcpredict.measurements.density_columns import (
    density_temperature_heading,
    find_density_column,
    find_uncertainty_column,
)
from gcpredict.measurements.options import DensityTableOptions
from gcpredict.tables.layouts.composition import require_pure
from gcpredict.tables.layouts.loading_column import find_loading_column, is_loading_heading
from gcpredict.tables.layouts.mixture_columns import find_mixture_columns
from gcpredict.tables.layouts.recipes import MixtureColumns
from gcpredict.tables.layouts.states import NO_COLUMN, StateColumn, find_state_column
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import AmbiguityError, Cell, Record, Table, is_blank
from gcpredict.units import ATMOSPHERE_MPA, LIQUID_PRESSURE, TEMPERATURE, Quantity

MAX_READINGS = 100_000
NUMBER_COLUMNS = ("value", "uncertainty", "lower_bound", "upper_bound")
COLUMNS = (
    "find",
    *NUMBER_COLUMNS,
    "unit",
    "other_solutions",
    "status",
    "flags",
    "message",
    "parameter_set",
)

_ADVICE = (
    "For each row's own strength, name two components and give no composition. "
    "For its CO2 loading in mol/mol, set --loading-column."
)


@dataclass(frozen=True, kw_only=True)
class ReadingOptions(DensityTableOptions):
    """The three numbers serve for rows that have none of their own."""

    temperature_K: float | None = None
    pressure_MPa: float | None = None
    density_uncertainty_kg_m3: float | None = None


class ReadingTable:
    """A column of what is to be found is not read, and passes through like any other."""

    def __init__(
        self,
        table: Table,
        options: ReadingOptions,
        unknown: Unknown,
        smiles: Sequence[str],
        composition: Mapping[str, Any],
    ) -> None:
        self._table, self._unknown, self._options = table, unknown, options
        self._numbers = numbers = NumberStyle.of(table, options.decimal)
        self._density = find_density_column(
            table, numbers, options.density_column, options.density_unit
        )
        self._uncertainty = find_uncertainty_column(table, numbers)
        heading = options.temperature_column or density_temperature_heading(table)
        self._temperature = self._state_column(TEMPERATURE, heading, options.temperature_unit)
        self._pressure = self._state_column(
            LIQUID_PRESSURE, options.pressure_column, options.pressure_unit
        )
        if not (self._temperature or options.temperature_K or unknown.name == "temperature"):
            question = "No column seems to hold the temperature, and -T is not given."
            raise AmbiguityError(question, "temperature_column", table.header)
        self._given = {name: value for name, value in composition.items() if value is not None}
        self._given["smiles"] = smiles
        loading_name = NO_COLUMN if unknown.name == "co2_loading" else options.loading_column
        self._loading, settled = find_loading_column(
            table, numbers, loading_name, (), len(smiles) == 2
        )
        if self._loading and "co2_loading_mol_mol" in self._given:
            question = "A column and --co2-loading both give the loading."
            raise AmbiguityError(question, "loading_column", [NO_COLUMN])
        self._mixture = self._mixture_columns(smiles, {self._density.index, *settled})
        if self._mixture is None:
            known_part(unknown, smiles, composition)  # a fault of every row is raised once

    @property
    def header(self) -> list[str]:
        taken, names = {*self._table.header, *COLUMNS}, []
        for name in self._table.header:
            if name in COLUMNS:
                while name in taken:
                    name = f"input_{name}"
            names.append(name)
        return [*names, *COLUMNS]

    def notes(self) -> list[str]:
        unit = self._density.unit
        roles = {self._density.index: "density" + (f" in {unit.name}" if unit else "")}
        for state in filter(None, (self._temperature, self._pressure)):
            roles[state.index] = state.quantity.name + (f" in {state.unit}" if state.unit else "")
        if self._uncertainty:
            kind = "95 %" if self._uncertainty.coverage == 1 else "standard"
            roles[self._uncertainty.index] = f"{kind} uncertainty"
        if self._loading:
            roles[self._loading.place] = "CO2 loading"
        read = (f"{quoted(self._table.header[place])} as {role}" for place, role in roles.items())
        mixtures = [f"Mixtures: {self._mixture.describe()}."] if self._mixture else []
        return [*self._table.notes, f"Read {', '.join(read)}.", *mixtures]

    def rows(self, predict: Predict) -> Iterator[list[Cell]]:
        records = list(islice(self._table.records, MAX_READINGS + 1))
        if len(records) > MAX_READINGS:
            raise TableError(f"A file has at most {MAX_READINGS:,} readings.", "too_large")
        readings = [self._reading_or_error(record) for record in records]
        answers = solve_batch(self._unknown, readings, predict)
        for record, (solution, _) in zip(records, answers, strict=True):
            yield [*record.cells, *_cells_of(solution)]

    def _state_column(
        self, quantity: Quantity, name: str | None, unit: str | None
    ) -> StateColumn | None:
        if quantity.name == self._unknown.name:
            return None
        return find_state_column(self._table, quantity, self._numbers, name, unit)

    def _mixture_columns(
        self, smiles: Sequence[str], understood: set[int]
    ) -> MixtureColumns | None:
        """None where the rows have no amounts of their own. Refuses those that would go unread."""
        table, options = self._table, self._options
        if "fraction" in self._unknown.name:  # so a strength in the table is only nominal
            understood |= {p for p, name in enumerate(table.header) if not is_loading_heading(name)}
        elif len(smiles) == 2 and self._given.keys().isdisjoint(SCALES):
            return find_mixture_columns(
                table,
                self._numbers,
                replace(options, solvent=smiles[1], loading_column=NO_COLUMN),
                understood,
                find_compound=lambda _: None,
                default_compound=smiles[0],
            )
        if options.composition_column or options.composition_unit:
            raise TableError(f"No composition is read from the table. {_ADVICE}", "invalid_option")
        if not options.pure:
            require_pure(table, (), understood, _ADVICE)
        return None

    def _reading_or_error(self, record: Record) -> Reading | GCPredictError:
        if record.problem:
            return TableError(record.problem, "unreadable_record")
        try:
            return self._reading(record.cells)
        except GCPredictError as error:
            return error.with_traceback(None)

    def _reading(self, cells: Sequence[Cell]) -> Reading:
        options = self._options
        number, unit = self._density.read(cells)
        if math.isnan(density := unit.to_kg_m3(number, math.nan)):
            raise TableError("Give a mass density, not a molar one.", "invalid_density")
        uncertainty = options.density_uncertainty_kg_m3 or 0.0
        if self._uncertainty and not is_blank(cells[self._uncertainty.index]):
            uncertainty = self._uncertainty.kg_m3(cells, density, unit, math.nan)
        return Reading(
            self._substance(cells),
            _state(self._temperature, cells, options.temperature_K, math.nan),
            _state(self._pressure, cells, options.pressure_MPa, ATMOSPHERE_MPA),
            density,
            uncertainty,
        )

    def _substance(self, cells: Sequence[Cell]) -> Substance:
        given = self._mixture.read(cells).keywords() if self._mixture else dict(self._given)
        loading = self._given.get("co2_loading_mol_mol")
        if self._loading and (loading := self._loading.value(cells)) is None:
            raise MixtureError("The CO2 loading is missing.", "invalid_loading")
        smiles = given.pop("smiles")
        return known_part(self._unknown, smiles, given | {"co2_loading_mol_mol": loading})


def _state(
    column: StateColumn | None, cells: Sequence[Cell], given: float | None, usual: float
) -> float:
    """A blank cell takes only what the user gave for it."""
    if column is None:
        return usual if given is None else given
    value = column.value(cells)
    if value is None and (value := given) is None:
        raise StateError(f"The {column.quantity.name} is missing.")
    return value


def _cells_of(solution: SolveResult) -> list[Cell]:
    cells = vars(solution) | {
        "other_solutions": ";".join(f"{other.value:.6g}" for other in solution.other_solutions),
        "flags": ";".join(solution.flags),
    }
    if solution.status == "error":
        cells |= dict.fromkeys(NUMBER_COLUMNS)
    return [cells[name] for name in COLUMNS]
