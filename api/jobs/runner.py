"""A thread of each server process, which starts the next job and watches over it."""

import logging
import os
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from time import monotonic

from gcpredict.api.settings import Settings
from gcpredict.db import jobs
from gcpredict.db.database import Database
from gcpredict.db.jobs import Claim
from gcpredict.db.opening import open_database
from gcpredict.errors import DatabaseError

_log = logging.getLogger("gcpredict")
_POLL_SECONDS = 0.5
_OUTAGE_SECONDS = 3.0


class Runner:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="jobs", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """A job in progress goes back into the queue."""
        self._stopping.set()
        self._thread.join(10)

    def _run(self) -> None:
        pause = 0.0
        while not self._stopping.wait(pause):
            try:
                pause = 0.0 if self._take_one(open_database()) else _POLL_SECONDS
            except Exception as error:  # whatever went wrong, later jobs must still run
                if pause != _OUTAGE_SECONDS:
                    is_fault = not isinstance(error, DatabaseError)
                    _log.warning("Jobs are waiting. %s", error, exc_info=is_fault)
                pause = _OUTAGE_SECONDS

    def _take_one(self, database: Database) -> bool:
        jobs.delete_expired(database, self._settings.job_keep_seconds)
        claim = jobs.claim_next(database, self._settings.job_lease_seconds)
        if claim is None:
            return False
        with tempfile.TemporaryDirectory(
            prefix="gcpredict-job-", ignore_cleanup_errors=True
        ) as tmp:
            worker = [sys.executable, "-P", "-m", "gcpredict.api.jobs.worker"]
            arguments = [claim.digest, str(claim.attempt), tmp, self._settings.model_dump_json()]
            # The worker ends when its standard input closes, and so never outlives this process.
            with subprocess.Popen(
                worker + arguments, stdin=subprocess.PIPE, start_new_session=True
            ) as process:
                try:
                    _lower_priority(process.pid)
                    self._watch(database, claim, process)
                finally:
                    process.kill()
        with database.writing() as connection:
            # No effect on a job that has ended. An orderly stop does not count as an attempt.
            attempt = claim.attempt - self._stopping.is_set()
            jobs.update(connection, claim, status="queued", stage="Waiting", attempt=attempt)
        return True

    def _watch(self, database: Database, claim: Claim, process: subprocess.Popen[bytes]) -> None:
        limit = self._settings.job_timeout_seconds
        deadline = monotonic() + limit
        while process.poll() is None and not self._stopping.wait(_POLL_SECONDS):
            try:
                with database.writing() as connection:
                    if monotonic() > deadline:
                        message = f"The job ran past the limit of {limit:g} seconds."
                        jobs.end(connection, claim, error={"code": "too_large", "message": message})
                    if not jobs.update(connection, claim):
                        return
            except DatabaseError:
                continue  # the database may be back before the job needs it


def _lower_priority(pid: int) -> None:
    """Predictions go before jobs, where the system has priorities."""
    with suppress(AttributeError, OSError):
        os.setpriority(os.PRIO_PROCESS, pid, os.getpriority(os.PRIO_PROCESS, 0) + 5)
