"""Finds the columns of measured values and of their uncertainty, and reads their cells.

A table has a column for each quantity, or else one column of values beside one that says what
each value is.
"""

import math
import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from gcpredict.errors import TableError, quoted
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Law
from gcpredict.tables.headings import unit_spellings, words_of
from gcpredict.tables.layouts.density_units import UNIT_CHOICES, DensityUnit, density_unit
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.numbers import NumberStyle, looks_like_number
from gcpredict.tables.table import AmbiguityError, Cell, is_blank, text_of

DENSITY = "density"
_DENSITY_WORDS = frozenset(
    ["density", "densities", "dens", "den", "rho", "ρ", "d", "dichte", "densite", "densidad"]
)
_FILLERS = frozenset(
    "mass molar specific liquid measured exp experimental value values in of".split()  # noqa: SIM905
)
_PROPERTY_FILLER = r"(?:(?:measured|experimental|exp\.?|dynamic|absolute|liquid|saturated)[\s_]+)*"
_UNCERTAINTY_WORDS = frozenset(["uncertainty", "unc", "u"])
_STANDARD_WORDS = frozenset(["standard", "std"])
_QUANTITY = re.compile(
    "e?(?:measured)?(?:prop|property|quantity|parameter|measurand|variable)(?:name|type)?"
)
_VALUE = re.compile("(?:measured|property|prop)?(?:value|result|reading)|(?:mess)?wert")
_UNIT = re.compile(f"(?:{'|'.join(_DENSITY_WORDS)}|value|property|result)?(?:units?|uom|einheit)")
_NUMBER_THEN_UNIT = re.compile(r"(.*?\d)\s*((?![eE][+-]?\d)[^\W\d_].*|%)")
_COVERAGE = 2  # from a standard uncertainty to the half-width of a 95 % interval


def _heading_of(law: Law) -> re.Pattern[str]:
    """The name or symbol, and then the rest, which should be a unit."""
    name = law.name.replace("_", r"[\s_-]?").replace("our", "ou?r")
    return re.compile(
        rf"{_PROPERTY_FILLER}(?:{name}|{law.symbol})(?![^\W_])(?:[\W_]+(?:in|value)\b)?(.*)", re.I
    )


_HEADINGS = {law.name: _heading_of(law) for law in LAWS.values()}


@dataclass(frozen=True)
class ValueColumn:
    """`quantity` is `DENSITY` or a key of `LAWS`. `spelling` is the unit of the whole column."""

    quantity: str
    place: int
    spelling: str
    numbers: NumberStyle
    unit_place: int | None = None  # of a column that holds each row's unit
    quantity_place: int | None = None  # of a column that says what each row's value is

    def is_meant(self, cells: Sequence[Cell]) -> bool:
        """Whether the row's value is of this quantity."""
        place = self.quantity_place
        return place is None or quantity_in(text_of(cells[place]))[0] == self.quantity

    def density(self, cells: Sequence[Cell]) -> tuple[float, DensityUnit]:
        if is_blank(cells[self.place]) or not self.is_meant(cells):
            raise TableError("The density is missing.", "invalid_density")
        number, spelling = self._read(cells)
        if (unit := density_unit(spelling)) is None:
            raise TableError(
                f"The density {quoted(text_of(cells[self.place]))} needs a unit such as "
                f"{', '.join(UNIT_CHOICES)}{f', not {quoted(spelling)}' * bool(spelling)}.",
                "invalid_density",
            )
        return number, unit

    def property_value(self, cells: Sequence[Cell]) -> tuple[float, str]:
        """In its law's unit, and as it was given."""
        law, (number, spelling) = LAWS[self.quantity], self._read(cells)
        if (scale := law.scale_of(spelling)) is None:
            raise TableError(
                f"The {law.label} {quoted(text_of(cells[self.place]))} needs a unit such as "
                f"{', '.join(law.units)}.",
                "invalid_property",
            )
        return float(f"{number * scale:.12g}"), f"{number:.12g} {spelling}"

    def _read(self, cells: Sequence[Cell]) -> tuple[float, str]:
        number, spelling = _split(cells[self.place], self.numbers)
        if not spelling and self.unit_place is not None:
            spelling = text_of(cells[self.unit_place])
        if not spelling and self.quantity_place is not None:
            spelling = quantity_in(text_of(cells[self.quantity_place]))[1]
        return number, spelling or self.spelling


