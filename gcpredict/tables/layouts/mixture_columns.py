"""Finds the columns that make a table one of mixtures, or stops at a composition in doubt."""

import re
from collections.abc import Callable, Collection, Container
from dataclasses import replace

from gcpredict.errors import TableError
from gcpredict.tables.layouts.amount_columns import Amount, find_amounts
from gcpredict.tables.layouts.amount_owners import ADVICE, Owners, UnclearError
from gcpredict.tables.layouts.component_columns import ComponentColumns
from gcpredict.tables.layouts.composition import (
    holds_amounts,
    is_common_component,
    is_unused,
    names_dissolved,
    refuse_signs,
    require_pure,
)
from gcpredict.tables.layouts.compounds import CompoundColumns
from gcpredict.tables.layouts.loading_column import find_loading_column, may_be_loading
from gcpredict.tables.layouts.mixture_options import MixtureOptions
from gcpredict.tables.layouts.recipes import MixtureColumns
from gcpredict.tables.layouts.second_compound import (
    is_same_compound,
    names_second_compound,
    water_as_smiles,
)
from gcpredict.tables.layouts.states import NO_COLUMN
from gcpredict.tables.numbers import NumberStyle, looks_like_number
from gcpredict.tables.table import AmbiguityError, Table

_MAX_AMOUNTS = 400


def find_mixture_columns(
    table: Table,
    numbers: NumberStyle,
    options: MixtureOptions,
    understood: Collection[int] = (),
    *,
    find_compound: Callable[[Table], CompoundColumns | None] | None = None,
    default_compound: str = "",
    defined: Container[str] = (),
) -> MixtureColumns | None:
    """None for a table with no amounts. Raises an `AmbiguityError` rather than guess.

    The `understood` columns are something else. `default_compound` is that of rows that name
    none, and `defined` has the case-folded names whose meaning the user gave.
    """
    is_told = options.solvent or options.composition_column or options.composition_unit
    if options.pure and is_told:
        raise TableError(
            "--pure (pure) cannot go with a solvent or a composition.", "invalid_option"
        )
    columns = ComponentColumns(table, options, understood)
    amounts = find_amounts(table, options, understood, columns.numbered)
    if not amounts:
        if is_told:
            question = "No column seems to hold the composition."
            raise AmbiguityError(question, "composition_column", table.header)
        return None
    owners = Owners(table, options, columns, defined)
    try:
        found = owners.mixture(amounts[:_MAX_AMOUNTS], numbers, find_compound, default_compound)
    except UnclearError as advice:
        refuse_signs(table, [amount.place for amount in amounts], str(advice))
        raise
    loading, settled = find_loading_column(
        table, numbers, options.loading_column, understood, len(found.components) == 2
    )
    found = replace(found, loading=loading)
    if not options.pure:
        _refuse_what_is_left(table, found, {*understood, *settled, *owners.restated}, amounts)
    return found


def require_no_mixture(
    table: Table,
    compound: CompoundColumns | None,
    options: MixtureOptions,
    known: Collection[int],
    advice: str = ADVICE,
) -> None:
    """For a table in which `find_mixture_columns` found no amounts."""
    if options.loading_column and options.loading_column.lower() != NO_COLUMN:
        question = "A CO2 loading needs the composition of the solvent, and no column holds it."
        raise AmbiguityError(question, "composition_column", table.header)
    if not options.pure:
        own, ions = (compound.places[:1], compound.ions) if compound else ((), ())
        require_pure(table, own, {*known, *ions}, advice)


def _refuse_what_is_left(
    table: Table, found: MixtureColumns, settled: set[int], amounts: list[Amount]
) -> None:
    structures = [*found.places, *([] if found.compound is None else [found.compound])]
    settled |= {*structures, *found.amount_places}
    settled |= {p for c in found.components if c.columns for p in c.columns.ions}
    # Beside mass_fraction_1 and the like, another amount is taken to restate them.
    is_restated = any(amount.is_standard for amount in amounts)
    solvents = [c.text for c in found.components if c.is_solvent and not c.columns]
    left = [
        place
        for place, name in enumerate(table.header)
        if place not in settled
        and not is_unused(table, place)
        and (
            names_dissolved(name)
            or may_be_loading(table, place)
            or (not is_restated and _may_be_amounts(table, place))
            or (
                names_second_compound(table, place, structures)
                and not _only_names(table, place, solvents)
            )
        )
    ]
    advice = "Remove or rename a column that is no part of it."
    if any(may_be_loading(table, place) for place in left):
        advice = "Name a loading in mol of CO2 per mol of amine with --loading-column, or 'none'."
    refuse_signs(table, left, advice)


def _may_be_amounts(table: Table, place: int) -> bool:
    """A label such as '30% MEA' only says again what the other columns do."""
    cells = table.sampled(place)
    if is_common_component(table.header[place]):
        return any(map(looks_like_number, cells))
    is_label = all(re.search(r"[A-Z]{2}|[a-z]{5}", str(cell)) for cell in cells)
    return not is_label and holds_amounts(table, place)


def _only_names(table: Table, place: int, compounds: list[str]) -> bool:
    cells = {water_as_smiles(str(cell).strip()) for cell in table.sampled(place)}
    return all(any(is_same_compound(cell, each) for each in compounds) for cell in cells)
