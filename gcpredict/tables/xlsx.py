"""Excel workbooks."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from gcpredict.errors import GCPredictError, TableError, quoted
from gcpredict.tables.header import MAX_TITLE_ROWS, table_of
from gcpredict.tables.headings import looks_like_structure, structure_kind
from gcpredict.tables.source import Source, check_size
from gcpredict.tables.table import AmbiguityError, Cell, ReadOptions, Record, Table, cell_of

MAX_SHEET_ROWS = 1_048_576
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_")


def read_xlsx(source: Source, options: ReadOptions) -> Table:
    with _refusing_damage(), zipfile.ZipFile(source.stream) as archive:
        # zipfile never unpacks more than a member declares, so the declared sizes are a bound.
        check_size(sum(member.file_size for member in archive.infolist()), options)
        if "[Content_Types].xml" not in archive.namelist():
            raise TableError(
                "The file is a zip archive but no .xlsx workbook: unpack it, or save it as .xlsx."
            )
    book = _open(source, saved_values=False)
    notes: list[str] = []
    name = _choose_sheet(source, book, options.sheet)
    if len(book.worksheets) > 1:
        notes.append(f"Of {len(book.worksheets)} sheets, {quoted(name)} was read.")
    return table_of(_rows(source, book, name), options.header_line, notes)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except GCPredictError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise TableError(f"The workbook is damaged and cannot be read: {quoted(error)}.") from error


def _open(source: Source, saved_values: bool) -> Any:
    import openpyxl

    with _refusing_damage(), warnings.catch_warnings(action="ignore"):  # about styles
        return openpyxl.load_workbook(
            source.stream, read_only=True, data_only=saved_values, keep_links=False
        )


def _choose_sheet(source: Source, book: Any, wanted: str | None) -> str:
    names: list[str] = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        if wanted not in names:
            raise AmbiguityError(f"There is no sheet {quoted(wanted)}.", "sheet", names)
        return wanted
    if not names:
        raise TableError("The workbook has no sheets.")
    visible = [name for name in names if book[name].sheet_state == "visible"] or names
    if len(visible) == 1:
        return visible[0]
    cells = {
        name: [c for row in islice(_rows(source, book, name), MAX_TITLE_ROWS) for c in row.cells]
        for name in visible
    }
    listing = [
        n for n in visible if any(structure_kind(c) or looks_like_structure(c) for c in cells[n])
    ]
    candidates = listing or [name for name in visible if any(cells[name])] or visible[:1]
    if len(candidates) > 1:
        raise AmbiguityError("Several sheets may hold the compounds.", "sheet", candidates)
    return candidates[0]


def _cells_by_row(book: Any, name: str) -> Iterator[tuple[int, Any]]:
    book[name].reset_dimensions()  # some programs declare too small a range
    return enumerate(islice(book[name].iter_rows(), MAX_SHEET_ROWS), 1)


def _rows(source: Source, book: Any, name: str) -> Iterator[Record]:
    """A formula gives its saved result. Those are opened apart, and only if there is a formula."""
    saved_rows = None
    with _refusing_damage():
        for number, row in _cells_by_row(book, name):
            cells = [_cell(cell) for cell in row]
            if formulas := [place for place, cell in enumerate(row) if cell.data_type == "f"]:
                saved_rows = saved_rows or _cells_by_row(_open(source, saved_values=True), name)
                saved = next(found for line, found in saved_rows if line == number)
                for place in formulas:
                    # Without a result the formula's text stands, and is no number or structure.
                    if saved[place].value is not None or saved[place].data_type == "str":
                        cells[place] = _cell(saved[place])
            yield Record(number, cells)


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, str):
        return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value)
    if type(value) is int and re.fullmatch("00+", cell.number_format):
        return f"{value:0{len(cell.number_format)}}"  # shown as 007
    return cell_of(value)
