"""Writes a whole table in any output format."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from gcpredict.batching import batched
from gcpredict.errors import TableError, quoted
from gcpredict.tables.parquet import arrow_modules
from gcpredict.tables.table import Cell, characters_in
from gcpredict.tables.text_output import TEXT_FORMATS, Encoder
from gcpredict.tables.workbook import MAX_SHEET_ROWS

OUTPUT_FORMATS = (*TEXT_FORMATS, "xlsx", "parquet")

_ROWS_AT_ONCE = 8192
_BYTES_AT_ONCE = 16_000_000
_BYTES_PER_CELL = 64
_MAX_CELL_CHARACTERS = 32_767
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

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
                f"Cannot write {quoted(stated or filename)}: the output formats are "
                f".{', .'.join(OUTPUT_FORMATS)}, the first three also with .gz. "
                "End the name in one, or set --format.",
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
) -> None:
    """`types` names the columns that are all float, int or bool. Parquet has the rest as text."""
    if format.name == "xlsx":
        _write_xlsx(file, header, rows)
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


def _write_xlsx(file: IO[bytes], header: Sequence[str], rows: Rows) -> None:
    """Rows beyond what a sheet holds go on to another."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)

    def new_sheet() -> Any:
        number = len(book.worksheets) + 1
        sheet = book.create_sheet("results" if number == 1 else f"results {number}")
        sheet.freeze_panes = "A2"
        sheet.append([_text_cell(sheet, name) for name in header])
        return sheet

    try:
        sheet = new_sheet()
        for count, row in enumerate(rows):
            if count and count % (MAX_SHEET_ROWS - 1) == 0:
                sheet = new_sheet()
            sheet.append([_xlsx_cell(sheet, cell) for cell in row])
        book.save(file)
    except BaseException:
        for sheet in book.worksheets:  # left open, each would complain when it is collected
            with suppress(Exception):
                sheet.close()
        raise


def _xlsx_cell(sheet: Any, cell: Cell) -> Any:
    if isinstance(cell, int) and abs(cell) >= 10**15:  # a spreadsheet keeps 15 digits
        return _text_cell(sheet, str(cell))
    if not isinstance(cell, str):
        return cell
    return _text_cell(sheet, cell) if cell else None


def _text_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    escaped = _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    if len(escaped) > _MAX_CELL_CHARACTERS:
        raise TableError(
            f"The text {quoted(text)} is longer than the {_MAX_CELL_CHARACTERS:,} characters "
            "that a workbook's cell holds: write CSV or Parquet instead.",
            "too_large",
        )
    if not escaped.startswith(("=", "#")):
        return escaped
    cell = WriteOnlyCell(sheet, escaped)
    cell.data_type = "s"  # openpyxl would make it a formula, or an error value
    return cell
