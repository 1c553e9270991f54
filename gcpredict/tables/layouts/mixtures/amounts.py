"""Finds the columns that hold the amounts of components, and settles their units."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from gcpredict.errors import TableError, quoted
from gcpredict.tables.layouts.mixtures.amount_or_purity import holds_amounts, may_head_amounts
from gcpredict.tables.layouts.mixtures.amount_units import (
    UNITS,
    AmountUnit,
    read_amount_heading,
    unit_in_cell,
)
from gcpredict.tables.layouts.mixtures.components import number_of
from gcpredict.tables.layouts.mixtures.loadings import is_loading_heading
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import AmbiguityError

_STANDARD_COMPONENT = re.compile(r"smiles(\d+)")
_STANDARD_FRACTION = re.compile(r"(mol|mass|weight)e?frac(?:tion)?(\d+)(%?)")
_NUMBER = re.compile(r"[\d.,\s]+")
_OPTION = "composition_unit"


class Amount(NamedTuple):
    """A standard column is mass_fraction_1 or the like, beside smiles_1."""

    place: int
    name: str
    unit: AmountUnit | None
    subject: str
    solvent: str
    has_own_units: bool  # in every cell
    is_standard: bool
    is_chosen: bool  # standard, or named by the user


def find_amounts(columns: Columns, numbered: Mapping[int, int]) -> list[Amount]:
    """The chosen columns first, then those with a sure unit, the most direct scale first."""
    options = columns.options
    if options.composition_unit not in (None, *UNITS):
        question = f"{quoted(options.composition_unit)} is no unit of composition."
        raise AmbiguityError(question, _OPTION, list(UNITS))
    chosen = columns.named_by("composition_column")
    standard = _standard_fractions(columns) if numbered else {}
    amounts = []
    for place in sorted(columns.free() + ([] if chosen is None else [chosen])):
        name, is_chosen = columns.header[place], place == chosen or place in standard
        if not is_chosen and (options.pure or _is_no_amount(columns, place)):
            continue
        unit, subject, solvent = read_amount_heading(name)
        if place in standard:
            unit, subject = standard[place]
        units = [_NUMBER.sub("", text[:100], count=1) for text in columns.texts(place)]
        has_own_units = bool(units) and all(text and unit_in_cell(text) for text in units)
        is_amount = (
            (unit is not None and len(subject) < 4 and number_of(subject.lower()) in numbered)
            or (has_own_units and not subject and _is_no_purity(columns, place))
            or (holds_amounts(columns, place) and not is_loading_heading(name))
        )
        is_label = unit is None and not has_own_units and not any(len(text) < 2 for text in units)
        is_label &= not (options.composition_unit or "").endswith("ratio")
        if is_chosen or (is_amount and not (units and is_label)):
            if place == chosen and options.composition_unit:
                unit = UNITS[options.composition_unit]
            flags = has_own_units, place in standard, is_chosen
            amounts.append(Amount(place, name, unit, subject, solvent, *flags))
    if options.composition_unit and len(amounts) == 1:
        return [amounts[0]._replace(unit=UNITS[options.composition_unit])]
    ranks = [*UNITS.values(), None]
    return sorted(amounts, key=lambda a: (not a.is_chosen, ranks.index(a.unit) // 2 + (not a.unit)))


def with_sure_units(columns: Columns, amounts: list[Amount]) -> list[Amount]:
    """Raises an `AmbiguityError` where the unit is not stated, or the numbers belie it."""
    options = columns.options
    if options.composition_unit:
        told = UNITS[options.composition_unit]
        return [
            amount._replace(unit=told)
            if amount.unit is None or (amount.unit.scale == told.scale and not amount.is_standard)
            else amount
            for amount in amounts
        ]
    for amount in amounts:
        if amount.unit is None and not amount.has_own_units:
            question = f"The column {quoted(amount.name)} states no sure unit."
            raise AmbiguityError(question, _OPTION, list(UNITS))
    percents = [a for a in amounts if a.unit and a.unit.per == 100 and not a.is_standard]
    values = [0.0]
    for cell in (cell for amount in percents for cell in columns.table.sampled(amount.place)):
        with suppress(TableError):
            values.append(columns.numbers.parse(cell))
    if 0 < max(values) <= 1 and (unit := percents[0].unit):
        choices = [name for name, other in UNITS.items() if other.scale == unit.scale]
        question = (
            f"The column {quoted(percents[0].name)} goes only up to {max(values):g}, "
            "which may be a percentage or a fraction."
        )
        raise AmbiguityError(question, _OPTION, choices)
    return amounts


def _is_no_amount(columns: Columns, place: int) -> bool:
    """Spares the many numbers of a wide table any closer look."""
    is_number = any(looks_like_number(record.cells[place]) for record in columns.table.sample[:1])
    return (is_number and not may_head_amounts(columns.header[place])) or columns.is_blank(place)


def _is_no_purity(columns: Columns, place: int) -> bool:
    """Under a heading that says only 'amount', '5 M' is one, and '99.5 wt%' may be a purity."""
    cells = columns.texts(place)
    return not all(map(looks_like_number, cells)) and not all("%" in cell for cell in cells)


def _standard_fractions(columns: Columns) -> dict[int, tuple[AmountUnit, str]]:
    found, seen, has_components = {}, set(), False
    for place, heading in enumerate(columns.header):
        name = "".join(columns.words[place])
        if columns.roles.get(place) is Role.IGNORED:
            continue
        if match := _STANDARD_COMPONENT.fullmatch(name):
            has_components, key = True, ("smiles", int(match[1]))
        elif match := _STANDARD_FRACTION.fullmatch(name):
            units = ("mole_fraction", "mol%") if match[1] == "mol" else ("mass_fraction", "wt%")
            found[place], key = (UNITS[units[bool(match[3])]], match[2]), (units[0], int(match[2]))
        else:
            continue
        if key in seen or re.search(r"\d \(\d+\)$", heading):
            raise TableError(f"The column {quoted(heading)} repeats another: remove one of them.")
        seen.add(key)
    return found if has_components else {}
