"""A scratch database of each kind. PostgreSQL needs a server, which .ci/postgres starts."""

import os
import shutil
import uuid
from dataclasses import replace
from pathlib import Path

import pytest
import sqlalchemy as sa

from gcpredict import set_file
from gcpredict.chem.batch import read_batch
from gcpredict.db import shipped_sets
from gcpredict.db.location import parse_url
from gcpredict.db.opening import open_database
from gcpredict.model.counts import family_of

COMPOUNDS = [
    *("CCCCCCCC", "CC(C)CC(C)(C)C", "C1CCCCC1", "Cc1ccccc1", "CCCCO", "CCC(C)=O", "CCOC(C)=O"),
    *("CCCCOCCCC", "CCCCN", "CCCCCl", "CCO", "O", "NCCO", "CCCCC", "CCCCCC", "CCCCCCCCCC"),
]
UNANCHORED = ["CCCCCCN", "CCCCCCCN"]


def trimmed(full):
    """Only what these compounds need, which makes copying and publishing quick."""
    used = set(read_batch(COMPOUNDS + UNANCHORED).description.terms.names)
    families = set(map(family_of, used))

    def needed(terms):
        return {k: v for k, v in terms.items() if k in used or family_of(k) not in families}

    return replace(
        full,
        contributions=needed(full.contributions),
        phase_terms=needed(full.phase_terms),
        anchors={key: full.anchors[key] for key in COMPOUNDS if key in full.anchors},
        phase_shifts={key: full.phase_shifts[key] for key in COMPOUNDS if key in full.phase_shifts},
    )


class SqliteFiles:
    def __init__(self, tmp_path_factory):
        self._folders = tmp_path_factory

    def new(self, template=None):
        path = self._folders.mktemp("store") / "store.sqlite3"
        if template:
            shutil.copy(parse_url(template).database, path)
        return f"sqlite:///{path}"

    def set_reachable(self, url, is_reachable):
        here = Path(parse_url(url).database).parent
        away = here.with_suffix(".away")
        away.rename(here) if is_reachable else here.rename(away)

    def drop(self, url):
        pass


class PostgresServer:
    def __init__(self, url):
        self._url = parse_url(url)
        self._engine = sa.create_engine(self._url, isolation_level="AUTOCOMMIT")

    def new(self, template=None):
        name = f"test_{uuid.uuid4().hex}"
        origin = parse_url(template).database if template else "template0"
        self._run(f"CREATE DATABASE {name} TEMPLATE {origin}")
        return self._url.set(database=name).render_as_string(hide_password=False)

    def set_reachable(self, url, is_reachable):
        name = parse_url(url).database
        self._run(f"ALTER DATABASE {name} ALLOW_CONNECTIONS {is_reachable}")
        self._run(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname='{name}'")

    def drop(self, url):
        self._run(f"DROP DATABASE {parse_url(url).database} WITH (FORCE)")

    def _run(self, statement):
        with self._engine.connect() as connection:
            connection.exec_driver_sql(statement)


@pytest.fixture(scope="session", params=["sqlite", "postgresql"])
def backend(request, tmp_path_factory):
    if request.param == "sqlite":
        return SqliteFiles(tmp_path_factory)
    if not (url := os.environ.get("GCPREDICT_TEST_POSTGRES_URL")):
        pytest.skip("needs a PostgreSQL server: run the tests under .ci/postgres")
    return PostgresServer(url)


@pytest.fixture(scope="session")
def small_sets(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shipped")
    for path in shipped_sets.files().values():
        (folder / path.name).write_text(set_file.dumps(trimmed(set_file.read(path))))
    return folder


@pytest.fixture(scope="session")
def template(backend, small_sets):
    url = backend.new()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shipped_sets, "FOLDER", small_sets)
        open_database(url).close()
    yield url
    backend.drop(url)


@pytest.fixture
def url(backend, template, small_sets, monkeypatch):
    """The configured database for this test, as it is after first use."""
    url = backend.new(template)
    monkeypatch.setenv("GCPREDICT_DATABASE_URL", url)
    monkeypatch.setattr(shipped_sets, "FOLDER", small_sets)
    yield url
    backend.drop(url)


@pytest.fixture
def database(url):
    return open_database()


@pytest.fixture
def empty_url(backend, small_sets, monkeypatch):
    monkeypatch.setattr(shipped_sets, "FOLDER", small_sets)
    url = backend.new()
    yield url
    backend.drop(url)


@pytest.fixture
def amines(tmp_path):
    """Measured molar densities of 1-hexylamine, from the tables behind the published method."""
    path = tmp_path / "amines.csv"
    path.write_text(
        "name,smiles,T (K),P (MPa),density (mol/L),source\n"
        "hexylamine,CCCCCCN,303.15,0.1,7.487,thesis\n"
        "hexylamine,CCCCCCN,303.15,50,7.794,thesis\n"
        "hexylamine,CCCCCCN,303.15,100,8.02,thesis\n"
        "hexylamine,CCCCCCN,303.15,140,8.169,thesis\n"
        "hexylamine,CCCCCCN,323.15,0.1,7.316,thesis\n"
        "hexylamine,CCCCCCN,323.15,50,7.652,thesis\n"
        "hexylamine,CCCCCCN,323.15,100,7.894,thesis\n"
        "hexylamine,CCCCCCN,323.15,140,8.054,thesis\n"
        "hexylamine,CCCCCCN,343.15,0.1,7.142,thesis\n"
        "hexylamine,CCCCCCN,343.15,50,7.521,thesis\n"
        "hexylamine,CCCCCCN,343.15,100,7.781,thesis\n"
        "hexylamine,CCCCCCN,343.15,140,7.948,thesis\n"
    )
    return path
