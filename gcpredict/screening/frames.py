"""`gcpredict.screen`: a DataFrame or any iterable in, a DataFrame out."""

import os
from collections.abc import Iterable, Mapping
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from rdkit import Chem

from gcpredict.arrays import Floats
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.results import NUMBER_FIELDS
from gcpredict.errors import StateError, TableError
from gcpredict.presentation.asked_properties import properties_named
from gcpredict.presentation.output_units import Names, listed
from gcpredict.presentation.selection import Column
from gcpredict.screening.answers import answer
from gcpredict.screening.chunks import chunks_of
from gcpredict.screening.layout import layout_of
from gcpredict.screening.options import ScreenOptions
from gcpredict.states import as_numbers, as_pressures
from gcpredict.tables.table import SAMPLE_RECORDS, Cell, Record, Table, cell_of, distinct_names
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K


def screen(
    compounds: pd.DataFrame | Iterable[Any],
    temperature_K: ArrayLike = STANDARD_TEMPERATURE_K,
    pressure_MPa: ArrayLike = ATMOSPHERE_MPA,
    *,
    grid: bool = False,
    parameter_set: str | None = None,
    structure_only: bool = False,
    model: str | None = None,
    structure_column: str | None = None,
    temperature_column: str | None = None,
    temperature_unit: str | None = None,
    pressure_column: str | None = None,
    pressure_unit: str | None = None,
    decimal: str | None = None,
    pure: bool = False,
    solvent: str | None = None,
    composition_column: str | None = None,
    composition_unit: str | None = None,
    loading_column: str | None = None,
    co2_loading_mol_mol: float | None = None,
    properties: Names | bool = None,
    columns: Names = None,
    output_units: Names = None,
    ignore_columns: Names = None,
) -> pd.DataFrame:
    """Predict a list of compounds or mixtures: one row for each, in order, with its index.

    `compounds` is a DataFrame, or an iterable of SMILES, RDKit molecules or dictionaries. Its
    columns are found as in a file, and pass through. A bad row gets the status 'error'.
    A column such as 'wt% in water' makes the rows mixtures. One whose meaning is in doubt raises
    `TableError`, which names the keyword that settles it; `pure` says to ignore them all.
    An unread column that suggests a state or a composition flags its rows, unless it is among
    `ignore_columns`. So does a name or CAS number of another compound than the row's structure.

    The temperature, pressure and loading serve for rows that have none of their own. With `grid`,
    the first two may be lists, and every compound gets a row for every pair.

    `properties`, such as 'all' or 'viscosity', adds their columns, as in `predict`.
    `columns` chooses the results, and is quicker without the canonical SMILES. `output_units`,
    such as 'g/mL,C,bar', converts them and changes their names to match.

    >>> screen(["O", "C1CC"], temperature_K=293.15).status.tolist()
    ['ok', 'error']
    """
    options = ScreenOptions(
        temperature_K=_states(temperature_K, "temperature_K", grid),
        pressure_MPa=_states(pressure_MPa, "pressure_MPa", grid),
        structure_only=bool(structure_only),
        model=model,
        structure_column=structure_column,
        temperature_column=temperature_column,
        temperature_unit=temperature_unit,
        pressure_column=pressure_column,
        pressure_unit=pressure_unit,
        decimal=decimal,
        pure=bool(pure),
        properties=properties_named(properties),
        columns=listed(columns, "columns"),
        output_units=listed(output_units, "output_units"),
        solvent=solvent,
        composition_column=composition_column,
        composition_unit=composition_unit,
        loading_column=loading_column,
        ignore_columns=listed(
            [ignore_columns] if isinstance(ignore_columns, str) else ignore_columns,
            "ignore_columns",
        ),
        co2_loading_mol_mol=co2_loading_mol_mol,
    )
    frame = _frame_of(compounds)
    table = _table_of(frame)
    layout, chosen_set = layout_of(table, options), load_parameter_set(parameter_set)
    chunks = chunks_of(table.records, layout)
    parts = [answer(records, layout, chosen_set).columns for records in chunks]

    inputs = {c.place: c.name for c in layout.columns if c.place is not None}
    rows = np.repeat(np.arange(len(frame)), options.states_per_record)
    screened = frame.take(rows).take(list(inputs), axis="columns")
    # A label that is not text stays as it is.
    labels = (frame.columns[p] if name == table.header[p] else name for p, name in inputs.items())
    screened.columns = pd.Index([*labels])
    for position, column in enumerate(layout.columns):
        if column.place is None:
            screened.insert(position, column.name, _joined(column, parts))
    return screened


def _joined(column: Column, parts: list[dict[Column, Floats | list[str]]]) -> NDArray[Any]:
    kind = float if column.field in NUMBER_FIELDS else object
    return np.concatenate([np.empty(0, kind), *(np.asarray(part[column], kind) for part in parts)])


def _states(values: ArrayLike, name: str, grid: bool) -> tuple[float, ...]:
    numbers = as_pressures(values) if name == "pressure_MPa" else as_numbers(values, name)
    if numbers.size > 1 and not grid:
        raise StateError(
            f"{name} has several values. For every compound at each of them, pass grid=True; "
            f"for one value to a row, give the rows a column {name}."
        )
    return tuple(numbers.ravel().tolist())


def _frame_of(compounds: pd.DataFrame | Iterable[Any]) -> pd.DataFrame:
    if isinstance(compounds, pd.DataFrame):
        return compounds if len(compounds.columns) else compounds.reindex(columns=["smiles"])
    if isinstance(compounds, pd.Series):
        return compounds.to_frame("smiles")
    if isinstance(compounds, str | bytes | os.PathLike) or not isinstance(compounds, Iterable):
        raise TableError(
            f"screen takes a DataFrame or a list of compounds, not {type(compounds).__name__}. "
            "Use predict for one compound, and the command 'gcpredict screen' for a file."
        )
    try:
        if isinstance(compounds, Mapping):
            return pd.DataFrame(dict(compounds))
        if convert := getattr(compounds, "to_pandas", None):  # Polars and Arrow
            return _frame_of(convert())
    except ValueError as error:
        raise TableError(f"These columns do not make a table: {error}.") from None
    items = list(compounds)
    if not any(isinstance(item, Mapping | tuple | list) for item in items):
        return pd.DataFrame({"smiles": pd.Series(items, dtype=object)})
    return pd.DataFrame([_fields_of(item) for item in items], dtype=object)


def _fields_of(item: Any) -> dict[Any, Any]:
    if isinstance(item, Mapping):
        return dict(item)
    if isinstance(item, tuple | list):
        names = getattr(item, "_fields", None) or distinct_names([None] * len(item))
        return dict(zip(names, item, strict=True))
    return {"smiles": item}


def _table_of(frame: pd.DataFrame) -> Table:
    header = distinct_names([str(name) for name in frame.columns])
    rows = frame.itertuples(index=False, name=None)
    records = (Record(line, [*map(_cell, row)]) for line, row in enumerate(rows, 1))
    sample = list(islice(records, SAMPLE_RECORDS))
    return Table(header, chain(sample, records), sample)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, Chem.Mol):
        return str(Chem.MolToSmiles(value))
    return None if value is pd.NA or value is pd.NaT else cell_of(value)
