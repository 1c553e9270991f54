"""Reads the tables of a fit from files."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from gcpredict.errors import GCPredictError, TableError, quoted
from gcpredict.fitting.data import (
    DENSITY_COLUMNS,
    LIMIT_COLUMNS,
    MIXTURE_COLUMNS,
    FitData,
    identified,
)
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.reading import read_densities
from gcpredict.tables.headings import words_of
from gcpredict.tables.layouts.mixtures.amount_or_purity import PURE_OPTION
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import AmbiguityError, Cell, cell_of, is_blank, text_of
from gcpredict.tables.writing import OutputFormat, write_table


def read_fit_data(
    densities: Sequence[Path],
    phase_limits: Path | None,
    mixtures: Path | None,
    note: Callable[[str], None],
    pure: bool = False,
) -> FitData:
    """A row without its numbers is an error. Odd structures and values are left to curation."""
    return FitData(
        pd.concat([_densities(path, note, pure) for path in densities], ignore_index=True),
        _fixed_table(phase_limits, LIMIT_COLUMNS, note, blanks_allowed=True),
        _fixed_table(mixtures, MIXTURE_COLUMNS, note, blanks_allowed=False),
    )


def _densities(path: Path, note: Callable[[str], None], pure: bool) -> pd.DataFrame:
    try:
        points, problems, notes = read_densities(path, ImportOptions(pure=pure), checked=False)
    except TableError as error:
        hint = str(error)
        # Only `db import` has the other options that an ambiguity asks for.
        if isinstance(error, AmbiguityError) and error.option != PURE_OPTION:
            hint = f"{error.question} Head the columns {', '.join(DENSITY_COLUMNS)}."
        raise TableError(f"{path}: {hint}", error.code) from None
    if problems:
        more = f" {len(problems) - 1:,} more rows cannot be read." * (len(problems) > 1)
        raise TableError(f"{path}, line {problems[0].row}: {problems[0].message}{more}")
    if points.empty:
        raise TableError(f"{path} has no densities.")
    for text in notes:
        note(f"{path}: {text}")
    return points[[*DENSITY_COLUMNS, "uncertainty_kg_m3", "name"]]


def _fixed_table(
    path: Path | None, names: list[str], note: Callable[[str], None], blanks_allowed: bool
) -> pd.DataFrame:
    """A table with these columns, whose names carry their units."""
    rows = []
    if path is not None:
        with open_table(path) as table:
            places = {tuple(words_of(name)): place for place, name in enumerate(table.header)}
            if missing := [name for name in names if tuple(words_of(name)) not in places]:
                raise TableError(f"{path} lacks {quoted(missing[0])}; it needs {', '.join(names)}.")
            columns = [(name.startswith("smiles"), places[tuple(words_of(name))]) for name in names]
            numbers = NumberStyle.of(table)

            def number(cell: Cell) -> float:
                return math.nan if blanks_allowed and is_blank(cell) else numbers.parse(cell)

            for line, cells, problem in table.records:
                try:
                    if problem:
                        raise TableError(problem)
                    rows.append(
                        [(text_of if is_text else number)(cells[at]) for is_text, at in columns]
                    )
                except GCPredictError as error:
                    raise TableError(f"{path}, line {line}: {error}") from None
    kinds = {name: str if name.startswith("smiles") else float for name in names}
    read = pd.DataFrame(rows, columns=names).astype(kinds)
    structures = identified(pd.DataFrame({"smiles": read.filter(like="smiles").to_numpy().ravel()}))
    if len(unusable := structures["smiles"][structures["fault"] != ""].unique()):
        note(f"{path}: {len(unusable):,} structures cannot be used, such as {quoted(unusable[0])}.")
    return read


def write_dropped(dropped: pd.DataFrame, path: Path) -> None:
    rows = ([cell_of(value) for value in row] for row in dropped.itertuples(index=False))
    with path.open("wb") as file:
        write_table(file, OutputFormat.of(path, None), list(dropped.columns), rows, {})
