"""The rows of `gcpredict table`, as text or as a file."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import click

from gcpredict.cli.display import print_table
from gcpredict.cli.property_texts import property_columns
from gcpredict.cli.wording import cell_text, fixed
from gcpredict.engine.options import Properties
from gcpredict.engine.results import Results
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.plots import Swept
from gcpredict.presentation.selection import Column, records_with
from gcpredict.presentation.wording import density_unit
from gcpredict.screening.answers import cells_of
from gcpredict.screening.workbook_columns import number_formats, number_types
from gcpredict.sentences import Wording
from gcpredict.tables.writing import OutputFormat, write_table

Rows = Sequence[Mapping[str, Any]]

_SYMBOLS = {
    "temperature_K": ("T", "g"),
    "pressure_MPa": ("P", "g"),
    "isothermal_compressibility_per_MPa": ("κ", ".3e"),
    "thermal_expansion_per_K": ("α", ".3e"),
}


def print_rows(
    rows: Rows,
    swept: Sequence[Swept],
    units: OutputUnits,
    chosen: Sequence[Column],
    properties: Properties,
) -> None:
    """The `chosen` columns, or else the usual ones; then a message for each set of flags."""
    texts = {column.heading: column.texts for column in swept}
    texts |= _chosen_texts(rows, chosen) if chosen else _usual_texts(rows, units, properties)
    print_table(zip(*texts.values(), strict=True), list(texts))
    first_with_flags = {row["flags"]: place for place, row in reversed(list(enumerate(rows)))}
    for place in sorted(place for flags, place in first_with_flags.items() if flags):
        row = rows[place]
        known = [name for name in ("temperature_K", "pressure_MPa") if row[name] is not None]
        state = ", ".join(units.text(name, row[name]) for name in known)
        amounts = "".join(f"; {column.heading}: {column.texts[place]}" for column in swept)
        click.echo(f"\nAt {state}{amounts}: {row['message']}")


def _chosen_texts(rows: Rows, columns: Sequence[Column]) -> dict[str, list[str]]:
    shown = records_with(columns, rows)
    return {column.name: [cell_text(row[column.name]) for row in shown] for column in columns}


def _usual_texts(rows: Rows, units: OutputUnits, properties: Properties) -> dict[str, list[str]]:
    def numbers(field: str) -> dict[str, list[str]]:
        symbol, style = _SYMBOLS[field]
        values = (row[field] for row in rows)
        texts = ["" if each is None else f"{units.number(field, each):{style}}" for each in values]
        return {f"{symbol}, {units.symbol(field)}": texts}

    def densities(field: str, decimals: int) -> list[str]:
        values = (row[field] for row in rows)
        return ["" if each is None else fixed(units, field, each, decimals) for each in values]

    slopes = numbers("isothermal_compressibility_per_MPa") | numbers("thermal_expansion_per_K")
    bases = [row["basis"] or "" for row in rows]
    return {
        **numbers("temperature_K"),
        **numbers("pressure_MPa"),
        f"ρ, {density_unit(units)}": densities("density_kg_m3", 2),
        "± 95 %": densities("uncertainty_kg_m3", 1),
        **(dict(property_columns(rows, properties, units)) or slopes),
        # A metal's model may change with the state.
        **({"Basis": bases} if len(set(bases) - {""}) > 1 else {}),
        "Status": [row["status"] for row in rows],
        "Flags": [", ".join(row["flags"]) for row in rows],
    }


def file_content(
    results: Results,
    asked: Mapping[str, list[str]],
    columns: Sequence[Column],
    format: OutputFormat,
    wording: Wording,
) -> bytes:
    """As a screen writes it. `asked` has the columns that are no results."""
    cells = [
        asked[column.field]
        if column.place is not None
        else cells_of(column, results.column(column.field, wording))
        for column in columns
    ]
    lists = (each if isinstance(each, list) else each.tolist() for each in cells)
    rows = ([*map(_blank_if_nan, row)] for row in zip(*lists, strict=True))
    header, file = [column.name for column in columns], io.BytesIO()
    write_table(file, format, header, rows, number_types(columns), number_formats(columns))
    return file.getvalue()


def _blank_if_nan(cell: Any) -> Any:
    return None if isinstance(cell, float) and math.isnan(cell) else cell
