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
from gcpredict.engineering.unknowns import Unknown, given_too, known_part
from gcpredict.errors import GCPredictError, MixtureError, StateError, TableError
from gcpredict.presentation.wording import UserWording
from gcpredict.sentences import Sentence, Words, joined
from gcpredict.tables.layouts.measured import find_measured
from gcpredict.tables.layouts.mixtures.finding import find_mixture
from gcpredict.tables.layouts.mixtures.loadings import find_loading
from gcpredict.tables.layouts.options import NO_COLUMN, LayoutOptions
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.layouts.states import StateColumn, find_state
from gcpredict.tables.layouts.substances import SubstanceColumns
from gcpredict.tables.layouts.unread.accounting import UNREAD, account_for_rest
from gcpredict.tables.layouts.unread.hints import Hint
from gcpredict.tables.table import AmbiguityError, Cell, Record, Table, is_blank
from gcpredict.units import ATMOSPHERE_MPA, LIQUID_PRESSURE, TEMPERATURE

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

_SOUGHT = {
    "temperature": Hint.TEMPERATURE,
    "pressure": Hint.PRESSURE,
    "mass_fraction": Hint.COMPOSITION,
    "mole_fraction": Hint.COMPOSITION,
    "co2_loading": Hint.LOADING,
}
_ADVICE = Sentence(
    "For each row's own strength, name two components and give no composition. "
    "For its CO2 loading in mol/mol, set {loading_column:option}."
)


@dataclass(frozen=True, kw_only=True)
class ReadingOptions(LayoutOptions):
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
        self._smiles, sought = smiles, _SOUGHT[unknown.name]
        self._given = {name: value for name, value in composition.items() if value is not None}
        has_own_amounts = (
            sought is not Hint.COMPOSITION
            and len(smiles) == 2
            and self._given.keys().isdisjoint(SCALES)
        )
        if has_own_amounts:
            options = replace(options, solvent=smiles[1])
        elif options.composition_column or options.composition_unit:
            raise TableError(
                joined("No composition is read from the table.", _ADVICE), "invalid_option"
            )
        self._columns = columns = Columns(table, options, is_measured=True)
        self._measured = find_measured(columns)
        self._temperature = None if sought is Hint.TEMPERATURE else find_state(columns, TEMPERATURE)
        self._pressure = None if sought is Hint.PRESSURE else find_state(columns, LIQUID_PRESSURE)
        if not (self._temperature or options.temperature_K or sought is Hint.TEMPERATURE):
            question = Sentence(
                "No column seems to hold the temperature, and {temperature_K:option} is not given."
            )
            raise AmbiguityError(question, "temperature_column", table.header)
        self._loading = None if sought is Hint.LOADING else find_loading(columns, len(smiles) == 2)
        if "co2_loading_mol_mol" in self._given:
            if sought is Hint.LOADING:
                raise given_too(unknown, "co2_loading_mol_mol")
            if self._loading:
                question = Sentence(
                    "A column and {co2_loading_mol_mol:option} both give the loading."
                )
                raise AmbiguityError(question, "loading_column", [NO_COLUMN])
        columns.give(Role.LOADING, [self._loading.place] if self._loading else [], "CO2 loading")
        self._mixture = find_mixture(columns, smiles[0], False) if has_own_amounts else None
        self._unread = account_for_rest(
            columns,
            SubstanceColumns(mixture=self._mixture, loading=self._loading),
            [self._temperature, self._pressure],
            advice=_ADVICE,
            given=smiles,
            sought=sought,
        )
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

    def notes(self) -> list[Words]:
        mixtures = [f"Mixtures: {self._mixture.describe()}."] if self._mixture else []
        return [*self._table.notes, self._columns.describe(), *mixtures, *self._unread.notes()]

    def rows(self, predict: Predict, wording: UserWording) -> Iterator[list[Cell]]:
        if self._temperature:
            wording = replace(wording, typed_temperature=self._temperature.typed_unit)
        records = list(islice(self._table.records, MAX_READINGS + 1))
        if len(records) > MAX_READINGS:
            raise TableError(f"A file has at most {MAX_READINGS:,} readings.", "too_large")
        readings = [self._reading_or_error(record) for record in records]
        answers = solve_batch(self._unknown, readings, predict, wording)
        for record, (solution, _) in zip(records, answers, strict=True):
            cautions = [*map(wording.say, self._unread.cautions(record.cells, self._smiles))]
            yield [*record.cells, *_cells_of(solution, cautions)]

    def _reading_or_error(self, record: Record) -> Reading | GCPredictError:
        if record.problem:
            return TableError(record.problem, "unreadable_record")
        try:
            return self._reading(record.cells)
        except GCPredictError as error:
            return error.with_traceback(None)

    def _reading(self, cells: Sequence[Cell]) -> Reading:
        options, measured = self._options, self._measured
        assert measured.density is not None
        number, unit = measured.density.density(cells)
        if math.isnan(density := unit.to_kg_m3(number, math.nan)):
            raise TableError("Give a mass density, not a molar one.", "invalid_density")
        uncertainty = options.density_uncertainty_kg_m3 or 0.0
        if measured.uncertainty and not is_blank(cells[measured.uncertainty.place]):
            uncertainty = measured.uncertainty.kg_m3(cells, density, unit, math.nan)
        return Reading(
            self._substance(cells),
            _state(self._temperature, cells, options.temperature_K, math.nan),
            _state(self._pressure, cells, options.pressure_MPa, ATMOSPHERE_MPA),
            density,
            uncertainty,
        )

    def _substance(self, cells: Sequence[Cell]) -> Substance:
        loading = self._given.get("co2_loading_mol_mol")
        if self._loading and (loading := self._loading.value(cells)) is None:
            raise MixtureError("The CO2 loading is missing.", "invalid_loading")
        if self._mixture:
            return self._mixture.read(
                cells, 0.0 if self._unknown.name == "co2_loading" else loading
            )
        return known_part(
            self._unknown, self._smiles, self._given | {"co2_loading_mol_mol": loading}
        )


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


def _cells_of(solution: SolveResult, cautions: list[str]) -> list[Cell]:
    cells = vars(solution) | {
        "other_solutions": ";".join(f"{other.value:.6g}" for other in solution.other_solutions),
        "flags": ";".join(solution.flags),
        "message": " ".join([solution.message, *cautions]).strip(),
    }
    if solution.status == "error":
        cells |= dict.fromkeys(NUMBER_COLUMNS)
    elif cautions:
        cells |= {"status": "warning", "flags": ";".join([*solution.flags, UNREAD])}
    return [cells[name] for name in COLUMNS]