@dataclass(frozen=True)
class UncertaintyColumn:
    """`spelling` is a unit of density, '%', or '' for the unit of the row's density."""

    place: int
    spelling: str
    coverage: int
    numbers: NumberStyle

    def kg_m3(
        self, cells: Sequence[Cell], density_kg_m3: float, own: DensityUnit, molar_mass: float
    ) -> float:
        if is_blank(cells[self.place]):
            return math.nan
        cell = cells[self.place]  # a stored number has no decimal mark to mistake
        number, spelling = _split(
            text_of(cell).lstrip("± ") if isinstance(cell, str) else cell, self.numbers
        )
        spelling = spelling or self.spelling
        if spelling == "%":
            return self.coverage * number * density_kg_m3 / 100
        if (unit := density_unit(spelling) if spelling else own) is None:
            raise TableError(f"{quoted(spelling)} is no unit of density.", "invalid_density")
        return unit.to_kg_m3(self.coverage * number, molar_mass)


@dataclass(frozen=True)
class MeasuredColumns:
    """`unasked` are the properties that the table has beside its densities, and are not read."""

    density: ValueColumn | None
    uncertainty: UncertaintyColumn | None
    properties: tuple[ValueColumn, ...]
    unasked: tuple[ValueColumn, ...]


def find_measured(columns: Columns, properties: Collection[str] | None = None) -> MeasuredColumns:
    """Beside densities it takes the `properties`, and without densities all. None takes none."""
    options = columns.options
    if options.density_unit is not None and density_unit(options.density_unit) is None:
        question = f"{quoted(options.density_unit)} is no unit of density."
        raise AmbiguityError(question, "density_unit", UNIT_CHOICES)
    listed = _listed_by_row(columns)
    offered = [] if properties is None else listed or _property_columns(columns)
    offered = [column for column in offered if column.quantity != DENSITY]
    density = next((column for column in listed if column.quantity == DENSITY), None)
    is_headed = any(not _DENSITY_WORDS.isdisjoint(columns.words[p]) for p in columns.free())
    if not listed and (is_headed or options.density_column or not offered):
        density = _density_column(columns)
    takes_all = not (density or properties)
    taken = [column for column in offered if takes_all or column.quantity in (properties or ())]
    if density:
        unit = density_unit(density.spelling)
        columns.give(Role.DENSITY, [density.place], DENSITY + (f" in {unit.name}" if unit else ""))
        columns.give(Role.UNIT, [density.unit_place], "unit")
    for column in taken if not listed else ():
        _require_unit(columns, column)
        reading = LAWS[column.quantity].label + f" in {column.spelling}" * bool(column.spelling)
        columns.give(Role.PROPERTY, [column.place], reading)
    if listed:
        columns.give(Role.DENSITY, [listed[0].place], "value")
        columns.give(Role.UNIT, [listed[0].unit_place], "unit")
        columns.give(Role.QUANTITY, [listed[0].quantity_place], "what the value is")
    unasked = [
        c for c in offered if c not in taken and (listed or LAWS[c.quantity].scale_of(c.spelling))
    ]
    uncertainty = _uncertainty_column(columns) if density else None
    return MeasuredColumns(density, uncertainty, tuple(taken), tuple(unasked))


@lru_cache(maxsize=256)
def quantity_in(text: str) -> tuple[str, str]:
    """What a heading or a cell names, or '', and what it says besides, which should be a unit."""
    words = words_of(text)
    if not _DENSITY_WORDS.isdisjoint(words) and (not (rest := _rest(words)) or density_unit(rest)):
        return DENSITY, rest
    for name, pattern in _HEADINGS.items():
        if match := pattern.fullmatch(unicodedata.normalize("NFKC", text[:200]).strip()):
            return name, match[1].strip(" _,/:()[]")
    return "", ""


def _listed_by_row(columns: Columns) -> list[ValueColumn]:
    """One for each quantity, if the table has them all in one column of values."""
    if (place := columns.named_by("density_column")) is None:
        densities = [p for p in columns.free() if quantity_in(columns.header[p])[0] == DENSITY]
        if len(candidates := densities or columns.headed(_VALUE)[:1]) != 1:
            return []
        place = candidates[0]
    if (found := _quantity_column(columns, place)) is None:
        return []
    unit_place = next(iter(columns.headed(_UNIT)), None)
    column = ValueColumn(
        DENSITY, place, _density_spelling(columns, place), columns.numbers, unit_place, found
    )
    seen = {quantity_in(text)[0] for text in columns.texts(found)}
    if not columns.is_all_sampled or not seen & {*LAWS}:
        seen |= {DENSITY, *(() if columns.is_all_sampled else LAWS)}
    others = [replace(column, quantity=name, spelling="") for name in LAWS if name in seen]
    return [column] * (DENSITY in seen) + others


