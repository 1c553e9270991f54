"""Reads a file of measurements, and stores all of it, or nothing."""

import math
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import IO

import numpy as np

from gcpredict.db import imports, measurements
from gcpredict.db.audit import change
from gcpredict.db.database import Database
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.errors import TableError
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.points import MAX_LISTED, Densities, RefusedRowsError, RowProblem
from gcpredict.measurements.reading import read_densities
from gcpredict.measurements.stored import are_mixtures
from gcpredict.tables.layouts.unread.accounting import UnreadColumn
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K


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


def read_file(
    source: Path | IO[bytes], options: ImportOptions, name: str | None = None
) -> Densities:
    """All that can be stored of it."""
    critical_K = cache(_measured_critical_K)
    return read_densities(
        source, options, name=name, mixtures=True, properties=True, critical_K=critical_K
    )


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


def _measured_critical_K(smiles: str) -> float:
    """NaN for an estimate, which is no ground for passing over a measurement."""
    state = np.array([STANDARD_TEMPERATURE_K]), np.array([ATMOSPHERE_MPA])
    found = predict_batch([smiles], *state, parameter_set=load_parameter_set("general")).columns
    is_measured = "critical_temperature_K" in found["measured_limits"][0]
    return float(found["critical_temperature_K"][0]) if is_measured else math.nan
