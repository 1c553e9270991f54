"""The sheets of a workbook whose format must be read whole: .ods and .xls."""

from collections.abc import Iterator

from gcpredict.tables.formats.merges import BYTES_PER_RANGE, Range
from gcpredict.tables.formats.unpacking import Allowance, check_limit, check_row, check_size
from gcpredict.tables.formats.workbook import MAX_SHEET_ROWS, MAX_SHEETS, Sheet
from gcpredict.tables.table import Cell, ReadOptions, Record, characters_in

_BYTES_PER_CELL, _BYTES_PER_ROW = 8, 200


class LoadedBook:
    """Rows and merged ranges are added, and then the sheet that they belong to is ended."""

    def __init__(self, allowance: Allowance, options: ReadOptions) -> None:
        self.sheets: dict[str, Sheet] = {}
        self._allowance, self._options = allowance, options
        self._rows: dict[str, list[Record]] = {}
        self._open: list[Record] = []
        self._merged: dict[str, list[Range]] = {}
        self._open_merged: list[Range] = []
        self._bytes = 0

    def add_row(self, line: int, cells: list[Cell]) -> None:
        check_limit(line, MAX_SHEET_ROWS, "rows in a sheet")
        check_row(length := characters_in(cells))
        self._spend(length + _BYTES_PER_CELL * len(cells) + _BYTES_PER_ROW)
        self._open.append(Record(line, cells))

    def add_merged(self, merged: Range) -> None:
        self._spend(BYTES_PER_RANGE)
        self._open_merged.append(merged)

    def end_sheet(self, name: str, is_visible: bool) -> None:
        self.sheets[name] = Sheet(name, is_visible)
        self._rows[name], self._open = self._open, []
        self._merged[name], self._open_merged = self._open_merged, []
        check_limit(len(self.sheets), MAX_SHEETS, "sheets")

    def rows(self, sheet: str) -> Iterator[Record]:
        return (Record(line, [*cells]) for line, cells, _ in self._rows[sheet])

    def merged(self, sheet: str) -> Iterator[Range]:
        return iter(self._merged[sheet])

    def _spend(self, size: int) -> None:
        self._allowance.spend(size)
        self._bytes += size
        check_size(self._bytes, self._options)
