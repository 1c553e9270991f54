"""Finds the columns that hold the amounts of components, and settles their units."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import NamedTuple

from gcpredict.errors import TableError, quoted
from gcpredict.tables.headings import words_of
from gcpredict.tables.layouts.amount_headings import UNITS, AmountUnit, read_amount_heading
from gcpredict.tables.layouts.columns import column_named
from gcpredict.tables.layouts.composition import holds_amounts, is_unused, may_head_amounts
from gcpredict.tables.layouts.loading_column import is_loading_heading
from gcpredict.tables.layouts.mixture_options import MixtureOptions
from gcpredict.tables.layouts.recipes import unit_in_cell
from gcpredict.tables.numbers import NumberStyle, looks_like_number
from gcpredict.tables.table import AmbiguityError, Table, text_of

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


def find_amounts(
    table: Table, options: MixtureOptions, understood: Collection[int], numbered: Mapping[int, int]
) -> list[Amount]:
    """The chosen columns first, then those with a sure unit, the most direct scale first."""
    if options.composition_unit not in (None, *UNITS):
        question = f"{quoted(options.composition_unit)} is no unit of composition."
        raise AmbiguityError(question, _OPTION, list(UNITS))
    name = options.composition_column
    chosen = None if name is None else column_named(table, name, "composition_column")
    standard = _standard_fractions(table) if numbered else {}
    amounts = []
    for place, name in enumerate(table.header):
        is_chosen = place == chosen or place in standard
        if not is_chosen and (options.pure or place in understood or _is_no_amount(table, place)):
            continue
        unit, subject, solvent = read_amount_heading(name)
        if place in standard:
            unit, subject = standard[place]
        units = [_NUMBER.sub("", text_of(cell)[:100], count=1) for cell in table.sampled(place)]
        has_own_units = bool(units) and all(text and unit_in_cell(text) for text in units)
        is_amount = (
            (unit is not None and subject.isdigit() and int(subject[:9]) in numbered)
            or (has_own_units and not subject and _is_no_purity(table, place))
            or (holds_amounts(table, place) and not is_loading_heading(name))
        )
        is_label = unit is None and not has_own_units and not any(len(text) < 2 for text in units)
        is_label &= not (options.composition_unit or "").endswith("ratio")
        if is_chosen or (is_amount and not (units and is_label) and name != options.loading_column):
            if place == chosen and options.composition_unit:
                unit = UNITS[options.composition_unit]
            flags = has_own_units, place in standard, is_chosen
            amounts.append(Amount(place, name, unit, subject, solvent, *flags))
    if options.composition_unit and len(amounts) == 1:
        return [amounts[0]._replace(unit=UNITS[options.composition_unit])]
    ranks = [*UNITS.values(), None]
    return sorted(amounts, key=lambda a: (not a.is_chosen, ranks.index(a.unit) // 2 + (not a.unit)))


def with_sure_units(
    table: Table, numbers: NumberStyle, options: MixtureOptions, amounts: list[Amount]
) -> list[Amount]:
    """Raises an `AmbiguityError` where the unit is not stated, or the numbers belie it."""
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
    for cell in (cell for amount in percents for cell in table.sampled(amount.place)):
        with suppress(TableError):
            values.append(numbers.parse(cell))
    if 0 < max(values) <= 1 and (unit := percents[0].unit):
        choices = [name for name, other in UNITS.items() if other.scale == unit.scale]
        question = (
            f"The column {quoted(percents[0].name)} goes only up to {max(values):g}, "
            "which may be a percentage or a fraction."
        )
        raise AmbiguityError(question, _OPTION, choices)
    return amounts


def _is_no_amount(table: Table, place: int) -> bool:
    """Spares the many numbers of a wide table any closer look."""
    is_number = any(looks_like_number(record.cells[place]) for record in table.sample[:1])
    return (is_number and not may_head_amounts(table.header[place])) or is_unused(table, place)


def _is_no_purity(table: Table, place: int) -> bool:
    """Under a heading that says only 'amount', '5 M' is one, and '99.5 wt%' may be a purity."""
    cells = [text_of(cell) for cell in table.sampled(place)]
    return not all(map(looks_like_number, cells)) and not all("%" in cell for cell in cells)


def _standard_fractions(table: Table) -> dict[int, tuple[AmountUnit, str]]:
    found, seen, has_components = {}, set(), False
    for place, heading in enumerate(table.header):
        name = "".join(words_of(heading))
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
