import os
import re
import runpy
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
import pytest
from fastapi.testclient import TestClient

from gcpredict.api.app import create_app
from gcpredict.api.settings import Settings
from gcpredict.db import tokens
from gcpredict.db.audit import change

# The service is tested on the same scratch databases as the store.
_store = runpy.run_path(str(Path(__file__).parents[1] / "db" / "conftest.py"))
backend, small_sets, template, url, database, amines = (
    _store[name] for name in ("backend", "small_sets", "template", "url", "database", "amines")
)


@pytest.fixture
def service(url):
    """service(max_batch_rows=3) is a client of a service with those settings."""
    with ExitStack() as stack:

        def start(runs_jobs=False, **settings):
            client = TestClient(create_app(Settings(**settings)))
            return stack.enter_context(client) if runs_jobs else client

        yield start


@pytest.fixture
def api(service):
    return service()


@pytest.fixture
def token(database):
    with change(database, "ann") as current:
        return {"Authorization": f"Bearer {tokens.create(current, 'steward')}"}


def wait(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return found


@pytest.fixture
def wait_for():
    return wait


@contextmanager
def running_server(folder, *arguments, **environment):
    """`gcpredict serve` on a free port; gives its process, a client and its log."""
    log = folder / f"server-{time.monotonic_ns()}.log"
    command = [sys.executable, "-m", "gcpredict", "serve", "--port", "0", *arguments]
    with log.open("w") as file:
        process = subprocess.Popen(command, stderr=file, env=os.environ | environment)
    try:
        address = wait(lambda: re.search(r"http://127\.0\.0\.1:\d+", log.read_text()))[0]
        wait(lambda: "startup complete" in log.read_text())
        with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
            yield process, client, log
    finally:
        process.terminate()
        process.wait()


@pytest.fixture
def serve(url, tmp_path):
    """serve(*arguments, **environment) starts a `running_server` on this test's database."""
    with ExitStack() as stack:

        def start(*arguments, **environment):
            return stack.enter_context(running_server(tmp_path, *arguments, **environment))

        yield start
