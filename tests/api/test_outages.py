"""Every route that predicts goes on with a set in memory, whatever the database does."""

import sqlite3
import threading
from contextlib import closing

import pytest

from gcpredict.db import loading
from gcpredict.errors import DatabaseError

QUESTIONS = {
    "predict": {"smiles": "CCO"},
    "grid": {"smiles": "CCO", "temperature_K": [300]},
    "screen": {"rows": [{"smiles": "CCO"}]},
    "groups": {"smiles": "CCO"},
}


@pytest.fixture
def label(api, monkeypatch):
    """Of the default, which is in memory and has been asked for by no other name."""
    monkeypatch.setattr(loading, "FRESH_SECONDS", 0)
    monkeypatch.setattr(loading, "_RETRY_SECONDS", 0)
    return api.post("/v1/predict", json=QUESTIONS["predict"]).json()["parameter_set"]


def assert_answers(api, label, names):
    for name in names:
        for route, question in QUESTIONS.items():
            answer = api.post(f"/v1/{route}", json=question | {"parameter_set": name}).json()
            assert answer.get("rows", [answer])[0]["parameter_set"] == label


@pytest.mark.storage
def test_the_database_is_out(api, label, backend, url):
    backend.set_reachable(url, False)
    assert_answers(api, label, [label, "general", None])
    other = QUESTIONS["grid"] | {"parameter_set": "published"}
    assert api.post("/v1/grid", json=other).status_code == 503


def test_the_file_is_locked(api, label, database, monkeypatch):
    if not database.file:
        pytest.skip("PostgreSQL's readers do not wait for writers")
    monkeypatch.setattr("gcpredict.db.database._BRIEF_MILLISECONDS", 1)
    with closing(sqlite3.connect(database.file, check_same_thread=False)) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        release = threading.Timer(30, writer.rollback)  # for whoever does wait
        release.start()
        assert_answers(api, label, [label, "general", None])
        assert loading.load_parameter_set(label).label == label
        assert api.get("/health").json()["status"] == "degraded"
        release.cancel()
    assert api.get("/health").json()["status"] == "ok"


def test_the_database_says_nothing(api, label, monkeypatch):
    monkeypatch.setattr("gcpredict.api.predictor._PATIENCE_SECONDS", 0.01)
    is_back = threading.Event()

    def hang(name):
        is_back.wait(30)
        raise DatabaseError("The connection timed out.")

    monkeypatch.setattr(loading, "load_parameter_set", hang)
    try:
        assert_answers(api, label, [label])
    finally:
        is_back.set()
