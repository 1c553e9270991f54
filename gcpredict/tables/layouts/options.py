"""What a user can say about the columns of a table."""

from dataclasses import dataclass

from gcpredict.tables.table import ReadOptions

NO_COLUMN = "none"


@dataclass(frozen=True, kw_only=True)
class LayoutOptions(ReadOptions):
    """None means: find out from the table. A column is given by its name, or as `NO_COLUMN`."""

    structure_column: str | None = None
    temperature_column: str | None = None
    temperature_unit: str | None = None
    pressure_column: str | None = None
    pressure_unit: str | None = None
    density_column: str | None = None
    density_unit: str | None = None
    pure: bool = False  # whatever sign of a composition the table has
    solvent: str | None = None  # of rows that name none
    composition_column: str | None = None
    composition_unit: str | None = None  # one of `amount_units.UNITS`
    loading_column: str | None = None
    ignore_columns: tuple[str, ...] = ()
