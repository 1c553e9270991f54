"""The queue of jobs, and their files.

A job is queued, running, done, failed or cancelled. A runner holds it by a lease that it keeps
renewing; when a killed runner's lease lapses, another starts the job afresh. Every write of a
runner names its attempt, so one that was given up for dead can change nothing.
"""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from time import time
from typing import IO, Any, NamedTuple

import sqlalchemy as sa

from gcpredict.db.database import Database
from gcpredict.db.errors import NotFoundError
from gcpredict.db.schema import job_files, job_rows, jobs
from gcpredict.db.tokens import digest_of
from gcpredict.errors import GCPredictError

MAX_ATTEMPTS = 3
ACTIVE = ("queued", "running")
_PART_BYTES = 2**20
_QUEUE_LOCK = 0x6A6F6273  # "jobs"


@dataclass(frozen=True)
class Job:
    """A row of `jobs`. Times are seconds since 1970."""

    digest: str
    kind: str
    status: str
    request: dict[str, Any]
    stage: str
    progress: float
    result: dict[str, Any] | None
    error: dict[str, Any] | None
    attempt: int
    stored_bytes: int
    created_s: float
    touched_s: float


class Claim(NamedTuple):
    digest: str
    attempt: int


class Capacity(NamedTuple):
    active_jobs: int
    stored_bytes: int


def submit(
    database: Database,
    kind: str,
    request: dict[str, Any],
    capacity: Capacity,
    upload: IO[bytes] | None = None,
) -> str:
    """The job's id, of which only a digest is stored."""
    job_id = secrets.token_hex(24)
    with database.writing() as connection:
        if not database.file:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_QUEUE_LOCK)))
        require_room(connection, capacity)
        connection.execute(
            jobs.insert().values(
                digest=digest_of(job_id),
                kind=kind,
                status="queued",
                request=request,
                stage="Waiting",
                progress=0.0,
                attempt=0,
                stored_bytes=0,
                created_s=time(),
                touched_s=time(),
            )
        )
        if upload is not None:
            store_file(connection, digest_of(job_id), "input", upload)
    return job_id


def require_room(connection: sa.Connection, capacity: Capacity) -> None:
    active = connection.scalars(sa.select(sa.func.count()).where(jobs.c.status.in_(ACTIVE))).one()
    stored = connection.scalar(sa.select(sa.func.sum(jobs.c.stored_bytes))) or 0
    if active >= capacity.active_jobs:
        raise GCPredictError(
            f"The queue is at its limit of {capacity.active_jobs} jobs: try again later.", "busy"
        )
    if stored >= capacity.stored_bytes:
        raise GCPredictError(
            "The space for jobs' files is full: delete finished jobs, or try again later.", "busy"
        )


def find(connection: sa.Connection, digest: str) -> Job:
    row = connection.execute(jobs.select().where(jobs.c.digest == digest)).first()
    if row is None:
        raise NotFoundError("There is no such job; it may have expired.")
    return Job(*row)


def claim_next(database: Database, lease_s: float) -> Claim | None:
    """Takes the oldest job that is queued or whose runner has died."""
    is_lapsed = (jobs.c.status == "running") & (jobs.c.touched_s < time() - lease_s)
    is_free = (jobs.c.status == "queued") | is_lapsed
    with database.reading() as connection:
        query = sa.select(jobs.c.digest, jobs.c.attempt).where(is_free).order_by(jobs.c.created_s)
        oldest = connection.execute(query.limit(1)).first()
    if oldest is None:
        return None
    claim = Claim(oldest.digest, oldest.attempt + 1)
    with database.writing() as connection:
        taken = jobs.update().where(
            jobs.c.digest == claim.digest, jobs.c.attempt == oldest.attempt, is_free
        )
        started = {"status": "running", "stage": "Starting", "progress": 0.0, "touched_s": time()}
        if not connection.execute(taken.values(attempt=claim.attempt, **started)).rowcount:
            return None
        if claim.attempt > MAX_ATTEMPTS:
            message = f"The job was interrupted {MAX_ATTEMPTS} times: submit it again."
            end(connection, claim, error={"code": "interrupted", "message": message})
            return None
    return claim


def update(connection: sa.Connection, claim: Claim, **values: Any) -> bool:
    """Renews the lease too. False if the job was cancelled, deleted or taken over."""
    held = jobs.update().where(
        jobs.c.digest == claim.digest, jobs.c.attempt == claim.attempt, jobs.c.status == "running"
    )
    return bool(connection.execute(held.values(touched_s=time(), **values)).rowcount)


def end(
    connection: sa.Connection,
    claim: Claim,
    result: dict[str, Any] | None = None,
    error: dict[str, Any] | None = None,
) -> bool:
    outcome = {"status": "failed", "stage": "Failed", "error": error}
    if error is None:
        outcome = {"status": "done", "stage": "Done", "result": result}
    is_held = update(connection, claim, progress=1.0, **outcome)
    if is_held and error is None:
        _drop_input(connection, claim.digest)
    elif is_held:
        _drop_all(connection, claim.digest)
    return is_held


def cancel(connection: sa.Connection, digest: str) -> None:
    """A job that has ended stays as it is."""
    active = jobs.update().where(jobs.c.digest == digest, jobs.c.status.in_(ACTIVE))
    cancelled = active.values(status="cancelled", stage="Cancelled", touched_s=time())
    if connection.execute(cancelled).rowcount:
        _drop_all(connection, digest)


def delete(connection: sa.Connection, digest: str) -> None:
    connection.execute(jobs.delete().where(jobs.c.digest == digest))


def delete_expired(database: Database, keep_s: float) -> None:
    is_expired = jobs.c.status.not_in(ACTIVE) & (jobs.c.touched_s < time() - keep_s)
    with database.reading() as connection:
        if connection.scalar(sa.select(jobs.c.digest).where(is_expired).limit(1)) is None:
            return
    with database.writing() as connection:
        connection.execute(jobs.delete().where(is_expired))


def store_file(connection: sa.Connection, digest: str, name: str, file: IO[bytes]) -> None:
    for part, content in enumerate(iter(partial(file.read, _PART_BYTES), b"")):
        row = {"job": digest, "name": name, "part": part, "content": content}
        connection.execute(job_files.insert().values(row))
    count_stored(connection, digest, file.tell())


def count_stored(connection: sa.Connection, digest: str, added_bytes: int) -> None:
    counted = jobs.update().where(jobs.c.digest == digest)
    connection.execute(counted.values(stored_bytes=jobs.c.stored_bytes + added_bytes))


def file_parts(connection: sa.Connection, digest: str, name: str) -> Iterator[bytes]:
    files = job_files.c
    query = sa.select(files.content).where(files.job == digest, files.name == name)
    yield from connection.scalars(query.order_by(files.part).execution_options(yield_per=4))


def _drop_input(connection: sa.Connection, digest: str) -> None:
    is_input = job_files.c.job == digest, job_files.c.name == "input"
    size = sa.select(sa.func.sum(sa.func.length(job_files.c.content))).where(*is_input)
    count_stored(connection, digest, -(connection.scalar(size) or 0))
    connection.execute(job_files.delete().where(*is_input))


def _drop_all(connection: sa.Connection, digest: str) -> None:
    for table in (job_files, job_rows):
        connection.execute(table.delete().where(table.c.job == digest))
    connection.execute(jobs.update().where(jobs.c.digest == digest).values(stored_bytes=0))
