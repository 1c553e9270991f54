"""Cuts a table's records into the chunks that are predicted at once."""

from collections import deque
from collections.abc import Iterable, Iterator

from gcpredict.batching import batched
from gcpredict.screening.layout import Layout
from gcpredict.tables.table import Record, characters_in

_RECORDS_AT_ONCE = 4096
_CELLS_AT_ONCE = 200_000
_CHARACTERS_AT_ONCE = 4_000_000
_LAST_CHUNKS = 2
_PIECES_OF_LAST_CHUNKS = 4


def chunks_of(records: Iterable[Record], layout: Layout) -> Iterator[list[Record]]:
    """Enough records for the arrays to pay off, and few enough to bound their rows' memory."""
    states = layout.options.states_per_record
    cells = (len(layout.header) + len(layout.options.fields)) * states
    return batched(
        records,
        min(_RECORDS_AT_ONCE, _CELLS_AT_ONCE // cells),
        _CHARACTERS_AT_ONCE // states,
        lambda record: characters_in(record.cells),
    )


def ending_small(chunks: Iterable[list[Record]]) -> Iterator[list[Record]]:
    """The last chunks are cut up, so that workers stay busy to the end."""
    last: deque[list[Record]] = deque()
    for records in chunks:
        last.append(records)
        if len(last) > _LAST_CHUNKS:
            yield last.popleft()
    for records in last:
        size = -(-len(records) // _PIECES_OF_LAST_CHUNKS)
        yield from (records[start : start + size] for start in range(0, len(records), size))
