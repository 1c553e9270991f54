"""The form fields that come with an uploaded table."""

from itertools import islice
from time import monotonic
from typing import IO, Literal, NamedTuple

import numpy as np
from pydantic import BaseModel, Field

from gcpredict.api.errors import blaming
from gcpredict.api.jobs.views import Format, names_in
from gcpredict.api.settings import Settings
from gcpredict.api.shapes import Pressure
from gcpredict.api.wording import wording_in
from gcpredict.errors import TableError
from gcpredict.presentation.asked_properties import properties_for
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.screening.conditions import conditions_of
from gcpredict.screening.layout import layout_of
from gcpredict.screening.options import SORTABLE, ScreenOptions
from gcpredict.states import is_possible
from gcpredict.tables.layouts.mixtures.amount_units import UNITS
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import MAX_COLUMNS
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

_COUNTING_SECONDS = 2.0


class TableFields(BaseModel, extra="forbid", allow_inf_nan=False, str_max_length=2000):
    """How to read the file. What is left out is found from the file itself."""

    structure_column: str | None = None
    temperature_column: str | None = Field(None, description="A column's name, or 'none'.")
    temperature_unit: str | None = None
    pressure_column: str | None = Field(None, description="A column's name, or 'none'.")
    pressure_unit: str | None = None
    solvent: str | None = Field(None, description="Of rows that name none.")
    composition_column: str | None = Field(None, description="Holds the compound's amount.")
    composition_unit: str | None = Field(None, description=f"One of {', '.join(UNITS)}.")
    loading_column: str | None = Field(None, description="Holds the CO2 loading, or 'none'.")
    pure: bool = Field(False, description="The liquids are pure, whatever a column suggests.")
    ignore_columns: tuple[str, ...] = Field(
        (),
        max_length=MAX_COLUMNS,
        description="Columns that say nothing of a row's liquid or state.",
    )
    input_format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: Literal[".", ","] | None = None
    header_line: int | None = Field(None, ge=0, le=10**6, description="0 if there is no header.")
    sheet: str | None = None


class ScreenFields(TableFields):
    temperature_K: list[float] = Field(
        [STANDARD_TEMPERATURE_K], description="For rows without their own. Repeat it for a grid."
    )
    pressure_MPa: list[Pressure] = Field([ATMOSPHERE_MPA], description="Likewise.")
    co2_loading_mol_mol: float | None = Field(None, ge=0, description="For rows without their own.")
    parameter_set: str | None = None
    structure_only: bool = False
    model: str | None = None
    properties: list[str] = Field([], max_length=10, description="Such as all, or viscosity.")
    liquid_only: bool = Field(False, description="Leave out errors, and what may boil or be solid.")
    where: list[str] = Field([], max_length=32, description="Such as viscosity < 10 mPa s.")
    sort_by: str | None = Field(None, description="Rank the rows by this result.")
    descending: bool = False
    top: int | None = Field(None, ge=1, le=10**9, description="Keep the first of the ranking.")
    format: Format = Field("csv", description="Of the download; 'upload' is like the file's own.")
    columns: list[str] = Field(
        [], max_length=500, description="Only these, such as density,status."
    )
    output_units: list[str] = Field([], max_length=10, description="Such as g/mL,C,bar.")

    def options(self, settings: Settings, wording_header: str) -> ScreenOptions:
        """They ask for every result in its own unit, so that any `View` can be had afterwards."""
        with blaming("output_units"):
            OutputUnits().changed(units := names_in(self.output_units))
        wording = wording_in(wording_header, units)
        with blaming("properties"):
            properties = properties_for(names_in(self.properties), names_in(self.columns))
        with blaming("where"):
            conditions_of(self.where, SORTABLE)
        with blaming("sort_by"):
            ScreenOptions(sort_by=self.sort_by, descending=self.descending, top=self.top)
        viewed = {"format", "columns", "output_units"}
        chosen = self.model_dump(include=set(ScreenFields.model_fields) - viewed)
        chosen.update(
            temperature_K=tuple(self.temperature_K), pressure_MPa=tuple(self.pressure_MPa)
        )
        chosen.update(properties=properties, where=tuple(self.where))
        # Of these fields, only the states can be refused here.
        is_pressure = np.all(is_possible(np.array(self.temperature_K), 0.0))
        with blaming("pressure_MPa" if is_pressure else "temperature_K"):
            return ScreenOptions(
                **chosen,
                typed_units=units,
                wording=wording,
                max_rows=settings.max_file_rows,
                max_unpacked_bytes=settings.max_unpacked_bytes,
            )


def name_of(filename: str | None) -> str:
    """An upload's name, fit to be stored. It is never used as a path."""
    return "".join(filter(str.isprintable, filename or ""))[-200:] or "upload"


class Screenable(NamedTuple):
    input_format: str
    names: list[str]  # of the columns that its screen will store


def require_screenable(
    file: IO[bytes], name: str, options: ScreenOptions, max_rows: int
) -> Screenable:
    """Refuses at once what the job would refuse, as far as a short read can tell."""
    deadline = monotonic() + _COUNTING_SECONDS
    allowed = max_rows // options.states_per_record
    with open_table(file, options, name=name) as table:
        found = Screenable(table.format, [c.name for c in layout_of(table, options).columns])
        for _ in islice(table.records, allowed):
            if monotonic() > deadline:
                return found
        if next(table.records, None) is not None:
            raise TableError(
                f"The screen is over the limit of {max_rows:,} rows (records times states): "
                "split the file, or run gcpredict screen.",
                "too_large",
            )
    return found
