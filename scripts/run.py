"""Runs gcpredict from a clone, first installing what it needs into .venv.

python scripts/run.py predict CCO     any gcpredict command
python scripts/run.py test            the tests; further arguments go to pytest
python scripts/run.py setup EXTRAS    only install, with extras such as plot,benchmark
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
IS_WINDOWS = os.name == "nt"
IN_PARALLEL = ["--numprocesses", "auto", "--maxprocesses", "8", "--dist", "worksteal"]


def program(name: str) -> Path:
    return VENV / "Scripts" / f"{name}.exe" if IS_WINDOWS else VENV / "bin" / name


def install(extras: str) -> None:
    """Does nothing if these extras were installed from the present pyproject.toml."""
    wanted = (ROOT / "pyproject.toml").read_bytes()
    done_with = VENV / f"installed-{extras}"
    if done_with.exists() and done_with.read_bytes() == wanted:
        return
    print(f"Installing gcpredict[{extras}] into .venv", file=sys.stderr)
    steps = [] if program("pip").exists() else [[sys.executable, "-m", "venv", str(VENV)]]
    pip = [str(program("python")), "-m", "pip", "--quiet", "--disable-pip-version-check"]
    for step in [*steps, [*pip, "install", "--editable", f".[{extras}]"]]:
        if subprocess.call(step, cwd=ROOT, stdout=sys.stderr):
            sys.exit("The installation failed, for the reason above.")
    done_with.write_bytes(wanted)


def hand_over(name: str, arguments: list[str]) -> None:
    command = [str(program(name)), *arguments]
    if not IS_WINDOWS:
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl-C reaches the child too, which decides when to stop.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"gcpredict needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("test")
        os.chdir(ROOT)
        hand_over("pytest", [*IN_PARALLEL, *arguments[1:]])
    elif arguments[:1] == ["setup"] and len(arguments) == 2:
        install(arguments[1])
    elif arguments[:1] in ([], ["setup"]):
        sys.exit(__doc__)
    else:
        install("plot,names")
        hand_over("gcpredict", arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
