"""A finished screen keeps every result in its own unit, and is shown as each request asks."""

from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any, Literal, NamedTuple

from gcpredict.api.errors import blaming
from gcpredict.batching import batched
from gcpredict.presentation.output_units import Names, OutputUnits, listed
from gcpredict.presentation.selection import Column, records_with, select
from gcpredict.screening.workbook_columns import key_columns_first, number_formats, number_types
from gcpredict.tables.table import Cell, characters_in
from gcpredict.tables.writing import OUTPUT_FORMATS, OutputFormat, write_table

Format = Literal["csv", "tsv", "jsonl", "xlsx", "parquet", "upload"]

_ROWS_AT_ONCE = 1000
_CHARACTERS_AT_ONCE = 4_000_000


class View(NamedTuple):
    format: str
    columns: tuple[str, ...]
    output_units: OutputUnits

    @classmethod
    def of(
        cls,
        request: dict[str, Any],
        format: Format | None = None,
        columns: Sequence[str] | None = None,
        output_units: Sequence[str] | None = None,
    ) -> "View":
        """What is left out is as it was asked for at upload."""
        fields = request["fields"]
        format = format or fields["format"]
        columns = fields.get("columns", ()) if columns is None else columns
        output_units = fields.get("output_units", ()) if output_units is None else output_units
        with blaming("output_units"):
            units = OutputUnits().changed(names_in(output_units))
        return cls(
            upload_format(request) if format == "upload" else format, names_in(columns), units
        )

    def select(self, stored: Sequence[str]) -> tuple[Column, ...]:
        """`stored` names the user's columns, and then the results."""
        start = stored.index("temperature_K")
        with blaming("columns"):
            return select(stored[start:], self.columns, self.output_units, stored[:start])

    def write(self, file: IO[bytes], stored: Sequence[str], rows: Iterable[dict[str, Any]]) -> None:
        columns = self.select(stored)
        if self.format == "xlsx" and not self.columns:
            columns = key_columns_first(columns)

        def cells() -> Iterator[list[Cell]]:
            for part in batched(rows, _ROWS_AT_ONCE, _CHARACTERS_AT_ONCE, _characters):
                yield from (list(row.values()) for row in records_with(columns, part))

        format, header = OutputFormat.of(None, self.format), [column.name for column in columns]
        write_table(file, format, header, cells(), number_types(columns), number_formats(columns))


def names_in(values: Sequence[str]) -> tuple[str, ...]:
    """A field is given once, with commas, or once for each name, which may then hold commas."""
    names: Names = values[0] if len(values) == 1 else values
    return listed(names, "The field")


def upload_format(request: dict[str, Any]) -> str:
    """The format that results can be written in which is most like the uploaded file's."""
    format: str = request.get("input_format", "csv")
    return "xlsx" if format in ("xls", "ods") else format if format in OUTPUT_FORMATS else "csv"


def _characters(row: dict[str, Any]) -> int:
    return characters_in(row.values())
