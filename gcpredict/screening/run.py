"""One screen of an open table: its chunks out to be predicted, and their rows written."""

import hashlib
import json
import shutil
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, NamedTuple

from gcpredict.db.loading import load_parameter_set
from gcpredict.errors import TableError
from gcpredict.presentation.selection import Column
from gcpredict.screening.answers import Tally
from gcpredict.screening.chunks import chunks_of, ending_small
from gcpredict.screening.cluster import cluster_workers
from gcpredict.screening.journal import Journal, open_journal
from gcpredict.screening.layout import layout_of
from gcpredict.screening.options import ScreenOptions
from gcpredict.screening.processes import local_workers
from gcpredict.screening.ranking import ranked
from gcpredict.screening.task import Part, Task
from gcpredict.screening.workbook_columns import key_columns_first, number_formats, number_types
from gcpredict.screening.workers import Workers, parts_in_order
from gcpredict.sets.parameter_set import TABLES
from gcpredict.tables.formats.text_output import ROW_ARRAYS, TEXT_FORMATS, Encoder
from gcpredict.tables.layouts.unread.accounting import UnreadColumn
from gcpredict.tables.table import Cell, Record, Table
from gcpredict.tables.writing import OutputFormat, write_table

_CHUNKS_WORTH_WORKERS = 2
_ROWS_BETWEEN_REPORTS = 2048


class Progress(NamedTuple):
    """`fraction` is the share of the input that is done, from 0 to 1."""

    records: int
    fraction: float


@dataclass(frozen=True)
class Summary:
    """What a run did. `dataclasses.asdict` makes it ready for JSON."""

    records: int
    rows: int  # records times states, before any filter
    rows_written: int
    statuses: dict[str, int]  # rows that are ok, warning and error
    warnings: dict[str, int]  # rows by flag, commonest first
    errors: dict[str, int]  # rows by cause, commonest first
    parameter_set: str
    notes: list[str]  # how the file was read
    resumed_records: int
    unknown_melting_rows: int = 0  # salts that `liquid_only` left out for want of a melting point
    unread_columns: list[UnreadColumn] = field(default_factory=list)


