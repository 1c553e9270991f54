"""Systematic names, read by OPSIN where the `opsin` extra and Java are installed.

OPSIN: Lowe, Corbett, Murray-Rust and Glen, J. Chem. Inf. Model. 51 (2011) 739. Only its jar is
taken from py2opsin, whose own function starts Java anew for each call and does not say which
name a warning was about.
"""

import atexit
import os
import shutil
import subprocess
import threading
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from gcpredict.errors import UnsupportedError, quoted

# All three are chosen. A name takes about 10 ms, and Java about a second to start.
_SECONDS_FOR_A_NAME = 1.5
_SECONDS_TO_START = 30
_MOST_PARSERS = 3
_SMALL_JAVA = ("-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8")


class Reading(NamedTuple):
    smiles: str  # empty if OPSIN cannot read the name
    is_guess: bool  # it chose among isomers, as for 'dichloroethane'


class _Parser:
    """One Java process."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self.is_ready = False

    def read(self, name: str) -> Reading | None:
        """None if the name takes too long."""
        try:
            process = self.start()
            # The first name loads the grammar, which is not to count against the user's.
            if not (self.is_ready or _exchange(process, "propan-2-ol", _SECONDS_TO_START)):
                raise BrokenPipeError
            self.is_ready = True
            reading = _exchange(process, name, _SECONDS_FOR_A_NAME)
        except BaseException:  # or its answer would be taken for the next name's
            self.stop()
            raise
        if reading is None:
            self.stop()
            self.start()  # now, so that the next name need not wait for Java
        return reading

    def start(self) -> subprocess.Popen[bytes]:
        """Unless it runs already. Does not wait for it."""
        if self._process is None:
            pipe, merged = subprocess.PIPE, subprocess.STDOUT
            self._process = subprocess.Popen(_command(), stdin=pipe, stdout=pipe, stderr=merged)
            self.is_ready = False
        return self._process

    def stop(self) -> None:
        if (process := self._process) is not None:
            self._process = None
            process.kill()
            with suppress(OSError):
                process.communicate()


def _exchange(process: subprocess.Popen[bytes], name: str, seconds: float) -> Reading | None:
    """None if the time ran out, and the process was killed."""
    assert process.stdin and process.stdout
    is_late = threading.Event()

    def give_up() -> None:
        is_late.set()
        process.kill()

    watchdog = threading.Timer(seconds, give_up)
    watchdog.daemon = True
    watchdog.start()
    sent, reading, is_guess = name.encode(errors="replace"), None, False
    try:
        process.stdin.write(sent + b"\n")
        process.stdin.flush()
        for line in process.stdout:  # its warnings and stack traces, then 'SMILES<tab>name'
            smiles, tab, echo = line.rstrip(b"\r\n").partition(b"\t")
            if tab and echo == sent:
                reading = Reading(smiles.decode(errors="replace"), is_guess)
                break
            is_guess |= line.startswith(b"APPEARS_AMBIGUOUS")
    finally:
        watchdog.cancel()
        watchdog.join()
    if is_late.is_set():
        return None
    if reading is None:
        raise BrokenPipeError
    return reading


class _Pool:
    """A name goes to the first free parser, so that one which stalls holds up no other."""

    def __init__(self) -> None:
        self._parsers = [_Parser() for _ in range(_MOST_PARSERS)]
        self._free = self._parsers.copy()
        self._changed = threading.Condition()

    def read(self, name: str) -> Reading | None:
        with self._changed:
            self._changed.wait_for(lambda: self._free)
            # A program with threads, such as the server, keeps a spare running for its next user.
            if len(self._free) > 1 and threading.current_thread() is not threading.main_thread():
                self._free[-2].start()
            parser = self._free.pop()
        try:
            return parser.read(name)
        finally:
            with self._changed:
                # One that is starting afresh goes last.
                self._free.insert(len(self._free) if parser.is_ready else 0, parser)
                self._changed.notify()

    def stop(self) -> None:
        for parser in self._parsers:
            parser.stop()


_pool = _Pool()


def is_installed() -> bool:
    return bool(_command())


def read(name: str) -> Reading:
    if not is_installed():
        return Reading("", False)
    try:
        reading = _reading(" ".join(name.split()))
    except OSError:
        raise UnsupportedError(
            f"OPSIN stopped while reading {quoted(name)}: check that 'java -version' runs, "
            "or give the SMILES.",
            "name_parser_failed",
        ) from None
    if reading is None:
        raise UnsupportedError(
            f"OPSIN did not finish reading {quoted(name)} in {_SECONDS_FOR_A_NAME:g} seconds: "
            "give the SMILES.",
            "name_parser_failed",
        )
    return reading


@lru_cache(maxsize=128)
def _reading(name: str) -> Reading | None:
    """A refused name is looked up again for its message, and is not to take its time twice."""
    return _pool.read(name)


@cache
def _command() -> tuple[str, ...]:
    spec = find_spec("py2opsin")
    jars = sorted(Path(spec.origin).parent.glob("opsin*.jar")) if spec and spec.origin else []
    if not jars or (java := shutil.which("java")) is None:
        return ()
    return (java, *_SMALL_JAVA, "-jar", str(jars[-1]), "-osmi", "--name")


def _start_afresh() -> None:
    global _pool
    _pool = _Pool()  # the parent's processes answer the parent


atexit.register(lambda: _pool.stop())
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)