def _quantity_column(columns: Columns, values: int) -> int | None:
    """Beside a density's own column it needs its heading: 'Method: Brix' is a meter's setting."""

    def names_quantities(place: int) -> bool:
        return any(quantity_in(text)[0] for text in {*columns.texts(place)} if len(text) > 2)

    headed = [
        p for p in columns.headed(_QUANTITY) if not all(map(looks_like_number, columns.texts(p)))
    ]
    if not _DENSITY_WORDS.isdisjoint(columns.words[values]):
        return next(filter(names_quantities, headed), None)
    return next(filter(names_quantities, headed + columns.free()), headed[0] if headed else None)


def _density_column(columns: Columns) -> ValueColumn:
    if (place := columns.named_by("density_column")) is None:
        place = _density_place(columns)
    spelling = _density_spelling(columns, place)
    units = (p for p in columns.headed(_UNIT) if any(map(density_unit, columns.texts(p))))
    unit_place = next(units, None)
    if not spelling and unit_place is None and any(map(looks_like_number, columns.texts(place))):
        question = f"The column {quoted(columns.header[place])} states no unit."
        raise AmbiguityError(question, "density_unit", UNIT_CHOICES)
    return ValueColumn(DENSITY, place, spelling, columns.numbers, unit_place)


def _density_place(columns: Columns) -> int:
    headed = [
        place
        for place in columns.free()
        if not _DENSITY_WORDS.isdisjoint(columns.words[place])
        and _UNCERTAINTY_WORDS.isdisjoint(columns.words[place])
    ]
    plain = [place for place in headed if quantity_in(columns.header[place])[0] == DENSITY]
    plain = [place for place in plain if columns.words[place] != ["d"]] or plain  # Hansen's D
    if len(plain) != 1:
        question = "Several columns may hold" if plain else "No column clearly holds"
        choices = [columns.header[place] for place in plain or headed] or columns.header
        raise AmbiguityError(f"{question} the measured density.", "density_column", choices)
    return plain[0]


def _density_spelling(columns: Columns, place: int) -> str:
    """The user's word, else the unit anywhere in the heading, else ''."""
    name = columns.header[place]
    spellings = [
        columns.options.density_unit or "",
        _rest(columns.words[place]),
        *unit_spellings(name),
    ]
    return next(filter(density_unit, spellings), "")


def _property_columns(columns: Columns) -> list[ValueColumn]:
    """Where a property has a column with a unit, its others, such as its source, are not meant."""
    found = []
    for place, heading in enumerate(columns.header):
        quantity, spelling = quantity_in(heading)
        if quantity in LAWS and place not in columns.roles:  # it may be named as the pressure too
            found.append(ValueColumn(quantity, place, spelling, columns.numbers))
    with_unit = [column for column in found if LAWS[column.quantity].scale_of(column.spelling)]
    quantities = {column.quantity for column in with_unit}
    return [column for column in found if column in with_unit or column.quantity not in quantities]


def _require_unit(columns: Columns, column: ValueColumn) -> None:
    law = LAWS[column.quantity]
    if law.scale_of(column.spelling) is None:
        raise TableError(
            f"The column {quoted(columns.header[column.place])} states no unit of {law.label}: end "
            f"its heading with one of {', '.join(law.units)}.",
            "invalid_property",
        )


def _uncertainty_column(columns: Columns) -> UncertaintyColumn | None:
    """By the usual convention, u(ρ) is a standard uncertainty and U(ρ) an expanded one."""
    for place in columns.free():
        words = columns.words[place]
        rest = _rest(words, _UNCERTAINTY_WORDS | _STANDARD_WORDS | {"expanded"})
        if not _UNCERTAINTY_WORDS.isdisjoint(words) and (rest in ("", "%") or density_unit(rest)):
            is_standard = not _STANDARD_WORDS.isdisjoint(words) or (
                "u" in words and "U" not in columns.header[place]
            )
            reading = f"{'standard' if is_standard else '95 %'} uncertainty"
            columns.give(Role.UNCERTAINTY, [place], reading)
            return UncertaintyColumn(place, rest, _COVERAGE if is_standard else 1, columns.numbers)
    return None


def _rest(words: list[str], also: frozenset[str] = frozenset()) -> str:
    """What a heading says besides that it is a density: a unit, if it is a plain one."""
    return "".join(word for word in words if word not in _DENSITY_WORDS | _FILLERS | also)


def _split(cell: Cell, numbers: NumberStyle) -> tuple[float, str]:
    """Apart from `NumberStyle.split`, because these units have digits in them."""
    text = text_of(cell)
    if not looks_like_number(cell) and (match := _NUMBER_THEN_UNIT.fullmatch(text[:100])):
        return numbers.parse(match[1]), match[2]
    return numbers.parse(cell), ""
