"""Workers on this machine."""

import gc
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from gcpredict.screening.task import Part, Task
from gcpredict.screening.workers import WorkerLostError
from gcpredict.tables.table import Record

_task: Task  # in a worker process


@contextmanager
def local_workers(task: Task, count: int) -> Iterator["_Processes"]:
    with TemporaryDirectory(prefix="gcpredict-") as folder:
        # Through a pipe, a task this large would make the workers start one after another.
        task_file = Path(folder) / "task.pickle"
        task_file.write_bytes(pickle.dumps(task.portable()))
        workers = _Processes(task_file, count)
        try:
            yield workers
        finally:
            workers.close()


class _Processes:
    def __init__(self, task_file: Path, count: int) -> None:
        self._task_file, self._count = task_file, count
        self._pool = self._new_pool()

    def capacity(self) -> int:
        return self._count

    def submit(self, records: list[Record]) -> Future[Part]:
        try:
            return self._pool.submit(_run, records)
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
        # A forked child of a program with threads can inherit a held lock.
        context = multiprocessing.get_context("spawn")
        return ProcessPoolExecutor(self._count, context, _start, (self._task_file,))


def _start(task_file: Path) -> None:
    global _task
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _task = pickle.loads(task_file.read_bytes())
    gc.freeze()  # which spares a search of all this when the process ends


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(records: list[Record]) -> Part:
    return _task.run(records)
