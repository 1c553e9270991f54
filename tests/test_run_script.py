"""scripts/run.py, with the programs that it starts replaced by a record of them."""

import importlib.util
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture
def script(tmp_path):
    path = Path(__file__).parents[1] / "scripts" / "run.py"
    spec = importlib.util.spec_from_file_location("run", path)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    (tmp_path / "pyproject.toml").write_text("first")
    (tmp_path / ".venv").mkdir()
    module.ROOT, module.VENV, module.started, module.status = tmp_path, tmp_path / ".venv", [], 0

    def call(command, **_):
        module.started.append(command)
        return module.status

    module.subprocess = SimpleNamespace(call=call)
    module.signal = SimpleNamespace(signal=lambda *_: None, SIGINT=2)
    return module


def test_it_installs_again_only_after_a_change_or_a_failure(script):
    def installs():
        script.main(["setup", "plot"])
        return sum(".[plot]" in command for command in script.started)

    assert [installs(), installs()] == [1, 1]
    (script.ROOT / "pyproject.toml").write_text("second")
    script.status = 1
    with pytest.raises(SystemExit, match="installation failed"):
        installs()
    script.status = 0
    assert installs() == 2


def test_on_windows_it_passes_on_arguments_and_exit_status(script):
    script.IS_WINDOWS = True
    script.install("plot,names")
    script.status = 3
    with pytest.raises(SystemExit) as raised:
        script.main(["predict", "acetic acid"])
    assert raised.value.code == 3
    assert script.started[-1] == [
        str(script.VENV / "Scripts" / "gcpredict.exe"),
        "predict",
        "acetic acid",
    ]
