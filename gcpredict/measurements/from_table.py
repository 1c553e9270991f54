"""Measured densities from a table, in any format that screening reads."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from gcpredict.composition import texts_of
from gcpredict.errors import GCPredictError, StateError, TableError, quoted
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.points import OTHER_PROPERTY, UNSTATED_SOURCE, Collector, Point
from gcpredict.measurements.row_kinds import RowKinds
from gcpredict.measurements.samples import Molarities, Sample, described
from gcpredict.measurements.structures import Structures
from gcpredict.model.properties import LAWS
from gcpredict.sentences import Advice, Words, joined
from gcpredict.tables.headings import structure_kind
from gcpredict.tables.layouts.measured import ValueColumn, find_measured
from gcpredict.tables.layouts.mixtures.finding import ADVICE
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.layouts.states import StateColumn, find_state, temperature_in
from gcpredict.tables.layouts.substances import CONFLICT, find_substances
from gcpredict.tables.layouts.unread.accounting import UNREAD, UnreadColumn, account_for_rest
from gcpredict.tables.table import AmbiguityError, Cell, Table, is_blank, text_of
from gcpredict.units import ATMOSPHERE_MPA, PRESSURE, TEMPERATURE

_SOURCE_HEADINGS = ("doi", "source", "reference", "ref", "citation")
_MAX_NAME = 300
_SAME_TEMPERATURE_K = 0.5


def read_table(
    table: Table, options: ImportOptions, structures: Structures, collector: Collector
) -> tuple[list[Words], list[UnreadColumn]]:
    """Gives the notes on how it was read, and the columns that were not."""
    _refuse_other_tables(table)
    layout = _Layout(table, options, collector)
    for line, cells, problem in table.records:
        collector.require_room()
        try:
            if problem:
                raise TableError(problem, "unreadable_record")
            if other := layout.what_else(cells):
                collector.pass_over(other)
            else:
                collector.add(line, *layout.points(cells, structures))
        except GCPredictError as error:
            collector.refuse(line, error)
    return [*table.notes, *layout.notes()], [*layout.unread.columns]


class _Layout:
    def __init__(self, table: Table, options: ImportOptions, collector: Collector) -> None:
        self._columns = columns = Columns(
            table, options, is_measured=True, defined=options.structures
        )
        self._default_source, self._is_checked = (
            (options.source or "").strip(),
            collector.is_checked,
        )
        self._remarks: Counter[str] = Counter()
        self._measured = find_measured(
            columns, options.properties if collector.takes_properties else None
        )
        temperature = find_state(columns, TEMPERATURE)
        self._pressure = find_state(columns, PRESSURE)
        self._substances = find_substances(
            columns, (options.smiles or "").strip(), collector.takes_mixtures
        )
        if temperature is None:
            question = "A measurement needs its temperature, and no column seems to hold it."
            raise AmbiguityError(question, "temperature_column", table.header)
        self._temperature = temperature
        if self._pressure is None and options.pressure_unit and not options.pressure_column:
            question = "A pressure unit is given, but no column seems to hold pressures."
            raise AmbiguityError(question, "pressure_column", table.header)
        self._sources = [p for name in _SOURCE_HEADINGS for p in columns.headed(re.compile(name))]
        self._kinds = RowKinds(columns, takes_solutions=self._substances.mixture is not None)
        columns.give(Role.SOURCE, self._sources, "source")
        self._amounts = columns.having(Role.AMOUNT) + columns.having(Role.LOADING)
        self._names = [
            place
            for place, name in enumerate(table.header)
            if structure_kind(name) == "name" and columns.roles.get(place) is not Role.IGNORED
        ]
        self.unread = account_for_rest(
            columns,
            self._substances,
            [temperature, self._pressure],
            advice=ADVICE * collector.takes_mixtures,
            is_strict=True,
        )

    def what_else(self, cells: Sequence[Cell]) -> str | None:
        """Why the row is passed over, if it is."""
        columns = filter(None, (self._measured.density, *self._measured.properties))
        is_wanted = any(column.is_meant(cells) for column in columns)
        return self._kinds.what_else(cells) or (None if is_wanted else OTHER_PROPERTY)

    def points(
        self, cells: Sequence[Cell], structures: Structures
    ) -> tuple[list[Point], Sample | Molarities]:
        density = self._measured.density
        sample = self._sample(cells, structures)
        values = [
            (LAWS[column.quantity], *column.property_value(cells))
            for column in self._measured.properties
            if _has_value(column, cells)
        ]
        densities = []
        if density and (_has_value(density, cells) or not values):
            densities.append(self._read_density(density, cells, sample))
        elif not values:
            raise TableError("The row has no measured value.", "invalid_property")
        states = [column for column in (self._temperature, self._pressure) if column]
        amounts = [
            f"{self._columns.header[place]}: {text}"[:_MAX_NAME]
            for place in self._amounts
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
        self, column: ValueColumn, cells: Sequence[Cell], sample: Sample | Molarities
    ) -> tuple[str, float, float]:
        """As it was given, in kg/m³, and its uncertainty."""
        molar_mass = sample.molar_mass_g_mol if isinstance(sample, Sample) else math.nan
        value, unit = column.density(cells)
        density, uncertainty = unit.to_kg_m3(value, molar_mass), math.nan
        if math.isnan(density):
            raise TableError(
                "A molar density needs a structure that can be read, and no molarity or CO2 "
                "loading: give a mass density."
            )
        heading = self._columns.header[column.place]
        if (stated := temperature_in(heading)) is not None and (
            abs(stated - _required(self._temperature, cells)) > _SAME_TEMPERATURE_K
        ):
            raise StateError(f"The row's temperature is not that of the column {quoted(heading)}.")
        if self._measured.uncertainty:
            uncertainty = self._measured.uncertainty.kg_m3(cells, density, unit, molar_mass)
        return f"{value:.12g} {unit.name}", density, uncertainty

    def notes(self) -> list[Words]:
        columns, measured, substances = self._columns, self._measured, self._substances
        notes: list[Words] = [columns.describe()]
        if substances.mixture:
            notes.append(substances.describe())
        elif substances.default:
            rows = "Every row is" if substances.compound is None else "Only rows that name none are"
            advice = Advice("For every row, set {structure_column:option} to 'none'.")
            note = f"{rows} of the compound {quoted(substances.default)}."
            notes.append(joined(note, advice) if substances.compound else note)
        notes += [f"{remark} Rows: {count:,}." for remark, count in self._remarks.items()]
        if measured.unasked:
            unasked = " and ".join(
                quoted(columns.header[c.place])
                if c.quantity_place is None
                else LAWS[c.quantity].label
                for c in measured.unasked[:5]
            )
            advice = Advice("To import that too, choose all with {properties:option}.")
            notes.append(joined(f"Not imported: {unasked}.", advice))
        is_saturated = not measured.density and all(
            LAWS[column.quantity].starts_at_boiling_point for column in measured.properties
        )
        if self._pressure is None and not is_saturated:
            notes.append("There is no pressure column, so every point is at 1 atm.")
        if passed := columns.having(Role.HARMLESS, Role.IGNORED):
            notes.append(f"Passed over {columns.listed(passed)}.")
        return notes + self.unread.notes()

    def _sample(self, cells: Sequence[Cell], structures: Structures) -> Sample | Molarities:
        substance, remark = self._substances.read(cells)
        components = texts_of(substance)
        if cautions := self.unread.cautions(cells, components):
            raise TableError(cautions[0], UNREAD)
        compounds = [*map(structures.identify, components)]
        if self._is_checked and (
            conflict := next(self._substances.conflicts(cells, substance), "")
        ):
            raise TableError(conflict, CONFLICT)
        if remark:
            self._remarks[remark] += 1
        return described(substance, compounds)


def _refuse_other_tables(table: Table) -> None:
    if {"basis", "parameter_set"} <= set(table.header):
        raise TableError("These are gcpredict's own predictions, not measurements.")


def _required(column: StateColumn, cells: Sequence[Cell]) -> float:
    if (value := column.value(cells)) is None:
        raise StateError(f"The {column.quantity.name} is missing.")
    return value


def _as_given(column: StateColumn, cells: Sequence[Cell]) -> str:
    text = text_of(cells[column.place])
    unit = "" if column.unit_place is None else text_of(cells[column.unit_place])
    return f"{text} {unit or column.unit}" if text[-1] in "0123456789.," else text


def _first(places: list[int], cells: Sequence[Cell]) -> str:
    return next(filter(None, (text_of(cells[place]) for place in places)), "")


def _has_value(column: ValueColumn, cells: Sequence[Cell]) -> bool:
    return column.is_meant(cells) and not is_blank(cells[column.place])
