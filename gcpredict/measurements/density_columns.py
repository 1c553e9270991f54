"""Finds a table's density and uncertainty columns, and reads their cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from gcpredict.errors import TableError, quoted
from gcpredict.measurements.density_units import UNIT_CHOICES, DensityUnit, density_unit
from gcpredict.tables.headings import TEMPERATURE_WORDS, words_of
from gcpredict.tables.layouts.columns import column_named
from gcpredict.tables.numbers import NumberStyle, looks_like_number
from gcpredict.tables.table import AmbiguityError, Cell, Table, is_blank, text_of

_DENSITY_WORDS = frozenset(
    ["density", "densities", "dens", "rho", "ρ", "d", "dichte", "densite", "densidad"]
)
_FILLERS = frozenset(
    ["mass", "molar", "specific", "liquid", "measured", "exp", "experimental", "in", "of"]
)
_UNCERTAINTY_WORDS = frozenset(["uncertainty", "unc", "u"])
_STANDARD_WORDS = frozenset(["standard", "std"])
_NUMBER_THEN_UNIT = re.compile(r"(.*?\d)\s*((?![eE][+-]?\d)[^\W\d_].*|%)")
_COVERAGE = 2  # from a standard uncertainty to the half-width of a 95 % interval


@dataclass(frozen=True)
class DensityColumn:
    """`unit` is None if each cell brings its own."""

    index: int
    unit: DensityUnit | None
    numbers: NumberStyle

    def read(self, cells: Sequence[Cell]) -> tuple[float, DensityUnit]:
        if is_blank(cells[self.index]):
            raise TableError("The density is missing.", "invalid_density")
        number, spelling = _split(cells[self.index], self.numbers)
        unit = density_unit(spelling) if spelling else self.unit
        if unit is None:
            raise TableError(
                f"The density {quoted(text_of(cells[self.index]))} needs a unit such as "
                f"{', '.join(UNIT_CHOICES)}.",
                "invalid_density",
            )
        return number, unit


@dataclass(frozen=True)
class UncertaintyColumn:
    """`spelling` is a unit of density, '%', or '' for the unit of the row's density."""

    index: int
    spelling: str
    coverage: int
    numbers: NumberStyle

    def kg_m3(
        self, cells: Sequence[Cell], density_kg_m3: float, own: DensityUnit, molar_mass: float
    ) -> float:
        if is_blank(cells[self.index]):
            return math.nan
        cell = cells[self.index]  # a stored number has no decimal mark to mistake
        number, spelling = _split(
            text_of(cell).lstrip("± ") if isinstance(cell, str) else cell, self.numbers
        )
        spelling = spelling or self.spelling
        if spelling == "%":
            return self.coverage * number * density_kg_m3 / 100
        if (unit := density_unit(spelling) if spelling else own) is None:
            raise TableError(f"{quoted(spelling)} is no unit of density.", "invalid_density")
        return unit.to_kg_m3(self.coverage * number, molar_mass)


def has_density_heading(table: Table) -> bool:
    return any(not _DENSITY_WORDS.isdisjoint(words_of(name)) for name in table.header)


def find_density_column(
    table: Table, numbers: NumberStyle, column: str | None, unit: str | None
) -> DensityColumn:
    if unit is not None and density_unit(unit) is None:
        raise AmbiguityError(f"{quoted(unit)} is no unit of density.", "density_unit", UNIT_CHOICES)
    index = _find(table) if column is None else column_named(table, column, "density_column")
    name = table.header[index]
    found = density_unit(unit or _rest(words_of(name)))
    if found is None and any(map(looks_like_number, table.sampled(index))):
        raise AmbiguityError(
            f"The column {quoted(name)} states no unit.", "density_unit", UNIT_CHOICES
        )
    return DensityColumn(index, found, numbers)


def find_uncertainty_column(table: Table, numbers: NumberStyle) -> UncertaintyColumn | None:
    """By the usual convention, u(ρ) is a standard uncertainty and U(ρ) an expanded one."""
    for index, name in enumerate(table.header):
        words = words_of(name)
        rest = _rest(words, _UNCERTAINTY_WORDS | _STANDARD_WORDS | {"expanded"})
        if not _UNCERTAINTY_WORDS.isdisjoint(words) and (rest in ("", "%") or density_unit(rest)):
            is_standard = not _STANDARD_WORDS.isdisjoint(words) or (
                "u" in words and "U" not in name
            )
            return UncertaintyColumn(index, rest, _COVERAGE if is_standard else 1, numbers)
    return None


def density_temperature_heading(table: Table) -> str | None:
    """A density meter calls the temperature of its cell 'Density Temperature'."""
    found = [
        name
        for name in table.header
        if (pair := {*words_of(name)[:2]}) & _DENSITY_WORDS - {"d"}
        and pair & TEMPERATURE_WORDS - {"t"}
        and not {"coefficient", "coeff", "correction", "uncertainty"} & {*words_of(name)}
    ]
    return found[0] if len(found) == 1 else None


def _find(table: Table) -> int:
    headed = [
        (index, words)
        for index, words in enumerate(map(words_of, table.header))
        if not _DENSITY_WORDS.isdisjoint(words) and _UNCERTAINTY_WORDS.isdisjoint(words)
    ]
    plain = [index for index, words in headed if not _rest(words) or density_unit(_rest(words))]
    if len(plain) != 1:
        question = "Several columns may hold" if plain else "No column clearly holds"
        choices = [table.header[i] for i in plain or [index for index, _ in headed]] or table.header
        raise AmbiguityError(f"{question} the measured density.", "density_column", choices)
    return plain[0]


def _rest(words: list[str], also: frozenset[str] = frozenset()) -> str:
    """What a heading says besides that it is a density: a unit, if it is a plain one."""
    return "".join(word for word in words if word not in _DENSITY_WORDS | _FILLERS | also)


def _split(cell: Cell, numbers: NumberStyle) -> tuple[float, str]:
    """Apart from `NumberStyle.split`, because these units have digits in them."""
    text = text_of(cell)
    if not looks_like_number(cell) and (match := _NUMBER_THEN_UNIT.fullmatch(text[:100])):
        return numbers.parse(match[1]), match[2]
    return numbers.parse(cell), ""