class Run:
    def __init__(
        self,
        table: Table,
        options: ScreenOptions,
        format: OutputFormat,
        progress: Callable[[Progress], None],
        jobs: int,
        scheduler: str | None,
    ) -> None:
        self._table, self._options, self._format = table, options, format
        self._progress, self._jobs, self._scheduler = progress, jobs, scheduler
        layout = layout_of(table, options)
        is_reordered = format.name == "xlsx" and not options.columns
        self._columns = key_columns_first(layout.columns) if is_reordered else layout.columns
        self._header = tuple(column.name for column in self._columns)
        # Until they are sorted, rows end with the value to sort by, which may not be shown.
        ranking = [Column(name, name)] if (name := options.sorted_field) else []
        self._layout = replace(layout, columns=(*self._columns, *ranking))
        self._is_direct = format.name in TEXT_FORMATS and options.sort_by is None

    def to_file(self, output: Path, digest: str, resume: bool) -> Summary:
        with open_journal(output) as journal:
            saved = journal.earlier_run() if resume else None
            task = self._task(saved["run"]["set"] if saved else None)
            if saved:
                journal.resume(self._identity(task, digest), saved)
            else:
                journal.start(self._identity(task, digest), task.encoder.opening())
            resumed = journal.tally.records
            try:
                self._predict(task, journal.append, journal.tally)
                self._finish(journal, output)
            except TableError:
                journal.discard()  # the same input would fail in the same place
                raise
            return self._summary(task, journal.tally, resumed)

    def to_stream(self, output: IO[bytes]) -> Summary:
        if not self._is_direct:
            with TemporaryDirectory(prefix="gcpredict-") as folder:
                summary = self.to_file(Path(folder) / "output", "", resume=False)
                with (Path(folder) / "output").open("rb") as finished:
                    shutil.copyfileobj(finished, output)
        else:
            task, tally = self._task(None), Tally()
            opening = task.encoder.opening()

            def write(part: Part) -> None:
                # The header waits for the first rows, so that a refused run prints nothing.
                output.write(part.content if tally.records else opening + part.content)
                tally.add(part.tally)

            self._predict(task, write, tally)
            output.write(b"" if tally.records else opening)
            summary = self._summary(task, tally, 0)
        output.flush()
        return summary

    def _task(self, earlier_label: str | None) -> Task:
        """A resumed run keeps its version of the set, though a newer one may be out."""
        asked = self._options.parameter_set
        if earlier_label and asked in (None, earlier_label.partition("@")[0]):
            asked = earlier_label
        if self._is_direct:
            encoder = Encoder(self._format.name, self._header, self._format.is_gzipped)
        else:
            encoder = Encoder(ROW_ARRAYS, self._header)
        return Task(self._layout, load_parameter_set(asked), encoder)

    def _identity(self, task: Task, digest: str) -> dict[str, str]:
        label = task.parameter_set.label
        # A draft can be edited under one label.
        tables = [getattr(task.parameter_set, name) for name in TABLES] * label.endswith("@draft")
        options = replace(self._options, parameter_set=None, max_rows=None, max_unpacked_bytes=None)
        return {
            "input": digest,
            "options": _digest((options, self._format, self._header)),
            "set": label,
            "contributions": _digest([sorted(table.items()) for table in tables]),
            "software": _digest(task.versions),
        }

    def _predict(self, task: Task, write: Callable[[Part], None], tally: Tally) -> None:
        """`write` keeps `tally` up to date."""
        fractions: dict[int, float] = {}  # by records; the reading runs ahead of the workers

        def chunks(count: int) -> Iterator[list[Record]]:
            for chunk in chunks_of(islice(self._table.records, count, None), self._layout):
                count += len(chunk)
                fractions[count] = min(self._table.fraction_read(), 1.0)
                yield chunk

        fraction = 0.0
        self._progress(Progress(tally.records, fraction))
        with closing(self._parts(task, chunks(tally.records))) as parts:
            for part in parts:
                write(part)
                fraction = fractions.pop(tally.records, fraction)
                self._progress(Progress(tally.records, fraction))

    def _parts(self, task: Task, chunks: Iterator[list[Record]]) -> Generator[Part, None, None]:
        first = list(islice(chunks, _CHUNKS_WORTH_WORKERS if self._jobs > 1 else 0))
        chunks = chain(first, chunks)
        pool: AbstractContextManager[Workers]
        if self._scheduler is not None:
            pool = cluster_workers(task, self._scheduler)
        elif len(first) == _CHUNKS_WORTH_WORKERS:
            pool = local_workers(task, self._jobs)
        else:
            yield from map(task.run, chunks)
            return
        if not task.encoder.is_gzipped:  # whose bytes would show where the chunks end
            chunks = ending_small(chunks)
        with pool as workers:
            yield from parts_in_order(workers, chunks)

    def _finish(self, journal: Journal, output: Path) -> None:
        options, columns = self._options, self._columns

        def reported(lines: Iterable[bytes]) -> Iterator[bytes]:
            for count, line in enumerate(lines):
                if count % _ROWS_BETWEEN_REPORTS == 0:
                    self._progress(Progress(journal.tally.records, 1.0))
                yield line

        def convert(waiting: IO[bytes], file: IO[bytes]) -> None:
            lines = reported(waiting)
            if options.sort_by is not None:
                lines = reported(ranked(lines, len(columns), options.descending, options.top))
            rows: Iterator[list[Cell]] = (json.loads(line)[: len(columns)] for line in lines)
            declared = self._table.types
            types = {p: declared[c.place] for p, c in enumerate(columns) if c.place in declared}
            types |= number_types(columns)
            write_table(file, self._format, self._header, rows, types, number_formats(columns))

        journal.finish(output, None if self._is_direct else convert)

    def _summary(self, task: Task, tally: Tally, resumed: int) -> Summary:
        return Summary(
            records=tally.records,
            rows=tally.statuses.total(),
            rows_written=min(tally.kept, self._options.top or tally.kept),
            statuses={status: tally.statuses[status] for status in ("ok", "warning", "error")},
            warnings=dict(tally.warnings.most_common()),
            errors=dict(tally.errors.most_common()),
            parameter_set=task.parameter_set.label,
            notes=[*map(self._layout.wording.say, [*self._table.notes, *self._layout.describe()])],
            resumed_records=resumed,
            unknown_melting_rows=tally.unknown_melting,
            unread_columns=list(self._layout.unread.columns),
        )


def _digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()
