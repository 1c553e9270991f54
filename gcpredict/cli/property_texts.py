"""The properties beside the density, as text for people."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gcpredict.engine.options import Properties
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Law
from gcpredict.presentation.output_units import OutputUnits

Row = Mapping[str, Any]


def property_lines(row: Row, asked: Properties, units: OutputUnits) -> Iterator[tuple[str, str]]:
    """A label and a text for each."""
    for law in map(LAWS.__getitem__, asked):
        text = "not given"
        if row[law.field] is not None:
            text = f"{_number(row, law.field, units)} {_symbol(law, units)}"
        if interval := _interval(row, law, units):
            text += f" (95 %: {interval}; {row[law.basis_field]})"
        yield law.label.capitalize(), text


def property_columns(
    rows: Sequence[Row], asked: Properties, units: OutputUnits
) -> list[tuple[str, list[str]]]:
    """Headings and cells: each value, and its interval."""
    return [
        column
        for law in map(LAWS.__getitem__, asked)
        for column in (
            (
                f"{law.symbol}, {_symbol(law, units)}",
                [_number(row, law.field, units) for row in rows],
            ),
            (f"{law.symbol}, 95 %", [_interval(row, law, units) for row in rows]),
        )
    ]


def _interval(row: Row, law: Law, units: OutputUnits) -> str:
    return " to ".join(filter(None, (_number(row, field, units) for field in law.bound_fields)))


def _number(row: Row, field: str, units: OutputUnits) -> str:
    return "" if row[field] is None else f"{float(f'{units.number(field, row[field]):.3g}'):g}"


def _symbol(law: Law, units: OutputUnits) -> str:
    return units.symbol(law.field) or law.unit
