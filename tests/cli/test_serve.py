from unittest.mock import Mock

import pytest


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr("uvicorn.run", started := Mock())
    return started


def test_only_this_machine_is_served_by_default(run, server):
    assert run("serve").exit_code == 0
    assert server.call_args.kwargs["host"] == "127.0.0.1"


@pytest.mark.parametrize(("given", "used"), [("/a/b", "/a/b"), ("a/", "/a"), ("/", "")])
def test_a_root_path_is_taken_with_or_without_slashes(run, server, given, used):
    run("serve", "--root-path", given)
    assert server.call_args.kwargs["root_path"] == used


@pytest.mark.parametrize("given", ["http://localhost/a", "/dichte/ü", "/a/..", "/a'b", "/a?b"])
def test_a_root_path_that_is_no_plain_path_is_refused(run, server, given):
    result = run("serve", "--root-path", given)
    assert (result.exit_code, server.called) == (2, False)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("GCPREDICT_MAX_FILE_ROWS", "many", "GCPREDICT_MAX_FILE_ROWS: "),
        ("GCPREDICT_DATABASE_URL", "nonsense", "database URL"),
    ],
)
def test_a_faulty_setting_stops_the_start(run, server, monkeypatch, name, value, message):
    monkeypatch.setenv(name, value)
    result = run("serve")
    assert (result.exit_code, server.called) == (1, False)
    assert message in result.stderr
