"""What a user can say about a file of measurements."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from gcpredict.engine.options import Properties
from gcpredict.errors import TableError, quoted
from gcpredict.sentences import PLAIN, Wording
from gcpredict.structures.molecule import read_molecule
from gcpredict.tables.layouts.options import LayoutOptions


@dataclass(frozen=True, kw_only=True)
class ImportOptions(LayoutOptions):
    """`source` and `smiles` serve for rows that name none. `structures` gives SMILES by name."""

    properties: Properties = ()  # beside the densities; a table without those gives all it has
    source: str | None = None
    smiles: str | None = None
    structures: Mapping[str, str] = field(default_factory=dict)
    max_rows: int | None = None
    wording: Wording = PLAIN  # of the notes, and of the rows that cannot be used


def structures_from(pairs: Iterable[str]) -> dict[str, str]:
    """From texts such as 'acetone=CC(C)=O'."""
    structures = {}
    for pair in pairs:
        name, _, smiles = pair.partition("=")
        if not (name.strip() and smiles):
            raise TableError(f"Write {quoted(pair)} as NAME=SMILES.", "invalid_option")
        structures[name.strip().casefold()] = read_molecule(smiles).canonical_smiles
    return structures
