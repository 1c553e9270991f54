"""Tables from formats in which each record names its own fields."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from gcpredict.errors import TableError
from gcpredict.sentences import Words
from gcpredict.tables.table import (
    MAX_COLUMNS,
    SAMPLE_RECORDS,
    Cell,
    Record,
    Table,
    distinct_names,
)


class Entry(NamedTuple):
    line: int
    fields: dict[str, Cell]
    problem: str | None = None


def keyed_table(
    names_by_record: Iterator[dict[str, Cell]],
    entries: Callable[[], Iterator[Entry]],
    notes: list[Words],
    sample_only: bool,
) -> Table:
    """A first pass collects the names, since the last record may bring a new one."""
    names: dict[str, Cell] = {}
    for fields in islice(names_by_record, SAMPLE_RECORDS if sample_only else None):
        names |= fields
        if len(names) > MAX_COLUMNS:
            break
    if not names:
        raise TableError("The file has no record that can be read.")
    header = distinct_names(list(names))
    records = (Record(e.line, [*map(e.fields.get, names)], e.problem) for e in entries())
    sample = list(islice(records, SAMPLE_RECORDS))
    return Table(header, chain(sample, records), sample, notes)
