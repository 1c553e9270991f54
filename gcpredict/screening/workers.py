"""Runs chunks on workers and gives their parts back in order. A lost worker costs no rows."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any, Protocol

from gcpredict.errors import GCPredictError
from gcpredict.screening.task import Part
from gcpredict.sentences import Advice, joined
from gcpredict.tables.table import Record

_FATAL_RECORD = "The worker process died each time it was given this record."


class WorkerLostError(Exception):
    """The process that had a chunk ended without an answer."""


class Workers(Protocol):
    def capacity(self) -> int:
        """How many chunks can run at once."""

    def submit(self, records: list[Record]) -> Any:
        """Start on a chunk, and return a ticket for its result."""

    def result(self, ticket: Any) -> Part:
        """Wait for a chunk. Raises `WorkerLostError`, after which new chunks can be submitted."""


def parts_in_order(workers: Workers, chunks: Iterable[list[Record]]) -> Iterator[Part]:
    """Only a few chunks are under way at a time, which bounds the memory."""
    chunks = iter(chunks)
    under_way: deque[tuple[list[Record], Any]] = deque()
    while True:
        while len(under_way) < 2 * workers.capacity() and (records := next(chunks, None)):
            under_way.append((records, workers.submit(records)))
        if not under_way:
            return
        records, ticket = under_way.popleft()
        try:
            part = workers.result(ticket)
        except WorkerLostError:
            yield from _alone(workers, records)
            under_way = deque((records, workers.submit(records)) for records, _ in under_way)
        else:
            yield part


def _alone(workers: Workers, records: list[Record]) -> Iterator[Part]:
    """Try a chunk again by itself. If that too kills its worker, halve it to find the record."""
    for _ in range(2 if len(records) == 1 else 1):
        try:
            part = workers.result(workers.submit(records))
        except WorkerLostError:
            continue
        yield part
        return
    if len(records) > 1:
        half = len(records) // 2
        yield from _alone(workers, records[:half])
        yield from _alone(workers, records[half:])
        return
    # Without the record a worker must survive; otherwise the record is not to blame.
    harmless = [records[0]._replace(problem=_FATAL_RECORD)]
    try:
        part = workers.result(workers.submit(harmless))
    except WorkerLostError:
        raise GCPredictError(
            joined(
                "The worker processes keep dying: free some memory.",
                Advice("Or set {jobs:option} to 1."),
            ),
            "workers_lost",
        ) from None
    yield part
