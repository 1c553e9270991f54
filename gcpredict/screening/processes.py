"""Workers on this machine."""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from gcpredict.screening.task import Part, Task
from gcpredict.screening.workers import WorkerLostError
from gcpredict.tables.table import Record

_task: Task  # in a worker process


@contextmanager
def local_workers(task: Task, count: int) -> Iterator["_Processes"]:
    with TemporaryDirectory(prefix="gcpredict-") as folder:
        workers = _Processes(task, count, Path(folder) / "task.pickle")
        try:
            yield workers
        finally:
            workers.close()


class _Processes:
    def __init__(self, task: Task, count: int, task_file: Path) -> None:
        self._task, self._count, self._task_file = task, count, task_file
        self._pool = self._new_pool()

    def capacity(self) -> int:
        return self._count

    def submit(self, records: list[Record]) -> Future[Part]:
        try:
            return self._pool.submit(_run, *zip(*records, strict=True))
        except BrokenProcessPool as error:
            failed: Future[Part] = Future()
            failed.set_exception(error)
            return failed

    def result(self, ticket: Future[Part]) -> Part:
        try:
            return ticket.result()
        except BrokenProcessPool as error:
            self.close()
            self._pool = self._new_pool()
            raise WorkerLostError from error

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _new_pool(self) -> ProcessPoolExecutor:
        if _is_safe_to_fork():  # which spares each worker the imports
            context = multiprocessing.get_context("fork")
            return ProcessPoolExecutor(self._count, context, _start, (self._task,))
        # Through a pipe, a task this large would make the workers start one after another.
        self._task_file.write_bytes(pickle.dumps(self._task.portable()))
        return ProcessPoolExecutor(
            self._count, multiprocessing.get_context("spawn"), _start_from, (self._task_file,)
        )


def _is_safe_to_fork() -> bool:
    """Another thread, even a C library's, may hold a lock that the child would wait on for ever."""
    return sys.platform == "linux" and len(list(Path("/proc/self/task").glob("*"))) == 1


def _start_from(task_file: Path) -> None:
    _start(pickle.loads(task_file.read_bytes()))


def _start(task: Task) -> None:
    global _task
    gc.freeze()  # what is inherited, such as a database connection, is not this process's to close
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _task = task


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(*fields: tuple[Any, ...]) -> Part:
    """The records come field by field, which pickles in half the time."""
    return _task.run([*map(Record, *fields)])
