"""Stores what was read from a file of measurements: all of it, or nothing."""

from dataclasses import dataclass, field

from gcpredict.db import imports, measurements
from gcpredict.db.audit import change
from gcpredict.db.database import Database
from gcpredict.errors import TableError
from gcpredict.measurements.points import MAX_LISTED, Densities, RefusedRowsError, RowProblem
from gcpredict.measurements.stored import are_mixtures
from gcpredict.tables.layouts.unread.accounting import UnreadColumn


@dataclass(frozen=True)
class ImportReport:
    """In a dry run, `added` is how many would be. `problems` has the first of the skipped rows.

    `mixtures` counts the sets of components. `import_id` is null if nothing was stored.
    """

    dry_run: bool
    added: int
    duplicates: int
    compounds: int
    skipped: int
    problems: list[RowProblem]
    notes: list[str]
    mixtures: int = 0
    import_id: int | None = None
    unread_columns: list[UnreadColumn] = field(default_factory=list)


def store(
    database: Database,
    actor: str,
    read: Densities,
    file_name: str,
    dry_run: bool = False,
    skip_bad_rows: bool = False,
) -> ImportReport:
    points, problems, notes = read.points, read.problems, read.notes
    if problems and (points.empty or not skip_bad_rows):
        raise RefusedRowsError(problems, len(points))
    if points.empty:
        raise TableError(" ".join(["The file has no density of a liquid.", *notes]))
    import_id = None
    if dry_run:
        with database.reading() as connection:
            rows, excluded = measurements.new_rows(connection, points)
    else:
        with change(database, actor) as current:
            rows, excluded = measurements.new_rows(current.connection, points)
            import_id = imports.add(current, rows, file_name) if rows else None
    if excluded:
        notes = [
            *notes,
            f"{excluded:,} of the duplicates are excluded, and stay so until restored.",
        ]
    is_mixture = are_mixtures(points)
    return ImportReport(
        dry_run,
        len(rows),
        len(points) - len(rows),
        points["smiles"][~is_mixture].nunique(),
        len(problems),
        problems[:MAX_LISTED],
        notes,
        points["smiles"][is_mixture].nunique(),
        import_id,
        read.unread_columns,
    )
