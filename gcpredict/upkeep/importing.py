"""Stores what was read from a file of measurements: all of it, or nothing."""

from dataclasses import dataclass

from gcpredict.db import measurements
from gcpredict.db.audit import change
from gcpredict.db.database import Database
from gcpredict.errors import TableError
from gcpredict.measurements.points import MAX_LISTED, Densities, RefusedRowsError, RowProblem


@dataclass(frozen=True)
class ImportReport:
    """In a dry run, `added` is how many would be. `problems` has the first of the skipped rows."""

    dry_run: bool
    added: int
    duplicates: int
    compounds: int
    skipped: int
    problems: list[RowProblem]
    notes: list[str]


def store(
    database: Database,
    actor: str,
    read: Densities,
    file_name: str,
    dry_run: bool = False,
    skip_bad_rows: bool = False,
) -> ImportReport:
    points, problems, notes = read
    if problems and (points.empty or not skip_bad_rows):
        raise RefusedRowsError(problems, len(points))
    if points.empty:
        raise TableError(" ".join(["The file has no density of a pure liquid.", *notes]))
    if dry_run:
        with database.reading() as connection:
            added = len(measurements.new_rows(connection, points))
    else:
        with change(database, actor) as current:
            added = measurements.add(current, points, file_name)
    compounds = points["smiles"].nunique()
    return ImportReport(
        dry_run, added, len(points) - added, compounds, len(problems), problems[:MAX_LISTED], notes
    )
