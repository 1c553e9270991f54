"""Writes a whole table in any output format."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from gcpredict.batching import batched
from gcpredict.errors import TableError, quoted
from gcpredict.sentences import Advice, joined
from gcpredict.tables.formats.parquet import arrow_modules
from gcpredict.tables.formats.text_output import TEXT_FORMATS, Encoder
from gcpredict.tables.table import Cell, characters_in

OUTPUT_FORMATS = (*TEXT_FORMATS, "xlsx", "parquet")

_ROWS_AT_ONCE = 8192
_BYTES_AT_ONCE = 16_000_000
_BYTES_PER_CELL = 64

Rows = Iterable[Sequence[Cell]]


class OutputFormat(NamedTuple):
    name: str
    is_gzipped: bool = False

    @classmethod
    def of(cls, path: Path | None, stated: str | None) -> "OutputFormat":
        """As stated, else by the extension. A stream without a name gets CSV."""
        filename = "stream.csv" if path is None else path.name.lower()
        extension = Path(filename.removesuffix(".gz")).suffix[1:]
        name = stated or {"ndjson": "jsonl"}.get(extension, extension)
        is_gzipped = filename.endswith(".gz")
        if name not in (TEXT_FORMATS if is_gzipped else OUTPUT_FORMATS):
            raise TableError(
                joined(
                    f"Cannot write {quoted(stated or filename)}: the output formats are "
                    f".{', .'.join(OUTPUT_FORMATS)}, the first three also with .gz. "
                    "End the name in one.",
                    Advice("Or set {format:option}."),
                ),
                "invalid_option",
            )
        if name == "parquet":
            arrow_modules()  # a missing extra is better found before the run than after it
        return cls(name, is_gzipped)


def write_table(
    file: IO[bytes],
    format: OutputFormat,
    header: Sequence[str],
    rows: Rows,
    types: Mapping[int, type],
    number_formats: Mapping[int, str] | None = None,
) -> None:
    """`types` names the columns that are all float, int or bool. Parquet has the rest as text.

    `number_formats`, such as '0.00', are how a workbook shows a column.
    """
    if format.name == "xlsx":
        from gcpredict.tables.formats.xlsx_output import write_xlsx  # openpyxl is slow to import

        write_xlsx(file, header, rows, number_formats or {})
    elif format.name == "parquet":
        _write_parquet(file, header, rows, types)
    else:
        encoder = Encoder(format.name, tuple(header), format.is_gzipped)
        file.write(encoder.opening())
        for columns in _in_columns(rows):
            file.write(encoder.rows(columns))


def _in_columns(rows: Rows) -> Iterable[list[tuple[Cell, ...]]]:
    def size_of(row: Sequence[Cell]) -> int:
        return _BYTES_PER_CELL * len(row) + characters_in(row)

    for part in batched(rows, _ROWS_AT_ONCE, _BYTES_AT_ONCE, size_of):
        yield list(zip(*part, strict=True))


def _write_parquet(
    file: IO[bytes], header: Sequence[str], rows: Rows, types: Mapping[int, type]
) -> None:
    arrow, parquet = arrow_modules()
    kinds = [types.get(place, str) for place in range(len(header))]
    declared = {str: "string", float: "float64", int: "int64", bool: "bool"}
    schema = arrow.schema([(name, declared[k]) for name, k in zip(header, kinds, strict=True)])
    with parquet.ParquetWriter(file, schema) as writer:
        for columns in _in_columns(rows):
            arrays = [
                [None if cell is None else kind(cell) for cell in column]
                for kind, column in zip(kinds, columns, strict=True)
            ]
            writer.write_table(arrow.table(arrays, schema=schema))
