"""Measured densities from a table, in any format that screening reads."""

import math
from collections import Counter
from collections.abc import Sequence

from gcpredict.composition import substance_of
from gcpredict.errors import GCPredictError, StateError, TableError, quoted
from gcpredict.measurements.density_columns import (
    DensityColumn,
    density_temperature_heading,
    find_density_column,
    find_uncertainty_column,
    has_density_heading,
)
from gcpredict.measurements.measured_compound import (
    find_measured_compound,
    find_measured_mixture,
    require_pure_liquids,
)
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.points import UNSTATED_SOURCE, Collector, Point
from gcpredict.measurements.property_columns import find_property_columns
from gcpredict.measurements.row_kinds import RowKinds
from gcpredict.measurements.samples import Molarities, Sample, described
from gcpredict.measurements.structures import Structures
from gcpredict.tables.headings import structure_kind, words_of
from gcpredict.tables.layouts.composition import LaterSigns
from gcpredict.tables.layouts.compounds import CompoundColumns
from gcpredict.tables.layouts.states import StateColumn, find_state_column
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import AmbiguityError, Cell, Table, is_blank, text_of
from gcpredict.units import ATMOSPHERE_MPA, PRESSURE, TEMPERATURE

_SOURCE_HEADINGS = ("doi", "source", "reference", "ref", "citation")
_MAX_NAME = 300


def read_table(
    table: Table, options: ImportOptions, structures: Structures, collector: Collector
) -> list[str]:
    """Gives the notes on how it was read."""
    _refuse_other_tables(table)
    layout = _Layout(table, options, collector)
    for line, cells, problem in table.records:
        collector.require_room()
        try:
            if problem:
                raise TableError(problem, "unreadable_record")
            if other := layout.kinds.what_else(cells):
                collector.pass_over(other)
            else:
                collector.add(line, *layout.points(cells, structures))
        except GCPredictError as error:
            collector.refuse(line, error)
    return [*table.notes, *layout.notes()]


