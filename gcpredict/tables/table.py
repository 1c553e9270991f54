"""What every reader gives: a header, and a stream of records as wide as it."""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, time
from operator import length_hint
from typing import NamedTuple

from gcpredict.errors import TableError
from gcpredict.sentences import Advice, Words, joined

# Text files hold only text, exactly as typed. Other formats keep their numbers.
Cell = str | int | float | bool | None

SAMPLE_RECORDS = 200
MAX_COLUMNS = 2000


class Record(NamedTuple):
    """`line` counts from 1, as an editor or a spreadsheet does; in Parquet it is the row.

    A record with a `problem` is damaged: report the sentence, and do not trust the cells.
    """

    line: int
    cells: list[Cell]
    problem: str | None = None


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a file. None means: find out from the file, or have no limit."""

    input_format: str | None = None  # one of `source.FORMATS`
    encoding: str | None = None
    delimiter: str | None = None  # one character, 'tab' or 'space'
    decimal: str | None = None  # '.' or ','
    header_line: int | None = None  # 0 when there is no header
    sheet: str | None = None
    max_unpacked_bytes: int | None = None


@dataclass
class Table:
    """`records` can be gone through once; `sample` repeats the first of them.

    Column names are distinct and never blank. `notes` tell the user what was assumed or
    passed over, and may grow while the records are read.
    """

    header: list[str]
    records: Iterator[Record]
    sample: list[Record]
    notes: list[Words] = field(default_factory=list)
    format: str = ""
    delimiter: str | None = None
    structure_column: int | None = None  # where the format itself says which it is
    types: dict[int, type] = field(default_factory=dict)  # of columns that declare one
    fraction_read: Callable[[], float] = lambda: 0.0

    def sampled(self, column: int) -> list[Cell]:
        """The first cells of a column that are not blank."""
        cells = (record.cells[column] for record in self.sample if not record.problem)
        return [cell for cell in cells if not is_blank(cell)]


class AmbiguityError(TableError):
    """The file can be read in several ways. Setting `option` to one of `choices` settles it."""

    code = "ambiguous_table"

    def __init__(self, question: Words, option: str, choices: Sequence[str] = ()) -> None:
        shown = ", ".join(map(repr, choices[:12])) + (", …" if len(choices) > 12 else "")
        template = "Set {name:option} to one of {shown}." if shown else "Set {name:option}."
        super().__init__(joined(question, Advice(template, name=option, shown=shown)))
        self.question, self.option, self.choices = question, option, tuple(choices)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.question, self.option, self.choices)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def characters_in(cells: Iterable[Cell]) -> int:
    """Numbers count nothing."""
    return sum(map(length_hint, cells))


def text_of(cell: Cell) -> str:
    """The cell as text, without the space around it, visible or not."""
    return "" if cell is None else str(cell).strip().strip("\u200b\ufeff\0")


def cell_of(value: object) -> Cell:
    """Any value as a cell: dates become ISO text, and lists and objects JSON."""
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, date | time):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return str(value)


def check_width(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise TableError(
            f"The table has {columns:,} columns; the limit is {MAX_COLUMNS:,}.", "too_large"
        )


def distinct_names(names: Sequence[Cell]) -> list[str]:
    """Blank names become 'column_3', and repeated ones 'name (2)'."""
    check_width(len(names))
    taken: dict[str, None] = {}
    for position, cell in enumerate(names, 1):
        name = stem = text_of(cell) or f"column_{position}"
        copies = 1
        while name in taken:
            copies += 1
            name = f"{stem} ({copies})"
        taken[name] = None
    return list(taken)
