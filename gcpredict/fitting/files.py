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
from gcpredict.sentences import PLAIN, Wording, Words, joined
from gcpredict.tables.headings import words_of
from gcpredict.tables.layouts.mixtures.amount_or_purity import PURE_OPTION
from gcpredict.tables.layouts.options import LayoutOptions
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.layouts.states import StateColumn
from gcpredict.tables.layouts.substances import find_substances
from gcpredict.tables.layouts.unread.accounting import account_for_rest
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import AmbiguityError, Cell, Table, cell_of, is_blank, text_of
from gcpredict.tables.writing import OutputFormat, write_table
from gcpredict.units import PRESSURE, TEMPERATURE


def read_fit_data(
    densities: Sequence[Path],
    phase_limits: Path | None,
    mixtures: Path | None,
    note: Callable[[Words], None],
    pure: bool = False,
    wording: Wording = PLAIN,
) -> FitData:
    """A row without its numbers is an error. Odd structures and values are left to curation."""
    options = ImportOptions(pure=pure, wording=wording)
    return FitData(
        pd.concat([_densities(path, note, options) for path in densities], ignore_index=True),
        _fixed_table(phase_limits, LIMIT_COLUMNS, note, blanks_allowed=True),
        _fixed_table(mixtures, MIXTURE_COLUMNS, note, blanks_allowed=False),
    )


def _densities(path: Path, note: Callable[[Words], None], options: ImportOptions) -> pd.DataFrame:
    try:
        read = read_densities(path, options, checked=False)
    except TableError as error:
        hint = error.sentence
        # Only `db import` has the other options that an ambiguity asks for.
        if isinstance(error, AmbiguityError) and error.option != PURE_OPTION:
            hint = joined(error.question, f"Head the columns {', '.join(DENSITY_COLUMNS)}.")
        raise TableError(joined(f"{path}:", hint), error.code) from None
    points, problems = read.points, read.problems
    if problems:
        more = f" {len(problems) - 1:,} more rows cannot be read." * (len(problems) > 1)
        raise TableError(f"{path}, line {problems[0].row}: {problems[0].message}{more}")
    if points.empty:
        raise TableError(f"{path} has no densities.")
    for text in read.notes:
        note(f"{path}: {text}")
    return points[[*DENSITY_COLUMNS, "uncertainty_kg_m3", "name"]]


def _fixed_table(
    path: Path | None, names: list[str], note: Callable[[Words], None], blanks_allowed: bool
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
            check = _check_of_other_columns(table, [place for _, place in columns], path, note)

            def number(cell: Cell) -> float:
                return math.nan if blanks_allowed and is_blank(cell) else numbers.parse(cell)

            for line, cells, problem in table.records:
                try:
                    if problem:
                        raise TableError(problem)
                    check(cells)
                    rows.append(
                        [(text_of if is_text else number)(cells[at]) for is_text, at in columns]
                    )
                except GCPredictError as error:
                    raise TableError(joined(f"{path}, line {line}:", error.sentence)) from None
    kinds = {name: str if name.startswith("smiles") else float for name in names}
    read = pd.DataFrame(rows, columns=names).astype(kinds)
    structures = identified(pd.DataFrame({"smiles": read.filter(like="smiles").to_numpy().ravel()}))
    if len(unusable := structures["smiles"][structures["fault"] != ""].unique()):
        note(f"{path}: {len(unusable):,} structures cannot be used, such as {quoted(unusable[0])}.")
    return read


def _check_of_other_columns(
    table: Table, read: list[int], path: Path, note: Callable[[Words], None]
) -> Callable[[list[Cell]], None]:
    """It refuses a record whose liquid or state is not all in the columns that are `read`."""
    names = [table.header[place] for place in read]
    columns = Columns(table, LayoutOptions(), is_measured=True)
    states = [
        StateColumn(quantity, place, table.header[place], unit, columns.numbers)
        for quantity, unit in ((TEMPERATURE, "K"), (PRESSURE, "MPa"))
        for place in read
        if columns.words[place][0] == quantity.name
    ]
    columns.give(Role.HARMLESS, (state.place for state in states))
    try:
        substances = find_substances(columns)
        unread = account_for_rest(columns, substances, states, is_strict=True)
    except AmbiguityError as error:
        remedy = f"A fit reads only {', '.join(names)}."
        raise TableError(joined(f"{path}:", error.question, remedy)) from None
    for words in unread.notes():
        note(joined(f"{path}:", words))
    others = [place for place in columns.having(Role.COMPOUND, Role.LOADING) if place not in read]

    def check(cells: list[Cell]) -> None:
        components = [text_of(cells[place]) for place in substances.places]
        filled = [place for place in others if text_of(cells[place]).strip("0.,")]
        if found := filled + [place for place, _ in unread.hints(cells, components)]:
            raise TableError(f"A fit cannot use a row that fills {columns.listed(found)}.")

    return check


def write_dropped(dropped: pd.DataFrame, path: Path) -> None:
    rows = ([cell_of(value) for value in row] for row in dropped.itertuples(index=False))
    with path.open("wb") as file:
        write_table(file, OutputFormat.of(path, None), list(dropped.columns), rows, {})
