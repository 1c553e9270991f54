"""Finds the header among the first rows of a grid, and fits the other rows to it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

from gcpredict.errors import TableError, quoted
from gcpredict.sentences import Advice, Words, joined
from gcpredict.tables.formats.merged_header import column_names, header_lines
from gcpredict.tables.formats.merges import Merges
from gcpredict.tables.formats.unit_row import is_row_of_units, with_units
from gcpredict.tables.headings import is_heading, looks_like_structure, structure_kind
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import (
    MAX_COLUMNS,
    SAMPLE_RECORDS,
    Cell,
    Record,
    Table,
    check_width,
    distinct_names,
    is_blank,
    text_of,
)

MAX_TITLE_ROWS = 50
_MAX_WIDE_ROWS = 3
_ROWS_BELOW = 5
_FENCE = re.compile(r"```\w{0,12}\s*")


def table_of(
    rows: Iterable[Record],
    header_line: int | None,
    notes: list[Words],
    merges: Merges | None = None,
) -> Table:
    """A table from rows that may begin with titles and a header. Blank rows are no records."""
    rows = (row for row in (merges.as_shown(rows) if merges else rows) if not _is_void(row.cells))
    if header_line:
        rows = (row for row in rows if row.line >= header_line)
    first = _first_rows(rows)
    if header_line and (not first or first[0].line != header_line):
        raise TableError(f"Line {header_line} is blank, so it cannot be the header.")
    if not first:
        raise TableError("The file has no rows.")

    position = find_header(first) if header_line is None else 0 if header_line else None
    names: list[Cell] = []
    lines = range(1)
    if position is None:
        notes.append(
            joined(
                "There is no header: every row is a record.",
                Advice("If not so, set {header_line:option}."),
            )
        )
        width = max(_width(row.cells) for row in first)
    else:
        merged = merges.values if merges else {}
        lines = header_lines(first[position].line, merged)
        if first[0].line < lines.start:
            notes.append(
                f"The header is on line {lines.start}; the text above it, from "
                f"{quoted(text_of(first[0].cells[0]), 30)}, was passed over."
            )
        headings = [row for row in first if row.line in lines]
        names, first = first[position].cells, [row for row in first if row.line >= lines.stop]
        if merged:
            names = column_names(headings, first, merged)
        if first and is_row_of_units(names, first[0].cells):
            names = with_units(names, first.pop(0).cells)
        # A nameless last column counts only if it is in use; it may be just a trailing comma.
        used = max((_width(row.cells) for row in first), default=0)
        width = max(_width(names), min(len(names), used))
    names = (names + [None] * width)[:width]
    header = distinct_names(names)
    records = _fitted(chain(first, rows), width)
    if merges:
        records = merges.filled(records, lines[-1], [not is_blank(name) for name in names])
    sample = list(islice(records, len(first)))
    return Table(header, chain(sample, records), sample[:SAMPLE_RECORDS], notes)


def _is_void(cells: list[Cell]) -> bool:
    """Blank, or the fence around a table that was copied from Markdown."""
    if cells and isinstance(cells[0], str) and _FENCE.fullmatch(cells[0]):
        cells = cells[1:]
    return all(map(is_blank, cells))


def _first_rows(rows: Iterator[Record]) -> list[Record]:
    """One row that is too wide may be damaged. With several, the table is refused at once."""
    first, wide = [], 0
    for row in islice(rows, SAMPLE_RECORDS + MAX_TITLE_ROWS):
        first.append(row)
        wide += len(row.cells) > MAX_COLUMNS and _width(row.cells) > MAX_COLUMNS
        if wide == _MAX_WIDE_ROWS:
            check_width(_width(row.cells))
    return first


def find_header(rows: Sequence[Record]) -> int | None:
    """The place of the header. In doubt there is none: that costs an error row, not a compound."""
    grid = [row.cells[:MAX_COLUMNS] for row in rows[:MAX_TITLE_ROWS]]
    if not grid:
        return None
    width = _filled(rows[-1].cells)

    def fit(place: int) -> tuple[int, int, int]:
        cells = grid[place]
        return min(_filled(cells), width), sum(map(is_heading, cells)), -_filled(cells)

    # A record may say 'SMILES' in a column of its own, so the search ends where records begin.
    starts = [place for place in range(len(grid)) if _holds_structure(grid, place)]
    reach = next((one for one, other in pairwise(starts) if other == one + 1), len(grid))
    if sure := [place for place in range(max(reach, 1)) if _heads_structures(grid, place)]:
        return max(sure, key=fit)
    above = grid[: starts[0]] if starts else grid
    wordy = [place for place, cells in enumerate(above) if not any(map(looks_like_number, cells))]
    # A record may use such words too, as in 'ethanol,solvent', so the first row that fits wins.
    if named := [place for place in wordy if any(map(is_heading, above[place]))]:
        return max(named, key=lambda place: _filled(above[place]) > 1)
    last = len(above) - 1
    is_followed = last in wordy and len(above) < len(grid)
    return last if is_followed and _filled(above[last]) >= max(_filled(grid[last + 1]), 2) else None


def _heads_structures(grid: list[list[Cell]], place: int) -> bool:
    """The row names a column of structures, and none stands above it in that column."""
    for column, cell in enumerate(grid[place]):
        if structure_kind(cell, exactly=True) in ("smiles", "inchi", "cas"):
            above = [other[column] for other in grid[:place] if len(other) > column]
            return not any(map(looks_like_structure, above))
    return False


def _holds_structure(grid: list[list[Cell]], place: int) -> bool:
    cells = grid[place]
    found = {column: text_of(c) for column, c in enumerate(cells) if looks_like_structure(c)}
    if not found or any(map(looks_like_number, cells)):
        return bool(found)
    # Columns called No, N, P or BP are spelled like a SMILES.
    below = grid[place + 1 : place + 1 + _ROWS_BELOW]
    texts = [text for column, text in found.items() if not _heads_numbers(text, column, below)]
    if sum(map(is_heading, cells)) > 1:
        return any(len(text) > 2 and not is_heading(text) for text in texts)
    return bool(texts)


def _heads_numbers(text: str, column: int, below: list[list[Cell]]) -> bool:
    cells = [row[column] for row in below if len(row) > column]
    if not text[0].isalpha() or any(map(looks_like_structure, cells)):
        return False
    return any(looks_like_number(text_of(cell).replace("°", " ").split(" ")[0]) for cell in cells)


def _fitted(rows: Iterable[Record], width: int) -> Iterator[Record]:
    for row in rows:
        cells = row.cells
        if len(cells) == width:
            yield row
        elif (used := _width(cells)) <= width:
            yield row._replace(cells=(cells + [""] * width)[:width])
        else:
            # Its cells may have shifted, and a number in the wrong column is worse than none.
            rest = ",".join("" if cell is None else str(cell) for cell in cells[width - 1 : used])
            problem = (
                f"Line {row.line} has {used} cells where the table has {width} columns: "
                "quote any cell that holds the delimiter, and name every column."
            )
            yield Record(row.line, [*cells[: width - 1], rest], row.problem or problem)


def _filled(cells: list[Cell]) -> int:
    return sum(not is_blank(cell) for cell in cells)


def _width(cells: list[Cell]) -> int:
    return next((place for place in range(len(cells), 0, -1) if not is_blank(cells[place - 1])), 0)
