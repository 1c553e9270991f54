"""How a workbook, which is for people, orders and rounds its columns."""

from collections.abc import Sequence

from gcpredict.engine.results import NUMBER_FIELDS
from gcpredict.model.properties import LAWS
from gcpredict.presentation.selection import Column
from gcpredict.tables.headings import structure_kind

_KEY_FIELDS = (
    *("name", "temperature_K", "pressure_MPa", "density_kg_m3", "uncertainty_kg_m3"),
    *(law.field for law in LAWS.values() if not law.starts_at_boiling_point),
    *("status", "flags", "message"),
)
_FEW_INPUTS = 6  # they leave room for the density on the first screen
_AS_TYPED = ("temperature_K", "pressure_MPa", "co2_loading_mol_mol")


def key_columns_first(columns: Sequence[Column]) -> tuple[Column, ...]:
    """What the row is about, then the answer, then the rest as it was."""
    inputs = [column for column in columns if column.place is not None]
    if len(inputs) > _FEW_INPUTS:
        inputs = [inputs[0], *(column for column in inputs if structure_kind(column.field))]
    results = {column.field: column for column in columns if column.place is None}
    keys = [results[field] for field in _KEY_FIELDS if field in results]
    return tuple(dict.fromkeys([*inputs, *keys, *columns]))


def number_types(columns: Sequence[Column]) -> dict[int, type]:
    """The places of the results that are numbers."""
    return {
        place: float
        for place, column in enumerate(columns)
        if column.place is None and column.field in NUMBER_FIELDS
    }


def number_formats(columns: Sequence[Column]) -> dict[int, str]:
    rounded = (place for place in number_types(columns) if columns[place].field not in _AS_TYPED)
    return {place: _format_of(columns[place]) for place in rounded}


def _format_of(column: Column) -> str:
    if column.units.unit_for(column.field)[1] is None:
        return "0.000"
    if "_per_" in column.field or column.field.startswith("vapour"):
        return "0.00E+00"
    return f"{0:.{column.units.decimals(column.field, 3 if '_MPa_K' in column.field else 1)}f}"
