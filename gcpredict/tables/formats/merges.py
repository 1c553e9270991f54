"""Merged ranges of a sheet. Each shows its first cell, and hides what its other cells hold."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gcpredict.tables.formats.unpacking import Allowance, check_row, check_size
from gcpredict.tables.table import Cell, ReadOptions, Record, characters_in, is_blank

BYTES_PER_RANGE = 200


class Range(NamedTuple):
    """Lines count from 1 and columns from 0. Both ends belong to it."""

    top: int
    bottom: int
    left: int
    right: int


class Merges:
    """Rows go through `as_shown` first, so that a title is still one cell when the header is
    sought. Only the records then go through `filled`.

    The work follows the rows that hold something, and never the size of a range.
    """

    def __init__(self, ranges: Iterable[Range], allowance: Allowance, options: ReadOptions) -> None:
        # A damaged file may begin many ranges at one cell.
        by_start = {(each.top, each.left): each for each in ranges if each.left <= each.right}
        self._ranges = sorted(by_start.values())
        self._allowance, self._options = allowance, options
        self.values: dict[Range, Cell] = {}  # of the ranges seen so far that show something

    def as_shown(self, rows: Iterable[Record]) -> Iterator[Record]:
        """With each range's value in its first cell, and its other cells blank."""
        for row, ranges in self._with_ranges(rows):
            cells = row.cells
            for each in ranges:
                begins_here = each.top == row.line
                if begins_here and each.left < len(cells) and not is_blank(cells[each.left]):
                    self.values[each] = cells[each.left]
                covered = slice(each.left + begins_here, each.right + 1)
                cells[covered] = [None] * len(cells[covered])
            yield row

    def filled(self, rows: Iterable[Record], below: int, named: Sequence[bool]) -> Iterator[Record]:
        """With the value of each range that begins `below` a line in all of its rows and columns.

        A column that is not `named` only makes its neighbour wider, and gets no copy. Nor is a
        footnote or the title of a section copied: it is all that its line holds.
        """
        characters = 0
        for row, ranges in self._with_ranges(rows):
            cells = row.cells
            is_note = (
                len(ranges) == 1
                and ranges[0].top == ranges[0].bottom
                and sum(not is_blank(cell) for cell in cells) == 1
            )
            for each in () if is_note or row.problem else ranges:
                if each.top > below and each in self.values:
                    for column in range(each.left, min(each.right + 1, len(cells))):
                        if column == each.left or named[column]:
                            cells[column] = self.values[each]
            if ranges:
                check_row(length := characters_in(cells))
                self._allowance.spend(length)
                check_size(characters := characters + length, self._options)
            yield row

    def _with_ranges(self, rows: Iterable[Record]) -> Iterator[tuple[Record, list[Range]]]:
        waiting = self._ranges[::-1]
        crossing: list[Range] = []
        for row in rows:
            while waiting and waiting[-1].top <= row.line:
                crossing.append(waiting.pop())
            if crossing:
                crossing = [each for each in crossing if each.bottom >= row.line]
                widths = (min(each.right - each.left + 1, len(row.cells)) for each in crossing)
                self._allowance.spend(sum(widths), len(crossing))
            yield row, crossing
