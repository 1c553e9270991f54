"""Hands the engine its parameter sets."""

import os
import threading
from functools import cache
from pathlib import Path
from time import monotonic
from typing import NamedTuple, TypeVar

from gcpredict.db import audit, set_rows, shipped_sets
from gcpredict.db.location import configured_url, parse_url
from gcpredict.db.opening import open_database
from gcpredict.errors import DatabaseError, ParameterSetError
from gcpredict.parameter_set import ParameterSet

FRESH_SECONDS = 0.25  # how long another process's change can go unnoticed
_RETRY_SECONDS = 3.0
_KEPT = 12

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class _Answer(NamedTuple):
    parameter_set: ParameterSet
    fresh_until: float


_answers: dict[tuple[str, str | None], _Answer] = {}
_versions: dict[tuple[str, str, int, str], ParameterSet] = {}
_changes = 0
_lock = threading.Lock()
_read_shipped = cache(shipped_sets.read)


def load_parameter_set(name: str | None = None) -> ParameterSet:
    """'general', 'general@1', 'lab@draft', or None for the database's default.

    One version is always the same object. While the database is out, the last answer stands.
    """
    if not isinstance(name, str | None):
        raise ParameterSetError(f"A parameter set is named by text, not {type(name).__name__}.")
    key = configured_url(), name
    answer = _answers.get(key)
    if answer is not None and monotonic() < answer.fresh_until:
        return answer.parameter_set
    changes = _changes
    try:
        found, seconds = _from_database(*key), FRESH_SECONDS
    except DatabaseError:
        if answer is not None:
            found, seconds = answer.parameter_set, _RETRY_SECONDS
        elif _has_no_home(key[0]):
            found, seconds = _read_shipped(shipped_sets.path_of(name)), _RETRY_SECONDS
        else:
            raise
    # A change made during the look-up may not be in its answer.
    _remember(_answers, key, _Answer(found, monotonic() + seconds * (changes == _changes)))
    return found


def load_current(name: str | None) -> ParameterSet:
    """As stored at this moment, for an editor who must not be shown an older draft."""
    return _from_database(configured_url(), name)


def remembered(name: str | None) -> tuple[ParameterSet | None, bool]:
    """The last answer for this name and whether it is fresh, without waiting for the database."""
    answer = _answers.get((configured_url(), name))
    return (answer.parameter_set, monotonic() < answer.fresh_until) if answer else (None, False)


def _from_database(url: str, name: str | None) -> ParameterSet:
    with open_database(url).reading() as connection:
        version = set_rows.find(connection, name)
        key = url, version.label, version.revision, version.changed_at
        found = _versions.get(key) or set_rows.read(connection, version)
    with _lock:
        found = _versions.setdefault(key, found)  # another thread may have read it meanwhile
    _remember(_versions, key, found)
    return found


def _has_no_home(url: str) -> bool:
    """No database is configured, and the user's own could not be created."""
    if url:
        return False
    try:
        return Path(str(parse_url(url).database)).stat().st_size == 0
    except OSError:
        return True


def _remember(store: dict[_Key, _Value], key: _Key, value: _Value) -> None:
    with _lock:
        store.pop(key, None)  # so that the least recently used is the first
        if len(store) >= _KEPT:
            del store[next(iter(store))]
        store[key] = value


def _expire() -> None:
    global _changes
    with _lock:
        _changes += 1
        for key, answer in _answers.items():
            _answers[key] = answer._replace(fresh_until=0.0)


def _renew_lock() -> None:
    global _lock
    _lock = threading.Lock()  # a thread that held it does not exist in the child


audit.listeners.append(_expire)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)
