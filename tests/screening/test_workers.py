"""Real worker processes, local and under Dask, are killed in mid-run."""

import gzip
import io
import multiprocessing
import os
import socket
import subprocess
import sys

import pandas as pd
import pytest

from gcpredict.errors import GCPredictError
from gcpredict.screening import cluster
from gcpredict.screening.files import screen_file
from gcpredict.screening.workers import WorkerLostError, parts_in_order
from gcpredict.tables.table import Record


def screened(source, **arguments):
    screen_file(source, output := io.BytesIO(), **arguments)
    return output.getvalue()


def test_a_killed_process_costs_no_rows(compounds):
    others, killed = set(multiprocessing.active_children()), []

    def kill_one(progress):
        if progress.records == 40:
            killed.append((set(multiprocessing.active_children()) - others).pop())
            killed[0].kill()

    assert screened(compounds, jobs=2, progress=kill_one) == screened(compounds)
    assert killed[0].exitcode < 0


def test_gzipped_output_is_the_same_to_the_byte_with_workers(compounds):
    alone, shared = (compounds.with_name(f"{name}.csv.gz") for name in ("alone", "shared"))
    screen_file(compounds, alone)
    screen_file(compounds, shared, jobs=2)
    assert shared.read_bytes() == alone.read_bytes()
    assert gzip.decompress(shared.read_bytes()) == screened(compounds)


class Fragile:
    """Workers that die of any sound record for which `is_fatal` holds."""

    def __init__(self, is_fatal):
        self.is_fatal = is_fatal

    def capacity(self):
        return 2

    def submit(self, records):
        return records

    def result(self, records):
        if any(map(self.is_fatal, records)):
            raise WorkerLostError
        return records


CHUNKS = [[Record(line, ["C"]) for line in range(start, start + 10)] for start in (0, 10, 20)]


def test_a_record_that_kills_every_worker_becomes_one_error_row():
    workers = Fragile(lambda record: record.line == 13 and not record.problem)
    records = [record for part in parts_in_order(workers, CHUNKS) for record in part]
    assert [record.line for record in records] == list(range(30))
    assert [record.line for record in records if record.problem] == [13]


def test_workers_that_always_die_end_the_run():
    with pytest.raises(GCPredictError, match="keep dying"):
        list(parts_in_order(Fragile(lambda _: True), CHUNKS))


@pytest.fixture
def dask_cluster(tmp_path):
    """A scheduler on loopback, and two worker processes that have no database."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", scheduler_port=0
    ) as scheduler:
        address = scheduler.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address]
        command += ["--no-nanny", "--no-dashboard", "--nthreads=1", "--host=127.0.0.1"]
        environment = os.environ | {"GCPREDICT_DATABASE_URL": "unusable"}
        workers = [subprocess.Popen(command, env=environment, cwd=tmp_path) for _ in range(2)]
        try:
            scheduler.wait_for_workers(2, timeout=120)
            yield address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_gives_identical_output_though_a_worker_is_killed(compounds, dask_cluster):
    address, workers = dask_cluster

    def kill_one(progress):
        if progress.records == 60:
            workers[0].kill()

    output = screened(compounds, scheduler=address, progress=kill_one)
    assert workers[0].wait(5) < 0
    assert output == screened(compounds)
    assert len(pd.read_csv(io.BytesIO(output))) == 240


def test_a_scheduler_that_does_not_answer_is_named(compounds, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(GCPredictError, match="No Dask scheduler answers"):
            screened(compounds, scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