class _Layout:
    def __init__(self, table: Table, options: ImportOptions, collector: Collector) -> None:
        numbers, takes_mixtures = NumberStyle.of(table, options.decimal), collector.takes_mixtures
        self._header, self._default_source = table.header, (options.source or "").strip()
        self._defined_names = options.structures
        self._remarks: Counter[str] = Counter()
        self._default_structure = (options.smiles or "").strip()
        offered = find_property_columns(table, numbers) if collector.takes_properties else []
        self._density: DensityColumn | None = None
        if not offered or options.density_column or has_density_heading(table):
            self._density = find_density_column(
                table, numbers, options.density_column, options.density_unit
            )
        takes_all = not (self._density or options.properties)
        self._properties = [c for c in offered if takes_all or c.law.name in options.properties]
        self._unasked = [c.heading for c in offered if c.scale and c not in self._properties]
        for column in self._properties:
            column.require_unit()
        self._uncertainty = find_uncertainty_column(table, numbers) if self._density else None
        known = [c.index for c in (self._density, self._uncertainty, *self._properties) if c]
        self._compound: CompoundColumns | None = None
        self._later_signs: LaterSigns | None = None
        self._mixture = (
            find_measured_mixture(table, numbers, options, known) if takes_mixtures else None
        )
        if self._mixture is None:
            self._compound = find_measured_compound(table, options)
            self._later_signs = require_pure_liquids(
                table, self._compound, options, known, takes_mixtures
            )
        self.kinds = RowKinds(table.header, takes_solutions=self._mixture is not None)
        heading = options.temperature_column or density_temperature_heading(table)
        temperature = find_state_column(
            table, TEMPERATURE, numbers, heading, options.temperature_unit
        )
        if temperature is None:
            question = "A measurement needs its temperature, and no column seems to hold it."
            raise AmbiguityError(question, "temperature_column", table.header)
        self._temperature = temperature
        self._pressure = find_state_column(
            table, PRESSURE, numbers, options.pressure_column, options.pressure_unit
        )
        if self._pressure is None and options.pressure_unit and not options.pressure_column:
            question = "A pressure unit is given, but no column seems to hold pressures."
            raise AmbiguityError(question, "pressure_column", table.header)
        headings = ["".join(words_of(name)) for name in table.header]
        self._sources = [headings.index(name) for name in _SOURCE_HEADINGS if name in headings]
        self._names = [p for p, name in enumerate(table.header) if structure_kind(name) == "name"]

    def points(
        self, cells: Sequence[Cell], structures: Structures
    ) -> tuple[list[Point], Sample | Molarities]:
        sample = self._sample(cells, structures)
        values = [(c.law, *c.read(cells)) for c in self._properties if not is_blank(cells[c.index])]
        densities = []
        if self._density and not (values and is_blank(cells[self._density.index])):
            densities.append(self._read_density(self._density, cells, sample))
        elif not values:
            raise TableError("The row has no measured value.", "invalid_property")
        states = [column for column in (self._temperature, self._pressure) if column]
        amounts = [
            f"{self._header[place]}: {text}"[:_MAX_NAME]
            for place in (self._mixture.amount_places if self._mixture else ())
            if (text := text_of(cells[place]))
        ]

        def point(given: str, density: float = math.nan, uncertainty: float = math.nan) -> Point:
            return Point(
                "",
                _required(self._temperature, cells),
                _required(self._pressure, cells) if self._pressure else ATMOSPHERE_MPA,
                density,
                _first(self._sources, cells) or self._default_source or UNSTATED_SOURCE,
                uncertainty,
                _first(self._names, cells)[:_MAX_NAME],
                "; ".join([given, *(_as_given(column, cells) for column in states), *amounts]),
            )

        others = [point(given).with_value(law, value) for law, value, given in values]
        return [*(point(*density) for density in densities), *others], sample

    def _read_density(
        self, column: DensityColumn, cells: Sequence[Cell], sample: Sample | Molarities
    ) -> tuple[str, float, float]:
        """As it was given, in kg/m³, and its uncertainty."""
        molar_mass = sample.molar_mass_g_mol if isinstance(sample, Sample) else math.nan
        value, unit = column.read(cells)
        density, uncertainty = unit.to_kg_m3(value, molar_mass), math.nan
        if math.isnan(density):
            raise TableError(
                "A molar density needs a structure that can be read, and no molarity or CO2 "
                "loading: give a mass density."
            )
        if self._uncertainty:
            uncertainty = self._uncertainty.kg_m3(cells, density, unit, molar_mass)
        return f"{value:.12g} {unit.name}", density, uncertainty

    def notes(self) -> list[str]:
        header = self._header
        roles = dict.fromkeys(self._compound.places if self._compound else (), "structure")
        if density := self._density:
            roles[density.index] = _role("density", density.unit and density.unit.name)
        roles |= {each.index: _role(each.law.label, each.spelling) for each in self._properties}
        for column in filter(None, (self._temperature, self._pressure)):
            roles[column.index] = _role(column.quantity.name, column.unit)
        if self._uncertainty:
            kind = "95 %" if self._uncertainty.coverage == 1 else "standard"
            roles[self._uncertainty.index] = f"{kind} uncertainty"
        roles |= dict.fromkeys(self.kinds.phases, "phase") | dict.fromkeys(self._sources, "source")
        notes = ["Read " + ", ".join(f"{quoted(header[p])} as {r}" for p, r in roles.items()) + "."]
        if self._mixture:
            notes.append(f"Mixtures: {self._mixture.describe()}.")
            roles |= dict.fromkeys([*self._mixture.places, *self._mixture.amount_places], "")
        elif self._default_structure:
            rows = "Every row is" if self._compound is None else "Only rows that name none are"
            notes.append(
                f"{rows} of the compound {quoted(self._default_structure)}."
                + " For every row, set --structure-column to 'none'." * bool(self._compound)
            )
        notes += [f"{remark} Rows: {count:,}." for remark, count in self._remarks.items()]
        if self._unasked:
            unasked = " and ".join(map(quoted, self._unasked[:5]))
            notes.append(f"To import {unasked} too, set --properties (properties) to 'all'.")
        is_saturated = not self._density and all(
            c.law.starts_at_boiling_point for c in self._properties
        )
        if self._pressure is None and not is_saturated:
            notes.append("There is no pressure column, so every point is at 1 atm.")
        used = {*roles, *self._names, self._temperature.unit_index}
        used.add(self._pressure.unit_index if self._pressure else None)
        if unused := [quoted(name) for place, name in enumerate(header) if place not in used]:
            notes.append(f"Passed over {', '.join(unused[:20])}{', …' * (len(unused) > 20)}.")
        return notes

    def _sample(self, cells: Sequence[Cell], structures: Structures) -> Sample | Molarities:
        if self._mixture is None:
            if self._later_signs:
                self._later_signs.check(cells)
            return Sample(*structures.identify(self._named(cells) or self._default_structure))
        recipe = self._mixture.read(cells, self._defined_names)
        if self._mixture.loading and recipe.scale and recipe.co2_loading_mol_mol is None:
            self._remarks["A mixture with a blank CO2 loading is taken to have none."] += 1
        substance = substance_of(**recipe.keywords())
        return described(substance, [*map(structures.identify, recipe.components)])

    def _named(self, cells: Sequence[Cell]) -> str:
        if self._compound is None:
            return ""
        text, remark = self._compound.read(cells, self._defined_names)
        if remark:
            self._remarks[remark] += 1
        return text


def _refuse_other_tables(table: Table) -> None:
    if {"basis", "parameter_set"} <= set(table.header):
        raise TableError("These are gcpredict's own predictions, not measurements.")


def _required(column: StateColumn, cells: Sequence[Cell]) -> float:
    if (value := column.value(cells)) is None:
        raise StateError(f"The {column.quantity.name} is missing.")
    return value


def _as_given(column: StateColumn, cells: Sequence[Cell]) -> str:
    text = text_of(cells[column.index])
    unit = "" if column.unit_index is None else text_of(cells[column.unit_index])
    return f"{text} {unit or column.unit}" if text[-1] in "0123456789.," else text


def _first(places: list[int], cells: Sequence[Cell]) -> str:
    return next(filter(None, (text_of(cells[place]) for place in places)), "")


def _role(quantity: str, unit: str | None) -> str:
    return f"{quantity} in {unit}" if unit else quantity
