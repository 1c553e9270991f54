"""Finds the columns that say which compound or mixture was measured, if the table has any."""

from collections.abc import Collection, Sequence

from gcpredict.measurements.options import ImportOptions
from gcpredict.tables.headings import looks_like_structure, structure_kind, words_of
from gcpredict.tables.layouts.amount_owners import ADVICE
from gcpredict.tables.layouts.composition import LaterSigns, refuse_signs
from gcpredict.tables.layouts.compounds import CompoundColumns, find_compound_columns
from gcpredict.tables.layouts.mixture_columns import find_mixture_columns, require_no_mixture
from gcpredict.tables.layouts.recipes import MixtureColumns
from gcpredict.tables.layouts.second_compound import holds_other_structures
from gcpredict.tables.layouts.states import NO_COLUMN
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import AmbiguityError, Table

# An instrument's heading. It is a last resort, since it may hold mere labels.
_SAMPLE_HEADINGS = ("samplename", "sample", "probenname", "probe")


def find_measured_compound(table: Table, options: ImportOptions) -> CompoundColumns | None:
    """None where `options.smiles` is the compound of every row."""
    name = options.structure_column
    if name is None:
        found = _unnamed(table)
        # Beside a compound that the user names, a solvent is what it is dissolved in.
        if found and options.smiles and "solvent" in table.header[found.places[0]].lower():
            return None
    else:
        found = None if name.lower() == NO_COLUMN else find_compound_columns(table, name)
    if found or options.smiles:
        return found
    raise AmbiguityError(
        "No column seems to hold the structures. If every row is of one compound, name it with "
        "--smiles (smiles); otherwise say which column it is.",
        "structure_column",
        table.header,
    )


def find_measured_mixture(
    table: Table, numbers: NumberStyle, options: ImportOptions, known: Collection[int]
) -> MixtureColumns | None:
    found = find_mixture_columns(
        table,
        numbers,
        options,
        known,
        find_compound=_unnamed,
        default_compound=(options.smiles or "").strip(),
        defined=options.structures,
    )
    if found and not options.pure:
        plain = [] if found.compound is None else [found.compound]
        _refuse_other_structures(table, [*found.places, *plain], "")
    return found


def require_pure_liquids(
    table: Table,
    compound: CompoundColumns | None,
    options: ImportOptions,
    known: Collection[int],
    takes_mixtures: bool,
) -> LaterSigns | None:
    """Raises an `AmbiguityError` at a sign of a composition. Gives the judge of further records."""
    advice = ADVICE * takes_mixtures
    require_no_mixture(table, compound, options, known, advice)
    if options.pure:
        return None
    own = [*compound.places, *compound.ions] if compound else []
    if compound and not compound.ions:
        _refuse_other_structures(table, own, advice)
    return LaterSigns.of(table, {*known, *own})


def _refuse_other_structures(table: Table, own: Sequence[int], advice: str) -> None:
    """Stricter than a screen, since a solution stored as a pure liquid spoils every refit."""
    others = (place for place in range(len(table.header)) if place not in own)
    refuse_signs(table, [p for p in others if holds_other_structures(table, p, own)], advice)


def _unnamed(table: Table) -> CompoundColumns | None:
    is_headed = table.structure_column is not None or any(map(structure_kind, table.header))
    try:
        found = find_compound_columns(table)
    except AmbiguityError as doubt:
        if is_headed or len(doubt.choices) < len(table.header):  # several columns may hold them
            raise
    else:
        if is_headed or any(map(looks_like_structure, table.sampled(found.places[0]))):
            return found
    samples = (name for name in table.header if "".join(words_of(name)) in _SAMPLE_HEADINGS)
    return next((find_compound_columns(table, name) for name in samples), None)
