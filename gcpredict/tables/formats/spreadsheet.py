"""The table in a workbook: .xlsx, .xls or .ods."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from gcpredict.errors import GCPredictError, TableError, quoted
from gcpredict.sentences import Words
from gcpredict.tables.formats.header import MAX_TITLE_ROWS, table_of
from gcpredict.tables.formats.loaded_book import LoadedBook
from gcpredict.tables.formats.merges import Merges
from gcpredict.tables.formats.ods import read_ods
from gcpredict.tables.formats.passwords import is_encrypted_ods, protected
from gcpredict.tables.formats.source import Source
from gcpredict.tables.formats.unpacking import Allowance, check_size
from gcpredict.tables.formats.workbook import Workbook
from gcpredict.tables.formats.xls import read_xls
from gcpredict.tables.headings import looks_like_structure, structure_kind
from gcpredict.tables.table import AmbiguityError, Cell, ReadOptions, Record, Table

_CELLS_TO_CHOOSE_BY = 2000

_Book = Workbook | LoadedBook


def read_spreadsheet(source: Source, options: ReadOptions) -> Table:
    allowance = Allowance(source.size)
    with _refusing_damage():
        book = _opened(source, allowance, options)
        name = _choose_sheet(book, options.sheet)
        ranges = list(book.merged(name))
    notes: list[Words] = []
    if len(book.sheets) > 1:
        notes.append(f"Of {len(book.sheets)} sheets, {quoted(name)} was read.")
    merges = Merges(ranges, allowance, options) if ranges else None
    return table_of(_rows(book, name), options.header_line, notes, merges)


def _opened(source: Source, allowance: Allowance, options: ReadOptions) -> _Book:
    if source.format == "xls":
        return read_xls(source.stream.read(), allowance, options)
    archive = zipfile.ZipFile(source.stream)  # holds nothing open but the caller's stream
    # zipfile never unpacks more than a member declares, so the declared sizes are a bound.
    check_size(sum(member.file_size for member in archive.infolist()), options)
    if "[Content_Types].xml" in archive.namelist():
        return Workbook(archive, allowance, options)
    if is_encrypted_ods(archive):
        raise protected()
    if "content.xml" in archive.namelist():
        return read_ods(archive, allowance, options)
    raise TableError(
        "The file is a zip archive but no .xlsx workbook: unpack it, or save it as .xlsx."
    )


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except GCPredictError:
        raise
    except Exception as error:  # zipfile, zlib and expat have no error in common
        raise TableError(f"The workbook is damaged and cannot be read: {quoted(error)}.") from error


def _rows(book: _Book, name: str) -> Iterator[Record]:
    with _refusing_damage():
        yield from book.rows(name)


def _choose_sheet(book: _Book, wanted: str | None) -> str:
    names = list(book.sheets)
    if wanted is not None:
        if wanted not in names:
            raise AmbiguityError(f"There is no sheet {quoted(wanted)}.", "sheet", names)
        return wanted
    if not names:
        raise TableError("The workbook has no sheets: save it as .xlsx from a spreadsheet.")
    visible = [name for name in names if book.sheets[name].is_visible] or names
    if len(visible) == 1:
        return visible[0]
    filled, listing = [], []
    for name in visible:
        if cells := _first_cells(book, name):
            filled.append(name)
        if any(structure_kind(cell) or looks_like_structure(cell) for cell in cells):
            listing.append(name)
    candidates = listing or filled or visible[:1]
    if len(candidates) > 1:
        raise AmbiguityError("Several sheets may hold the compounds.", "sheet", candidates)
    return candidates[0]


def _first_cells(book: _Book, name: str) -> set[Cell]:
    rows = islice(book.rows(name), MAX_TITLE_ROWS)
    return set(islice((cell for row in rows for cell in row.cells if cell), _CELLS_TO_CHOOSE_BY))
