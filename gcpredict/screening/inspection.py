"""Says how a file would be read, from its first rows, before anything is predicted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from gcpredict.screening.layout import columns_of, layout_of, state_column_of
from gcpredict.screening.options import ScreenOptions
from gcpredict.tables.layouts.states import StateColumn
from gcpredict.tables.layouts.substances import find_substances
from gcpredict.tables.layouts.unread.accounting import UnreadColumn
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import AmbiguityError, Table, text_of
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE

SHOWN_ROWS = 10


@dataclass(frozen=True)
class Ambiguity:
    """Setting the `ScreenOptions` field `option` to one of `choices` answers the question."""

    question: str
    option: str
    choices: list[str]


@dataclass
class Inspection:
    """`dataclasses.asdict` makes it ready for JSON. With no `ambiguities`, a screen would run."""

    format: str | None = None
    columns: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    structure_columns: list[str] = field(default_factory=list)  # several for mixtures and ions
    temperature_column: str | None = None
    temperature_unit: str | None = None  # None also where each cell has its own
    pressure_column: str | None = None
    pressure_unit: str | None = None
    decimal: str = "."
    notes: list[str] = field(default_factory=list)
    ambiguities: list[Ambiguity] = field(default_factory=list)
    unread_columns: list[UnreadColumn] = field(default_factory=list)  # once none is ambiguous


def inspect_file(
    source: Path | IO[bytes],
    options: ScreenOptions | None = None,
    *,
    source_name: str | None = None,
) -> Inspection:
    """Takes the arguments of `screen_file`. Ambiguities are listed; other faults are raised."""
    options = options or ScreenOptions()
    found, say = Inspection(), options.message_wording.say
    with (
        _listing(found, options),
        open_table(source, options, name=source_name, sample_only=True) as table,
    ):
        found.format, found.columns = table.format, table.header
        found.rows = [[*map(text_of, record.cells)] for record in table.sample[:SHOWN_ROWS]]
        _inspect_columns(table, options, found)
        found.notes = [*map(say, table.notes)]
        if not found.ambiguities:
            layout = layout_of(table, options)
            found.notes = list(dict.fromkeys(map(say, [*table.notes, *layout.describe()])))
            found.unread_columns = list(layout.unread.columns)
    return found


def _inspect_columns(table: Table, options: ScreenOptions, found: Inspection) -> None:
    columns = columns_of(table, options)
    found.decimal = columns.numbers.decimal
    column: StateColumn | None
    with _listing(found, options):
        if column := state_column_of(columns, TEMPERATURE, options):
            found.temperature_column, found.temperature_unit = column.name, column.unit
    with _listing(found, options):
        if column := state_column_of(columns, LIQUID_PRESSURE, options):
            found.pressure_column, found.pressure_unit = column.name, column.unit
    with _listing(found, options):
        found.structure_columns = [table.header[p] for p in find_substances(columns).places]


@contextmanager
def _listing(found: Inspection, options: ScreenOptions) -> Iterator[None]:
    try:
        yield
    except AmbiguityError as error:
        question = options.message_wording.say(error.question)
        found.ambiguities.append(Ambiguity(question, error.option, list(error.choices)))
