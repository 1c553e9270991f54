"""Which columns of a table ask the question, and how a record becomes substance and states."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.composition import Substance, substance_of
from gcpredict.engine.properties.fields import PROPERTY_FIELDS
from gcpredict.engine.results import TABLE_FIELDS
from gcpredict.errors import GCPredictError, StateError, TableError, quoted
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.selection import Column, column_named, select
from gcpredict.screening.options import ScreenOptions
from gcpredict.tables.layouts.composition import LaterSigns
from gcpredict.tables.layouts.compounds import CompoundColumns, find_compound_columns
from gcpredict.tables.layouts.mixture_columns import find_mixture_columns, require_no_mixture
from gcpredict.tables.layouts.recipes import MixtureColumns
from gcpredict.tables.layouts.states import NO_COLUMN, StateColumn, find_state_column
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import AmbiguityError, Record, Table
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE, Quantity


class Questions(NamedTuple):
    """A row for each state of each record."""

    substances: list[Substance | GCPredictError]
    temperature_K: Floats
    pressure_MPa: Floats
    remarks: dict[int, str]  # by record: what stood in for its blank cells


@dataclass(frozen=True)
class Layout:
    header: tuple[str, ...]
    structure: CompoundColumns | MixtureColumns
    temperature: StateColumn | None
    pressure: StateColumn | None
    options: ScreenOptions
    columns: tuple[Column, ...]  # of the output
    later_signs: LaterSigns | None = None

    def questions(self, records: Sequence[Record]) -> Questions:
        options, states = self.options, self.options.states_per_record
        units = OutputUnits().changed(options.output_units)
        read = [self._substance(record) for record in records]
        substances = [substance for substance, _ in read]
        temperatures = np.tile(np.array(options.temperature_K, float), (len(records), 1))
        pressures = np.tile(np.array(options.pressure_MPa, float), (len(records), 1))
        remarks = {row: f" {remark}" for row, (_, remark) in enumerate(read) if remark}
        for column, values, field in (
            (self.temperature, temperatures, "temperature_K"),
            (self.pressure, pressures, "pressure_MPa"),
        ):
            if column is None:
                continue
            for row, record in enumerate(records):
                try:
                    if record.problem:
                        values[row] = np.nan
                    elif (value := column.value(record.cells)) is not None:
                        values[row] = value
                    else:
                        used = units.text(field, values[row, 0])
                        remark = f" With no {column.quantity.name}, {used} is used."
                        remarks[row] = remarks.get(row, "") + remark
                except StateError as error:
                    values[row], substances[row] = np.nan, error.with_traceback(None)
        grid = np.broadcast_arrays(temperatures[:, :, None], pressures[:, None, :])
        if states > 1:
            substances = [substance for substance in substances for _ in range(states)]
        return Questions(substances, grid[0].ravel(), grid[1].ravel(), remarks)

    def describe(self) -> list[str]:
        """How the table is read, in words."""
        if isinstance(self.structure, CompoundColumns):
            structures = f"Structures: {self.structure.describe()}."
        else:
            structures = f"Mixtures: {self.structure.describe()}."
        if (loading := self.options.co2_loading_mol_mol) is not None:
            structures += f" Rows with no CO2 loading of their own have {loading:g} mol/mol."
        options = self.options
        units = OutputUnits().changed(options.output_units).changed(options.typed_units)
        temperature = _origin(self.temperature, options.temperature_K, units, "temperature_K")
        pressure = _origin(self.pressure, options.pressure_MPa, units, "pressure_MPa")
        return [structures, f"Temperature: {temperature}.", f"Pressure: {pressure}."]

    def _substance(self, record: Record) -> tuple[Substance | GCPredictError, str]:
        """With a remark, if another column stood in for a blank structure."""
        if record.problem:
            return TableError(record.problem, "unreadable_record"), ""
        loading = self.options.co2_loading_mol_mol
        try:
            if isinstance(self.structure, CompoundColumns):
                if self.later_signs:
                    self.later_signs.check(record.cells)
                text, remark = self.structure.read(record.cells)
                return text if loading is None else substance_of(text, None, None, loading), remark
            recipe, remark = self.structure.read(record.cells), ""
            if recipe.co2_loading_mol_mol is None:
                recipe = recipe._replace(co2_loading_mol_mol=loading)
                if self.structure.loading and recipe.scale:
                    remark = f"With no CO2 loading, {loading or 0:g} mol/mol is used."
            return substance_of(**recipe.keywords()), remark
        except GCPredictError as error:
            return error.with_traceback(None), ""


def layout_of(table: Table, options: ScreenOptions) -> Layout:
    """Raises an `AmbiguityError` rather than guess."""
    numbers = NumberStyle.of(table, options.decimal)
    structure = structure_of(table, numbers, options)
    later_signs = None
    if isinstance(structure, CompoundColumns):
        results = _earlier_results(table)
        require_no_mixture(table, structure, options, results)
        if not options.pure:
            later_signs = LaterSigns.of(table, {*results, *structure.places, *structure.ions})
    return Layout(
        tuple(table.header),
        structure,
        state_column_of(table, TEMPERATURE, numbers, options),
        state_column_of(table, LIQUID_PRESSURE, numbers, options),
        options,
        select(
            options.fields, options.columns, options.output_units, _input_names(table, structure)
        ),
        later_signs,
    )


def _input_names(table: Table, structure: CompoundColumns | MixtureColumns) -> list[str]:
    """A column of structures that has no heading gets one."""
    names = list(table.header)
    for place in structure.places if isinstance(structure, CompoundColumns) else ():
        if names[place] == f"column_{place + 1}" and "smiles" not in names:
            names[place] = "smiles"
    return names


def structure_of(
    table: Table, numbers: NumberStyle, options: ScreenOptions
) -> CompoundColumns | MixtureColumns:
    mixture = find_mixture_columns(table, numbers, options, _earlier_results(table))
    return mixture or find_compound_columns(table, options.structure_column)


def _earlier_results(table: Table) -> set[int]:
    """The results of an earlier screen, such as its mole_fractions, say nothing of a row."""
    if not {"canonical_smiles", "parameter_set"} <= set(table.header):
        return set()
    names = (re.sub("^(input_)+", "", name) for name in table.header)
    fields = TABLE_FIELDS + PROPERTY_FIELDS
    return {place for place, name in enumerate(names) if column_named(name, fields)}


def state_column_of(
    table: Table, quantity: Quantity, numbers: NumberStyle, options: ScreenOptions
) -> StateColumn | None:
    name, unit, values = (
        (options.temperature_column, options.temperature_unit, options.temperature_K)
        if quantity is TEMPERATURE
        else (options.pressure_column, options.pressure_unit, options.pressure_MPa)
    )
    column = find_state_column(table, quantity, numbers, name, unit)
    option = f"{quantity.name}_column"
    if column is not None and len(values) > 1:
        question = f"The column {quoted(column.name)} and the grid both give {quantity.name}s."
        raise AmbiguityError(question, option, [NO_COLUMN])
    if column is None and name is None and unit is not None:
        question = f"A {quantity.name} unit is given, but no column seems to hold {quantity.name}s."
        raise AmbiguityError(question, option, [*table.header, NO_COLUMN])
    return column


def _origin(
    column: StateColumn | None, values: Sequence[float], shown: OutputUnits, field: str
) -> str:
    given = shown.text(field, values[0])
    if column is not None:
        units = f"in {column.unit}" if column.unit else "with each row's own unit"
        return f"column {quoted(column.name)}, {units}; {given} where blank"
    if len(values) > 1:
        lowest, highest = shown.text(field, min(values)), shown.text(field, max(values))
        return f"{len(values)} values from {lowest.partition(' ')[0]} to {highest}"
    return f"{given} for every row"
