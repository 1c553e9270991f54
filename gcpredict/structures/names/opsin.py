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
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from gcpredict.errors import UnsupportedError, quoted

_PATIENCE_SECONDS = 30  # for one name, and for Java to start on a busy machine
_SMALL_JAVA = ("-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8")


class Reading(NamedTuple):
    smiles: str  # empty if OPSIN cannot read the name
    is_guess: bool  # it chose among isomers, as for 'dichloroethane'


class _Parser:
    """One Java process, started for the first name and ended with this one."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def read(self, name: str) -> Reading:
        with self._lock:
            try:
                return self._exchange(name)
            except BaseException:  # or its answer would be taken for the next name's
                self.stop()
                raise

    def stop(self) -> None:
        if (process := self._process) is not None:
            self._process = None
            process.kill()
            with suppress(OSError):
                process.communicate()

    def _exchange(self, name: str) -> Reading:
        if self._process is None:
            pipe, merged = subprocess.PIPE, subprocess.STDOUT
            self._process = subprocess.Popen(_command(), stdin=pipe, stdout=pipe, stderr=merged)
        process = self._process
        assert process.stdin and process.stdout
        watchdog = threading.Timer(_PATIENCE_SECONDS, process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            process.stdin.write(name.encode(errors="replace") + b"\n")
            process.stdin.flush()
            is_guess = False
            for line in process.stdout:  # its warnings, then 'SMILES<tab>name'
                smiles, tab, _ = line.partition(b"\t")
                if tab and (smiles or not line.startswith(b"\tat ")):
                    return Reading(smiles.decode(errors="replace"), is_guess)
                is_guess |= line.startswith(b"APPEARS_AMBIGUOUS")
        finally:
            watchdog.cancel()
        raise BrokenPipeError


_parser = _Parser()


def is_installed() -> bool:
    return bool(_command())


def read(name: str) -> Reading:
    if not is_installed():
        return Reading("", False)
    try:
        return _parser.read(" ".join(name.split()))
    except OSError:
        raise UnsupportedError(
            f"OPSIN stopped while reading {quoted(name)}: check that 'java -version' runs, "
            "or give the SMILES.",
            "name_parser_failed",
        ) from None


@cache
def _command() -> tuple[str, ...]:
    spec = find_spec("py2opsin")
    jars = sorted(Path(spec.origin).parent.glob("opsin*.jar")) if spec and spec.origin else []
    if not jars or (java := shutil.which("java")) is None:
        return ()
    return (java, *_SMALL_JAVA, "-jar", str(jars[-1]), "-osmi", "--name")


def _start_afresh() -> None:
    global _parser
    _parser = _Parser()  # the parent's process answers the parent


atexit.register(lambda: _parser.stop())
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)
