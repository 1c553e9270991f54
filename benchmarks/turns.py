"""Times commands that take turns on the machine, so that a busy minute slows them all alike.

On a shared host, commands run one after another differ by a third for no reason. Unix only.
"""

import os
import signal
import sys
import time
from contextlib import suppress
from resource import struct_rusage
from typing import NamedTuple

_POLL_SECONDS = 0.02
# An installed package starts from bytecode, so a checkout must be free to keep its own.
_ENVIRONMENT = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}


class Entrant(NamedTuple):
    """Turns in proportion to the commands' lengths make them end together."""

    arguments: list[str]  # for Python
    turn_seconds: float


class Outcome(NamedTuple):
    seconds: float  # on the clock, during its own turns
    processor_seconds: float
    peak_bytes: int  # of its largest process


def take_turns(*entrants: Entrant) -> list[Outcome]:
    running: dict[int, int] = {}
    seconds = [0.0] * len(entrants)
    outcomes: dict[int, Outcome] = {}
    try:
        while len(outcomes) < len(entrants):
            for place, (arguments, turn_seconds) in enumerate(entrants):
                if place in outcomes:
                    continue
                start = time.perf_counter()
                if place in running:
                    os.killpg(running[place], signal.SIGCONT)
                else:
                    command = [sys.executable, *arguments]
                    running[place] = os.posix_spawn(command[0], command, _ENVIRONMENT, setpgroup=0)
                usage = _wait(running[place], start + turn_seconds)
                seconds[place] += time.perf_counter() - start
                if usage is None:
                    os.killpg(running[place], signal.SIGSTOP)
                else:
                    del running[place]
                    outcomes[place] = _outcome(seconds[place], usage)
    finally:
        for group in running.values():
            with suppress(ProcessLookupError):
                os.killpg(group, signal.SIGKILL)
    return [outcomes[place] for place in range(len(entrants))]


def _wait(process: int, deadline: float) -> struct_rusage | None:
    """What the process used, if it ends in time."""
    while time.perf_counter() < deadline:
        time.sleep(_POLL_SECONDS)
        ended, status, usage = os.wait4(process, os.WNOHANG)
        if status:
            sys.exit("A command failed.")
        if ended:
            return usage
    return None


def _outcome(seconds: float, usage: struct_rusage) -> Outcome:
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Outcome(seconds, usage.ru_utime + usage.ru_stime, peak_bytes)
