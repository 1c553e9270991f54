"""What a user can say about the composition in a table."""

from dataclasses import dataclass

from gcpredict.tables.table import ReadOptions


@dataclass(frozen=True, kw_only=True)
class MixtureOptions(ReadOptions):
    structure_column: str | None = None
    pure: bool = False  # whatever sign of a composition the table has
    solvent: str | None = None  # of rows that name none
    composition_column: str | None = None
    composition_unit: str | None = None  # one of `amount_headings.UNITS`
    loading_column: str | None = None  # a name, or 'none'
