"""The sets that come with the release, as shipped/<name>-<version>.json.

Their names are reserved, so 'general@2' is the same numbers in every installation.
"""

from pathlib import Path

import sqlalchemy as sa

from gcpredict.db import set_rows
from gcpredict.db.audit import Change
from gcpredict.db.schema import now, parameter_sets
from gcpredict.sets.parameter_set import ParameterSet

FOLDER = Path(__file__).parent / "shipped"


def files() -> dict[tuple[str, int], Path]:
    """By name and version, in that order."""
    parts = [(path.stem.rpartition("-"), path) for path in FOLDER.glob("*.json")]
    return dict(sorted(((name, int(version)), path) for (name, _, version), path in parts))


def missing(connection: sa.Connection) -> dict[tuple[str, int], Path]:
    """The files not yet stored, by the name and version that they will get."""
    sets = parameter_sets.c
    stored = connection.execute(sa.select(sets.name, sets.version, sets.is_shipped)).all()
    # A later release may ship a name that a user has taken. Theirs keeps its meaning.
    taken = {name for name, _, is_shipped in stored if not is_shipped}
    wanted = {
        (f"{name}.shipped" if name in taken else name, version): path
        for (name, version), path in files().items()
    }
    present = {(name, version) for name, version, _ in stored}
    return {key: path for key, path in wanted.items() if key not in present}


def add_missing(connection: sa.Connection) -> None:
    for (name, version), path in missing(connection).items():
        change = Change.begin(connection, "gcpredict")
        set_id = set_rows.insert(change, read(path), name=name, version=version, is_shipped=True)
        set_rows.update(change, set_id, published_at=now())
        change.record("install", f"{name}@{version}", after={"file": path.name})


def path_of(label: str | None) -> Path:
    """What `set_rows.find` would choose in a new database."""
    labels = {f"{name}@{version}": path for (name, version), path in files().items()}
    known = labels | {name: path for (name, _), path in files().items()}
    wanted = set_rows.FIRST_DEFAULT if label is None else label
    if wanted not in known:
        raise set_rows.unknown_set(wanted, list(labels))
    return known[wanted]


def read(path: Path) -> ParameterSet:
    from gcpredict.sets import (
        file as set_file,  # pydantic is slow to import, and needed on first use only
    )

    return set_file.read(path)
