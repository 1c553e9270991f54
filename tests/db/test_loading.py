import os
import subprocess
import sys
from collections import OrderedDict

import pytest

import gcpredict
from gcpredict.db import drafts, loading, sets
from gcpredict.db.audit import change
from gcpredict.db.loading import load_parameter_set
from gcpredict.db.location import parse_url, shown
from gcpredict.db.opening import open_database
from gcpredict.errors import DatabaseError, ParameterSetError
from gcpredict.upkeep import publishing


@pytest.fixture(autouse=True)
def never_fresh(monkeypatch):
    monkeypatch.setattr(loading, "FRESH_SECONDS", 0)
    monkeypatch.setattr(loading, "_RETRY_SECONDS", 0)


@pytest.mark.storage
def test_a_version_is_always_the_same_object(database):
    first = load_parameter_set()
    with change(database, "ann") as current:
        drafts.copy(current, "published", "lab")
    assert first is load_parameter_set() is load_parameter_set("general")
    assert first is load_parameter_set(first.label)


def test_a_changed_url_is_noticed(database, empty_url, monkeypatch):
    with change(database, "ann") as current:
        sets.choose_default(current, "published")
    assert load_parameter_set().name == "published"
    monkeypatch.setenv("GCPREDICT_DATABASE_URL", empty_url)
    assert load_parameter_set().name == "general"


@pytest.mark.parametrize("name", ["", "nope", "general@0", "general@99", "general@", "a\0", 1])
def test_an_unknown_set_is_refused(name):
    with pytest.raises(ParameterSetError):
        load_parameter_set(name)


@pytest.mark.storage
def test_an_outage_is_ridden_out_and_heals(backend, url):
    known = load_parameter_set()
    backend.set_reachable(url, False)
    assert load_parameter_set() is known
    with pytest.raises(DatabaseError):
        load_parameter_set("published")
    backend.set_reachable(url, True)
    assert load_parameter_set("published").name == "published"


def publish_copy(database):
    with change(database, "ann") as current:
        drafts.copy(current, "published", "lab")
    publishing.publish(database, "ann", "lab", None)


def test_a_set_in_memory_answers_to_all_its_names_in_an_outage(backend, url):
    known = load_parameter_set()
    backend.set_reachable(url, False)
    assert load_parameter_set(known.label) is load_parameter_set("general") is known


def test_an_older_version_does_not_pass_for_the_newest_in_an_outage(backend, url, database):
    publish_copy(database)
    first = load_parameter_set("lab")
    publish_copy(database)
    load_parameter_set("lab@1")
    backend.set_reachable(url, False)
    assert load_parameter_set("lab@1") is first
    with pytest.raises(DatabaseError):
        load_parameter_set("lab")


def test_an_outage_does_not_bring_back_a_discarded_draft(backend, url, database):
    with change(database, "ann") as current:
        drafts.copy(current, "published", "lab")
    load_parameter_set("lab@draft")
    with change(database, "ann") as current:
        drafts.discard(current, "lab", None)
    with pytest.raises(ParameterSetError):
        load_parameter_set("lab@draft")
    backend.set_reachable(url, False)
    with pytest.raises(DatabaseError):
        load_parameter_set("lab@draft")


def test_other_sets_do_not_push_the_default_out_of_memory(backend, url, database, monkeypatch):
    monkeypatch.setattr(loading, "_KEPT", 2)
    monkeypatch.setattr(loading, "_loaded", OrderedDict())
    publish_copy(database)
    default, _, last = map(load_parameter_set, (None, "published", "lab"))
    backend.set_reachable(url, False)
    assert (load_parameter_set(), load_parameter_set("lab")) == (default, last)
    with pytest.raises(DatabaseError):
        load_parameter_set("published")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.storage
def test_a_forked_child_leaves_its_parents_connection_alone(database):
    load_parameter_set()
    if (child := os.fork()) == 0:
        try:
            os._exit(int(load_parameter_set("published").name != "published"))
        finally:
            os._exit(1)
    assert os.waitpid(child, 0)[1] == 0
    assert loading.load_current("published").name == "published"


def test_a_home_that_cannot_be_written_still_gets_an_answer(monkeypatch, tmp_path):
    (tmp_path / "file").touch()  # even root cannot make a folder inside a file
    monkeypatch.delenv("GCPREDICT_DATABASE_URL")
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "file" / "data")
    assert gcpredict.density("CCO", 293.15) == pytest.approx(789.3, rel=3e-3)
    assert load_parameter_set() is load_parameter_set("general")
    with pytest.raises(DatabaseError, match="GCPREDICT_DATABASE_URL"):
        open_database()


@pytest.mark.parametrize("url", ["secret", "mysql://a:secret@localhost/b", "sqlite://"])
def test_a_configured_database_is_never_silently_replaced(monkeypatch, url):
    monkeypatch.setenv("GCPREDICT_DATABASE_URL", url)
    with pytest.raises(DatabaseError, match="postgresql://") as refusal:
        load_parameter_set()
    assert "secret" not in str(refusal.value)


def test_passwords_are_not_shown():
    url = parse_url("postgres://ann:secret@localhost/lab?password=secret")
    assert shown(url) == "postgresql://ann:***@localhost/lab"


@pytest.mark.parametrize(
    "rest",
    [
        *(f"ann:se@cret{mark}@localhost/lab" for mark in ("", "/x", "?x", ":1", "@x", "?x=y")),
        "ann:se@cret@localhost/lab?sslmode=require",
        "ann@localhost:5432/lab?password=se@cret",
    ],
)
def test_a_password_with_a_bare_at_sign_is_refused_unseen(rest):
    with pytest.raises(DatabaseError, match="%40") as refusal:
        parse_url(f"postgresql://{rest}")
    assert "cret" not in str(refusal.value)


@pytest.mark.parametrize(
    ("rest", "password"),
    [
        ("ann:se%40cret@localhost/lab", "se@cret"),
        ("ann@site:se/c:r?et@localhost/lab", "se/c:r?et"),
        ("ann:secret@localhost/lab?sslcert=/home/ann@site/cert", "secret"),
    ],
)
def test_other_at_signs_are_read(rest, password):
    url = parse_url(f"postgresql://{rest}")
    assert (url.password, url.host, url.database) == (password, "localhost", "lab")


@pytest.mark.storage
def test_processes_can_start_at_once_and_later_ones_import_nothing_slow(empty_url, small_sets):
    script = (
        "import sys, pathlib, gcpredict.db.shipped_sets as shipped\n"
        f"shipped.FOLDER = pathlib.Path({str(small_sets)!r})\n"
        "import gcpredict.cli.predict, gcpredict\n"
        "print('ready', flush=True); input()\n"
        "print(gcpredict.predict('CCO').status)\n"
        "print(*{'alembic', 'pydantic', 'pandas', 'scipy'} & set(sys.modules))"
    )

    def run(count):
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        environment = os.environ | {"GCPREDICT_DATABASE_URL": empty_url}
        command = [sys.executable, "-c", script]
        started = [subprocess.Popen(command, env=environment, **options) for _ in range(count)]
        for process in started:
            process.stdout.readline()
        for process in started:
            print(file=process.stdin, flush=True)
        return [process.communicate()[0].split() for process in started]

    assert [output[0] for output in run(3)] == ["ok"] * 3
    assert run(1) == [["ok"]]
