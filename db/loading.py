"""Hands the engine its parameter sets, and with them the lab's own names."""

import os
import threading
from collections import OrderedDict
from functools import cache
from pathlib import Path
from time import monotonic
from typing import NamedTuple, TypeGuard

import sqlalchemy as sa

from gcpredict.db import audit, names, set_rows, shipped_sets
from gcpredict.db.location import configured_url, parse_url
from gcpredict.db.opening import open_database
from gcpredict.errors import DatabaseError, ParameterSetError
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.structures.names import lab

FRESH_SECONDS = 0.25  # how long another process's change can go unnoticed
_RETRY_SECONDS = 3.0
_KEPT = 12


class _Meaning(NamedTuple):
    """The version that a name stood for when the database was last asked."""

    label: str
    fresh_until: float = 0.0


class _Loaded(NamedTuple):
    revision: tuple[int, str] | None  # with its time; None for a file of the package
    parameter_set: ParameterSet


# Both by the database's URL, then by a name or a label.
_meanings: dict[tuple[str, str | None], _Meaning] = {}
_loaded: OrderedDict[tuple[str, str], _Loaded] = OrderedDict()
_names_stamp: tuple[object, ...] = ()
_changes = 0
_lock = threading.Lock()
_read_shipped = cache(shipped_sets.read)


def load_parameter_set(name: str | None = None) -> ParameterSet:
    """'general', 'general@1', 'lab@draft', or None for the database's default.

    One version is always the same object. While the database is out or locked, a version in
    memory answers to every name that it was last known by.
    """
    if not isinstance(name, str | None):
        raise ParameterSetError(f"A parameter set is named by text, not {type(name).__name__}.")
    url, changes = configured_url(), _changes
    known, is_fresh = remembered(name)
    if known is not None and is_fresh:
        return known
    try:
        found, seconds = _from_database(url, name, not can_stand_in(known)), FRESH_SECONDS
    except DatabaseError:
        if known is not None:
            found, seconds = known, _RETRY_SECONDS
        elif _has_no_home(url):
            found, seconds = _read_shipped(shipped_sets.path_of(name)), _RETRY_SECONDS
            _keep(url, _Loaded(None, found))
        else:
            raise
    with _lock:
        # A change made during the look-up may not be in its answer.
        _meanings[url, name] = _Meaning(found.label, monotonic() + seconds * (changes == _changes))
    return found


def load_current(name: str | None) -> ParameterSet:
    """As stored at this moment, for an editor who must not be shown an older draft."""
    return _from_database(configured_url(), name, is_patient=True)


def load_lab_names() -> None:
    """For work that reads names and needs no parameter set, whose loading does this too."""
    with open_database().reading() as connection:
        refresh_lab_names(connection)


def refresh_lab_names(connection: sa.Connection) -> None:
    global _names_stamp
    if (stamp := (connection.engine.url, *names.stamp(connection))) != _names_stamp:
        found = names.read(connection)
        with _lock:
            lab.use(found)
            _names_stamp = stamp


def remembered(name: str | None) -> tuple[ParameterSet | None, bool]:
    """What this name last meant and whether that is fresh, without waiting for the database."""
    url = configured_url()
    if (meaning := _meanings.get((url, name))) and (loaded := _loaded.get((url, meaning.label))):
        return loaded.parameter_set, monotonic() < meaning.fresh_until
    return None, False


def can_stand_in(known: ParameterSet | None) -> TypeGuard[ParameterSet]:
    """Whether it may answer for a slow database. An older draft would bear the newer's label."""
    return known is not None and not isinstance(known, set_rows.Draft)


def _from_database(url: str, name: str | None, is_patient: bool) -> ParameterSet:
    with open_database(url).reading(is_patient) as connection:
        refresh_lab_names(connection)
        try:
            version = set_rows.find(connection, name)
        except ParameterSetError:
            with _lock:
                _meanings.pop((url, name), None)  # or an outage would bring it back
            raise
        labels = {version.label: version.label}
        if version.published_at:
            labels[version.name] = set_rows.find(connection, version.name).label
        revision = version.revision, version.changed_at
        loaded = _loaded.get((url, version.label))
        if loaded is None or loaded.revision != revision:
            loaded = _Loaded(revision, set_rows.read(connection, version))
    found = _keep(url, loaded)
    with _lock:
        for alias, label in labels.items():
            if (meaning := _meanings.get((url, alias))) is None or meaning.label != label:
                _meanings[url, alias] = _Meaning(label)
    return found


def _keep(url: str, loaded: _Loaded) -> ParameterSet:
    """Makes room by forgetting the least recently used version, but never the default."""
    key = url, loaded.parameter_set.label
    with _lock:
        if (earlier := _loaded.get(key)) and earlier.revision == loaded.revision:
            loaded = earlier  # another thread may have read it meanwhile
        _loaded[key] = loaded
        _loaded.move_to_end(key)
        if len(_loaded) > _KEPT:
            default = _meanings.get((url, None))
            del _loaded[next(old for old in _loaded if not default or old != (url, default.label))]
    return loaded.parameter_set


def _has_no_home(url: str) -> bool:
    """No database is configured, and the user's own could not be created."""
    if url:
        return False
    try:
        return Path(str(parse_url(url).database)).stat().st_size == 0
    except OSError:
        return True


def _expire() -> None:
    global _changes
    with _lock:
        _changes += 1
        for key, meaning in _meanings.items():
            _meanings[key] = _Meaning(meaning.label)


def _renew_lock() -> None:
    global _lock
    _lock = threading.Lock()  # a thread that held it does not exist in the child


audit.listeners.append(_expire)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)
