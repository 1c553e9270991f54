"""Workers on a Dask cluster."""

import pickle
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from gcpredict.errors import GCPredictError, quoted
from gcpredict.extras import require
from gcpredict.screening.task import Part, Task
from gcpredict.screening.workers import WorkerLostError
from gcpredict.tables.table import Record

CONNECT_SECONDS = 10
WORKER_WAIT_SECONDS = 120
_POLL_SECONDS = 5


@contextmanager
def cluster_workers(task: Task, address: str) -> Iterator["_Cluster"]:
    distributed = require("distributed", extra="dask", purpose="A cluster")
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise _unavailable(f"No Dask scheduler answers at {quoted(address)}: {error}.") from error
    with client:
        yield _Cluster(distributed, client, task)


class _Cluster:
    def __init__(self, distributed: Any, client: Any, task: Task) -> None:
        self._client, self._killed = client, distributed.KilledWorker
        # As the result of a call, and not as scattered data, it is made again if it is lost.
        self._task = client.submit(pickle.loads, pickle.dumps(task.portable()), pure=False)

    def capacity(self) -> int:
        with _refusing_outage():
            return max(1, int(sum(self._client.nthreads().values())))

    def submit(self, records: list[Record]) -> Any:
        with _refusing_outage():
            # Packed, so that Dask does not search every cell for tasks of its own.
            return self._client.submit(_run, self._task, pickle.dumps(records), pure=False)

    def result(self, ticket: Any) -> Part:
        with _refusing_outage():
            while True:
                try:
                    part: Part = ticket.result(timeout=_POLL_SECONDS)
                except TimeoutError:
                    self._client.wait_for_workers(1, timeout=WORKER_WAIT_SECONDS)
                except self._killed as error:  # Dask has already tried it on other workers
                    raise WorkerLostError from error
                else:
                    return part


@contextmanager
def _refusing_outage() -> Iterator[None]:
    try:
        yield
    except GCPredictError:
        raise
    except TimeoutError as error:
        raise _unavailable(f"The cluster has had no worker for {WORKER_WAIT_SECONDS} s.") from error
    except (ImportError, AttributeError) as error:
        raise _unavailable(
            f"Install this release of gcpredict on every worker: {error}."
        ) from error
    except (OSError, CancelledError, RuntimeError) as error:
        raise _unavailable(f"The cluster has failed: {quoted(error, 200)}.") from error


def _unavailable(message: str) -> GCPredictError:
    return GCPredictError(message, "cluster_unavailable")


def _run(task: Task, packed_records: bytes) -> Part:
    task.check_versions()
    return task.run(pickle.loads(packed_records))
