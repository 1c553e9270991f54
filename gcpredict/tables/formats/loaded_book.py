"""The sheets of a workbook whose format must be read whole: .ods and .xls."""

from collections.abc import Iterator

from gcpredict.tables.formats.decoding import MAX_LINE_CHARACTERS
from gcpredict.tables.formats.unpacking import Allowance, check_size
from gcpredict.tables.formats.workbook import MAX_SHEET_ROWS, MAX_SHEETS, Sheet, check_limit
from gcpredict.tables.table import Cell, ReadOptions, Record, characters_in

_BYTES_PER_CELL, _BYTES_PER_ROW = 8, 200


class LoadedBook:
    """Rows are added, and then the sheet that they belong to is ended."""

    def __init__(self, allowance: Allowance, options: ReadOptions) -> None:
        self.sheets: dict[str, Sheet] = {}
        self._allowance, self._options = allowance, options
        self._rows: dict[str, list[Record]] = {}
        self._open: list[Record] = []
        self._bytes = 0

    def add_row(self, line: int, cells: list[Cell]) -> None:
        check_limit(line, MAX_SHEET_ROWS, "rows in a sheet")
        check_limit(length := characters_in(cells), MAX_LINE_CHARACTERS, "characters in a row")
        size = length + _BYTES_PER_CELL * len(cells) + _BYTES_PER_ROW
        self._allowance.spend(size)
        self._bytes += size
        check_size(self._bytes, self._options)
        self._open.append(Record(line, cells))

    def end_sheet(self, name: str, is_visible: bool) -> None:
        self.sheets[name] = Sheet(name, is_visible)
        self._rows[name], self._open = self._open, []
        check_limit(len(self.sheets), MAX_SHEETS, "sheets")

    def rows(self, sheet: str) -> Iterator[Record]:
        return (Record(line, [*cells]) for line, cells, _ in self._rows[sheet])
