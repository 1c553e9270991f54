"""Times commands that take turns on the machine, so that a busy minute slows them all alike.

On a shared host, commands run one after another differ by a third for no reason. Unix only.
"""

import os
import signal
import sys
import time
from contextlib import suppress
from typing import NamedTuple

_POLL_SECONDS = 0.02


class Entrant(NamedTuple):
    """Turns in proportion to the commands' lengths make them end together."""

    arguments: list[str]  # for Python
    turn_seconds: float


class Outcome(NamedTuple):
    seconds: float  # on the clock, during its own turns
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
                    running[place] = os.posix_spawn(command[0], command, os.environ, setpgroup=0)
                peak_bytes = _wait(running[place], start + turn_seconds)
                seconds[place] += time.perf_counter() - start
                if peak_bytes is None:
                    os.killpg(running[place], signal.SIGSTOP)
                else:
                    del running[place]
                    outcomes[place] = Outcome(seconds[place], peak_bytes)
    finally:
        for group in running.values():
            with suppress(ProcessLookupError):
                os.killpg(group, signal.SIGKILL)
    return [outcomes[place] for place in range(len(entrants))]


def _wait(process: int, deadline: float) -> int | None:
    """The peak memory, if the process ends in time."""
    while time.perf_counter() < deadline:
        time.sleep(_POLL_SECONDS)
        ended, status, usage = os.wait4(process, os.WNOHANG)
        if status:
            sys.exit("A command failed.")
        if ended:
            return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return None
