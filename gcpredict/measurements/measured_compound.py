"""Finds the columns that say which compound was measured, if the table has any."""

from gcpredict.measurements.options import ImportOptions
from gcpredict.tables.compounds import CompoundColumns, find_compound_columns
from gcpredict.tables.headings import looks_like_structure, structure_kind, words_of
from gcpredict.tables.states import NO_COLUMN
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
