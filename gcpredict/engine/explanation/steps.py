"""What an explanation is made of. Every value is the engine's own; a formula only describes it."""

from dataclasses import dataclass, field
from typing import Literal

from gcpredict.arrays import Number, value_at

DIGITS = 7  # significant, with which each printed line follows from those above it


@dataclass(frozen=True)
class Line:
    """A value with no formula is given: by the question, by the set, or by another calculation.

    A formula uses the symbols of earlier lines. Σ(…) runs over the rows of the table that has
    the columns named in it.
    """

    symbol: str
    formula: str
    value: float
    unit: str
    meaning: str


@dataclass(frozen=True)
class Column:
    symbol: str
    unit: str = ""


@dataclass(frozen=True)
class Row:
    name: str
    values: list[float]


@dataclass(frozen=True)
class Table:
    """A group's row has the name that it has in `gcpredict groups`."""

    of: Literal["group", "correction", "component", "pair"]
    columns: list[Column]
    rows: list[Row]


@dataclass(frozen=True)
class Step:
    title: str
    text: str
    table: Table | None = None
    lines: list[Line] = field(default_factory=list)


def line(symbol: str, formula: str, value: Number, unit: str = "", meaning: str = "") -> Line:
    return Line(symbol, formula, value_at(value, 0), unit, meaning)


def row(name: str, *values: Number) -> Row:
    return Row(name, [value_at(value, 0) for value in values])
