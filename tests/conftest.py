import gc
import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from gcpredict.cli.main import cli

pytest_plugins = ["services", "stores"]  # in tests/fixtures

# Set before NumPy is imported. The test processes fill the cores, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The tests keep several sets in memory, which the collector would search again and again.
gc.set_threshold(100_000)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def scratch_database(tmp_path_factory):
    """Keep every test, and every process it starts, away from the user's own database."""
    url = f"sqlite:///{tmp_path_factory.mktemp('database') / 'gcpredict.sqlite3'}"
    os.environ["GCPREDICT_DATABASE_URL"] = url
    return url


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the public data sets in ../shared/data")
    return folder


@pytest.fixture
def run():
    """Run the command line in this process: run("predict", "CCO")."""

    def invoke(*arguments, input=None):
        return CliRunner().invoke(cli, list(map(str, arguments)), input, catch_exceptions=False)

    return invoke
