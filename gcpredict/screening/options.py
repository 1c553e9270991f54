"""What a user can ask of a screening run."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gcpredict.composition import checked_loading
from gcpredict.engine.options import Properties
from gcpredict.engine.properties.fields import PROPERTY_FIELDS, fields_of
from gcpredict.engine.results import NUMBER_FIELDS, TABLE_FIELDS
from gcpredict.errors import StateError, TableError, quoted
from gcpredict.presentation.asked_properties import properties_for
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.selection import column_named
from gcpredict.presentation.wording import UserWording
from gcpredict.screening.conditions import Condition, conditions_of, density_conditions
from gcpredict.sentences import Sentence, Words
from gcpredict.states import require_possible
from gcpredict.tables.layouts.options import LayoutOptions
from gcpredict.units import ATMOSPHERE_MPA, MAX_SERIES_LENGTH, STANDARD_TEMPERATURE_K

MAX_GRID_STATES = MAX_SERIES_LENGTH
SORTABLE = tuple(name for name in TABLE_FIELDS + PROPERTY_FIELDS if name in NUMBER_FIELDS)


@dataclass(frozen=True, kw_only=True)
class ScreenOptions(LayoutOptions):
    """Everything that decides the result, those of `LayoutOptions` included. Checked when made.

    The states serve for rows that have none of their own. With several temperatures or
    pressures, each record gives a row for every pair. The `option` of an `AmbiguityError`
    is the name of one of these fields.
    """

    temperature_K: tuple[float, ...] = (STANDARD_TEMPERATURE_K,)
    pressure_MPa: tuple[float, ...] = (ATMOSPHERE_MPA,)
    co2_loading_mol_mol: float | None = None
    parameter_set: str | None = None
    structure_only: bool = False
    model: str | None = None
    properties: tuple[str, ...] = ()  # beside those that the filters, ranking and columns need

    liquid_only: bool = False
    min_density_kg_m3: float | None = None
    max_density_kg_m3: float | None = None
    where: tuple[str, ...] = ()  # such as 'viscosity < 10 mPa s'
    sort_by: str | None = None  # one of SORTABLE, in any unit
    descending: bool = False
    top: int | None = None

    columns: tuple[str, ...] = ()  # none means all
    output_units: tuple[str, ...] = ()
    typed_units: tuple[str, ...] = field(default=(), repr=False)  # for the notes, not the rows
    # Of the messages. By default, in the output units and with these keywords.
    wording: UserWording | None = field(default=None, repr=False, compare=False)

    max_rows: int | None = None  # records times states, before any filter

    def __post_init__(self) -> None:
        self._check_states()
        OutputUnits().changed(self.output_units)
        checked_loading(self.co2_loading_mol_mol)
        fields_of(self.needed_properties)  # which reads the conditions too
        low, high = self.min_density_kg_m3, self.max_density_kg_m3
        if any(bound is not None and not math.isfinite(bound) for bound in (low, high)):
            raise _invalid("A density limit must be a finite number.")
        if low is not None and high is not None and low > high:
            raise _invalid(
                Sentence(
                    "No density is both above {low:density} and below {high:density}: swap them.",
                    low=low,
                    high=high,
                )
            )
        if self.sort_by is not None and self.sorted_field is None:
            raise _invalid(f"Cannot sort by {quoted(self.sort_by)}: use {', '.join(SORTABLE)}.")
        if self.sort_by is None and (self.descending or self.top is not None):
            raise _invalid(
                Sentence(
                    "{top:option} and {descending:option} need {sort_by:option}, "
                    "such as density_kg_m3."
                )
            )
        if self.top is not None and not 0 < self.top < 2**63:
            raise _invalid(
                Sentence("{top:option} takes a number of rows from 1 up, not {n}.", n=self.top)
            )
        if self.header_line is not None and self.header_line < 0:
            raise _invalid("The header line counts from 1; 0 means that there is no header.")

    @property
    def states_per_record(self) -> int:
        return len(self.temperature_K) * len(self.pressure_MPa)

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        density = density_conditions(self.min_density_kg_m3, self.max_density_kg_m3)
        return density + conditions_of(self.where, SORTABLE)

    @cached_property
    def needed_properties(self) -> Properties:
        filtered = [condition.field for condition in self.conditions]
        return properties_for(self.properties, self.columns, filtered, self.sort_by)

    @cached_property
    def message_wording(self) -> UserWording:
        return self.wording or UserWording(OutputUnits().changed(self.output_units))

    @property
    def fields(self) -> tuple[str, ...]:
        return TABLE_FIELDS + fields_of(self.needed_properties)

    @property
    def sorted_field(self) -> str | None:
        column = column_named(self.sort_by, SORTABLE) if self.sort_by else None
        return column.field if column else None

    def _check_states(self) -> None:
        if not 1 <= self.states_per_record <= MAX_GRID_STATES:
            raise StateError(
                f"A grid has 1 to {MAX_GRID_STATES:,} states, not {self.states_per_record:,}."
            )
        require_possible(*np.meshgrid(self.temperature_K, self.pressure_MPa))


def _invalid(message: Words) -> TableError:
    return TableError(message, "invalid_option")
