"""Writes a workbook that opens ready to read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from gcpredict.errors import TableError, quoted
from gcpredict.tables.formats.workbook import MAX_SHEET_ROWS
from gcpredict.tables.table import Cell

_MAX_CELL_CHARACTERS = 32_767
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ROWS_TO_MEASURE = 200
_MIN_WIDTH, _MAX_WIDTH, _NUMBER_WIDTH = 10, 45, 12  # characters
_FILTER_BUTTON_WIDTH = 4


def write_xlsx(
    file: IO[bytes],
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    number_formats: Mapping[int, str],
) -> None:
    """A format rounds only what is shown. Rows beyond what a sheet holds go on to another."""
    book, rows = Workbook(write_only=True), iter(rows)
    first = list(islice(rows, _ROWS_TO_MEASURE))
    widths = [*map(_width, header, zip(header, *first, strict=True))]
    try:
        sheet = _Sheet(book, header, widths, number_formats)
        for row in chain(first, rows):
            if sheet.rows == MAX_SHEET_ROWS:
                sheet.finish()
                sheet = _Sheet(book, header, widths, number_formats)
            sheet.append(row)
        sheet.finish()
        book.save(file)
    except BaseException:
        for opened in book.worksheets:  # left open, each would complain when it is collected
            with suppress(Exception):
                opened.close()
        raise


def _width(heading: str, cells: Sequence[Cell]) -> int:
    lengths = (_NUMBER_WIDTH if isinstance(c, float) else len(str(c or "")) + 2 for c in cells)
    return min(max(_MIN_WIDTH, len(heading) + _FILTER_BUTTON_WIDTH, *lengths), _MAX_WIDTH)


class _Sheet:
    def __init__(
        self, book: Workbook, header: Sequence[str], widths: list[int], formats: Mapping[int, str]
    ) -> None:
        number = len(book.worksheets) + 1
        self._sheet = sheet = book.create_sheet("results" if number == 1 else f"results {number}")
        self._last_column = get_column_letter(len(header))
        sheet.freeze_panes = "A2"
        for place, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(place)].width = width
        headings = [self._literal(_escaped(name)) for name in header]
        for heading in headings:
            heading.font = Font(name="Calibri", size=11, bold=True)
        sheet.append(headings)
        self.rows = 1
        # A row is written as it is appended, so one styled cell serves a whole column.
        self._styled = {place: WriteOnlyCell(sheet) for place in formats}
        for place, cell in self._styled.items():
            cell.number_format = formats[place]

    def append(self, row: Sequence[Cell]) -> None:
        self._sheet.append([self._cell(place, value) for place, value in enumerate(row)])
        self.rows += 1

    def finish(self) -> None:
        self._sheet.auto_filter.ref = f"A1:{self._last_column}{self.rows}"

    def _cell(self, place: int, value: Cell) -> Any:
        if isinstance(value, float) and place in self._styled:
            self._styled[place].value = value
            return self._styled[place]
        if isinstance(value, int) and abs(value) >= 10**15:  # a spreadsheet keeps 15 digits
            return str(value)
        if not isinstance(value, str):
            return value
        text = _escaped(value)
        return self._literal(text) if text.startswith(("=", "#")) else text or None

    def _literal(self, text: str) -> Any:
        cell = WriteOnlyCell(self._sheet, text)
        cell.data_type = "s"  # openpyxl would make it a formula, or an error value
        return cell


def _escaped(text: str) -> str:
    escaped = _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    if len(escaped) > _MAX_CELL_CHARACTERS:
        raise TableError(
            f"The text {quoted(text)} is longer than the {_MAX_CELL_CHARACTERS:,} characters "
            "that a workbook's cell holds: write CSV or Parquet instead.",
            "too_large",
        )
    return escaped
