"""Which columns of a table ask the question, and how a record becomes substance and states."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.composition import Substance, texts_of
from gcpredict.engine.properties.fields import PROPERTY_FIELDS
from gcpredict.engine.results import TABLE_FIELDS
from gcpredict.errors import GCPredictError, StateError, TableError, quoted
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.selection import Column, column_named, select
from gcpredict.presentation.wording import UserWording
from gcpredict.screening.options import ScreenOptions
from gcpredict.sentences import Words
from gcpredict.tables.layouts.mixtures.finding import ADVICE
from gcpredict.tables.layouts.options import NO_COLUMN
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.layouts.states import StateColumn, find_state
from gcpredict.tables.layouts.substances import (
    CONFLICT,
    SubstanceColumns,
    find_substances,
)
from gcpredict.tables.layouts.unread.accounting import UNREAD, Unread, account_for_rest
from gcpredict.tables.table import AmbiguityError, Record, Table
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE, Quantity


class Questions(NamedTuple):
    """A row for each state of each record."""

    substances: list[Substance | GCPredictError]
    temperature_K: Floats
    pressure_MPa: Floats
    remarks: dict[int, str]  # by record: what stood in for its blank cells
    cautions: list[tuple[int, str, Words]]  # the record, a flag and its sentence


@dataclass(frozen=True)
class Layout:
    header: tuple[str, ...]
    substances: SubstanceColumns
    temperature: StateColumn | None
    pressure: StateColumn | None
    options: ScreenOptions
    columns: tuple[Column, ...]  # of the output
    unread: Unread

    @property
    def wording(self) -> UserWording:
        """A column of temperatures has its own unit, and so its own slips."""
        wording = self.options.message_wording
        if self.temperature is None:
            return wording
        return replace(wording, typed_temperature=self.temperature.typed_unit)

    def questions(self, records: Sequence[Record]) -> Questions:
        options, states = self.options, self.options.states_per_record
        units = options.message_wording.units
        read = [self._read(record) for record in records]
        substances = [substance for substance, _, _ in read]
        cautions = [(row, *caution) for row, (_, _, own) in enumerate(read) for caution in own]
        temperatures = np.tile(np.array(options.temperature_K, float), (len(records), 1))
        pressures = np.tile(np.array(options.pressure_MPa, float), (len(records), 1))
        remarks = {row: f" {remark}" for row, (_, remark, _) in enumerate(read) if remark}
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
        return Questions(substances, grid[0].ravel(), grid[1].ravel(), remarks, cautions)

    def describe(self) -> list[Words]:
        """How the table is read, in words."""
        structures = self.substances.describe()
        if (loading := self.options.co2_loading_mol_mol) is not None:
            structures += f" Rows with no CO2 loading of their own have {loading:g} mol/mol."
        options = self.options
        units = OutputUnits().changed(options.output_units).changed(options.typed_units)
        temperature = _origin(self.temperature, options.temperature_K, units, "temperature_K")
        pressure = _origin(self.pressure, options.pressure_MPa, units, "pressure_MPa")
        states = [f"Temperature: {temperature}.", f"Pressure: {pressure}."]
        return [structures, *states, *self.unread.notes()]

    def _read(
        self, record: Record
    ) -> tuple[Substance | GCPredictError, str, Sequence[tuple[str, Words]]]:
        """With a remark on what stood in for a blank cell, and flags with their sentences."""
        if record.problem:
            return TableError(record.problem, "unreadable_record"), "", ()
        try:
            substance, remark = self.substances.read(record.cells, self.options.co2_loading_mol_mol)
            if len(self.header) == 1:
                return substance, remark, ()
            unread = self.unread.cautions(record.cells, texts_of(substance))
            cautions = [(UNREAD, sentence) for sentence in unread]
            cautions += [
                (CONFLICT, said) for said in self.substances.conflicts(record.cells, substance)
            ]
        except GCPredictError as error:
            return error.with_traceback(None), "", ()
        return substance, remark, cautions


def layout_of(table: Table, options: ScreenOptions) -> Layout:
    """Raises an `AmbiguityError` rather than guess."""
    columns = columns_of(table, options)
    temperature = state_column_of(columns, TEMPERATURE, options)
    pressure = state_column_of(columns, LIQUID_PRESSURE, options)
    substances = find_substances(columns)
    unread = account_for_rest(columns, substances, [temperature, pressure], advice=ADVICE)
    names = _input_names(table, substances)
    output = select(options.fields, options.columns, options.output_units, names)
    return Layout(tuple(table.header), substances, temperature, pressure, options, output, unread)


def columns_of(table: Table, options: ScreenOptions) -> Columns:
    columns = Columns(table, options)
    columns.give(Role.RESULT, _earlier_results(table).intersection(columns.free()))
    return columns


def _input_names(table: Table, substances: SubstanceColumns) -> list[str]:
    """A column of structures that has no heading gets one."""
    names = list(table.header)
    for place in substances.compound.places if substances.compound else ():
        if names[place] == f"column_{place + 1}" and "smiles" not in names:
            names[place] = "smiles"
    return names


def _earlier_results(table: Table) -> set[int]:
    """The results of an earlier screen, such as its mole_fractions, say nothing of a row."""
    if not {"canonical_smiles", "parameter_set"} <= set(table.header):
        return set()
    names = (re.sub("^(input_)+", "", name) for name in table.header)
    fields = TABLE_FIELDS + PROPERTY_FIELDS
    return {place for place, name in enumerate(names) if column_named(name, fields)}


def state_column_of(
    columns: Columns, quantity: Quantity, options: ScreenOptions
) -> StateColumn | None:
    name, unit, values = (
        (options.temperature_column, options.temperature_unit, options.temperature_K)
        if quantity is TEMPERATURE
        else (options.pressure_column, options.pressure_unit, options.pressure_MPa)
    )
    column = find_state(columns, quantity)
    option = f"{quantity.name}_column"
    if column is not None and len(values) > 1:
        question = f"The column {quoted(column.name)} and the grid both give {quantity.name}s."
        raise AmbiguityError(question, option, [NO_COLUMN])
    if column is None and name is None and unit is not None:
        question = f"A {quantity.name} unit is given, but no column seems to hold {quantity.name}s."
        raise AmbiguityError(question, option, [*columns.header, NO_COLUMN])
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
