"""The process that runs one job. `runner` starts it."""

import os
import shutil
import sys
import threading
import traceback
from pathlib import Path

from gcpredict.api.errors import problem_of
from gcpredict.api.jobs.work import WORK, LostJobError, Work
from gcpredict.api.settings import Settings
from gcpredict.api.wording import wording_in
from gcpredict.db import jobs
from gcpredict.db.opening import open_database
from gcpredict.errors import DatabaseError, GCPredictError


def run(work: Work) -> None:
    """An outage leaves the job as it is, to be started again."""
    header = ""
    try:
        with work.database.reading() as connection:
            job = jobs.find(connection, work.claim.digest)
        header = job.request.get("wording", "")
        WORK[job.kind](work, job.request)
        return
    except (LostJobError, DatabaseError):
        return
    except GCPredictError as error:
        cause = error
    except Exception:
        traceback.print_exc()
        cause = GCPredictError("The job hit a fault; the log has the details.", "internal_error")
    with work.database.writing() as connection:
        jobs.end(connection, work.claim, error=problem_of(cause, wording_in(header)).model_dump())


def _end_with_parent(folder: Path) -> None:
    os.read(sys.stdin.fileno(), 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


def main(digest: str, attempt: str, folder: str, limits: str) -> None:
    threading.Thread(target=_end_with_parent, args=[Path(folder)], daemon=True).start()
    settings = Settings.model_validate_json(limits)
    try:
        run(Work(open_database(), jobs.Claim(digest, int(attempt)), Path(folder), settings))
    except DatabaseError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(*sys.argv[1:])
