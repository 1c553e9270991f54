"""What each kind of job does. A result appears in the same transaction that ends the job."""

import gzip
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from time import monotonic
from typing import Any

import sqlalchemy as sa

from gcpredict.api.jobs.uploads import ScreenFields
from gcpredict.api.jobs.views import View
from gcpredict.api.settings import Settings
from gcpredict.batching import batched
from gcpredict.db import job_rows, jobs
from gcpredict.db.audit import change
from gcpredict.db.database import Database
from gcpredict.engine.results import NUMBER_FIELDS, TABLE_FIELDS
from gcpredict.errors import TableError
from gcpredict.screening.conditions import is_pure_salt
from gcpredict.screening.files import screen_file
from gcpredict.screening.run import Progress
from gcpredict.tables.table import characters_in
from gcpredict.upkeep import refitting

_REPORT_SECONDS = 0.4
_ROWS_AT_ONCE = 1000  # a short transaction, since SQLite's readers wait for each commit
_CHARACTERS_AT_ONCE = 4_000_000


class LostJobError(Exception):
    """The job was cancelled, or given to another runner."""


@dataclass
class Work:
    database: Database
    claim: jobs.Claim
    folder: Path
    settings: Settings
    reported: float = 0.0

    @contextmanager
    def holding(self, **values: Any) -> Iterator[sa.Connection]:
        """A write transaction, while the job is still this worker's."""
        with self.database.writing() as connection:
            if not jobs.update(connection, self.claim, **values):
                raise LostJobError
            yield connection

    def report(self, stage: str, finished: float) -> None:
        if monotonic() > self.reported + _REPORT_SECONDS:
            with self.holding(stage=stage, progress=finished):
                self.reported = monotonic()


def screen(work: Work, request: dict[str, Any]) -> None:
    fields, digest = ScreenFields.model_validate(request["fields"]), work.claim.digest
    source, results, output = (work.folder / n for n in ("input", "results.jsonl.gz", "output"))
    with work.database.reading() as connection, source.open("wb") as upload:
        upload.writelines(jobs.file_parts(connection, digest, "input"))

    def report(progress: Progress) -> None:
        work.report(f"Predicted {progress.records:,} records", 0.7 * progress.fraction)

    options = fields.options(work.settings, request.get("wording", ""))
    summary = screen_file(source, results, options, source_name=request["name"], progress=report)
    names = list(next(_rows(results), request.get("names", TABLE_FIELDS)))
    own = names[names.index("temperature_K") :]
    columns = job_rows.Columns(names, [name for name in own if name in NUMBER_FIELDS])
    row_bytes = _store_rows(work, results, columns, summary.rows_written)

    def reported() -> Iterator[dict[str, Any]]:
        for count, row in enumerate(_rows(results)):
            work.report("Writing the file", 0.85 + 0.14 * count / summary.rows_written)
            yield row

    with output.open("w+b") as file:
        View.of(request).write(file, names, reported())
        file.seek(0)
        with work.holding() as connection:
            jobs.store_file(connection, digest, "output", file)
            jobs.count_stored(connection, digest, row_bytes)
            jobs.end(
                connection, work.claim, {"screen": asdict(summary), "columns": asdict(columns)}
            )


def refit(work: Work, request: dict[str, Any]) -> None:
    done = refitting.run(work.database, refitting.RefitRequest(**request["refit"]), work.report)
    with change(work.database, request["actor"]) as current:
        if not jobs.end(current.connection, work.claim, {"refit": asdict(done.report)}):
            raise LostJobError
        done.store(current)


WORK = {"screen": screen, "refit": refit}


def _rows(results: Path) -> Iterator[dict[str, Any]]:
    with gzip.open(results) as lines:
        yield from map(json.loads, lines)


def _store_rows(work: Work, results: Path, columns: job_rows.Columns, total: int) -> int:
    """Nobody sees them until the job is done. Gives the bytes that they take, roughly."""
    with work.holding() as connection:
        job_rows.clear(connection, work.claim.digest)  # an earlier attempt's
    rows, size = enumerate(_rows(results)), 0
    for part in batched(
        rows, _ROWS_AT_ONCE, _CHARACTERS_AT_ONCE, lambda row: characters_in(row[1].values())
    ):
        size += len(json.dumps([list(row.values()) for _, row in part]))
        if size > (limit := work.settings.max_job_storage_bytes):
            raise TableError(f"The results are over the limit of {limit:,} bytes.", "too_large")
        progress = 0.7 + 0.15 * part[0][0] / total
        with work.holding(stage="Storing the rows", progress=progress) as connection:
            job_rows.add(connection, work.claim.digest, columns, part, is_salt=_is_salt)
    return size


def _is_salt(row: dict[str, Any]) -> bool:
    return row["status"] != "error" and is_pure_salt(row["canonical_smiles"])
