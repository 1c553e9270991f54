"""Finds what a parameter set knows about one very compound."""

import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Generic, Protocol, TypeVar

from rdkit import Chem, rdBase
from rdkit.Chem import rdqueries

from gcpredict.errors import GCPredictError
from gcpredict.structures.molecule import Molecule, read_molecule
from gcpredict.structures.sanitising import has_isotopes

_CENTRE_MARK = re.compile("@+")
_MARKED_ATOM = rdqueries.HasChiralTagQueryAtom()


class Identity:
    """A `Molecule` without its RDKit objects, which are large."""

    __slots__ = (
        "formula", "has_atoms_as_typed", "has_isotopes", "is_protic_pair", "molar_mass_g_mol",
        "smiles", "written",
    )  # fmt: skip

    def __init__(self, molecule: Molecule) -> None:
        self.smiles = molecule.text
        self.written = molecule.written
        self.is_protic_pair = molecule.is_protic_pair
        self.has_atoms_as_typed = molecule.has_atoms_as_typed
        self.molar_mass_g_mol = molecule.molar_mass_g_mol
        self.formula = molecule.formula
        self.has_isotopes = has_isotopes(molecule.smiles)

    @property
    def canonical_smiles(self) -> str:
        """If it was not written at the time, the text is read again."""
        return self.written or read_molecule(self.smiles).canonical_smiles


class _HasFormula(Protocol):
    @property
    def formula(self) -> str: ...


Row = TypeVar("Row", bound=_HasFormula)


@lru_cache(maxsize=4096)  # each index of a set asks for it in turn
def compound_key(canonical_smiles: str) -> str:
    """One SMILES for structures that make the same liquid.

    Mirror images share it, and so a lone stereocentre need not be marked. Cis and trans
    isomers, other diastereomers and isotopologues each have their own.
    """
    if "@" not in canonical_smiles:
        return canonical_smiles
    with rdBase.BlockLogs():
        return _key_of_marked(canonical_smiles)


def _key_of_marked(canonical_smiles: str) -> str:
    if (mol := Chem.MolFromSmiles(canonical_smiles)) is None:
        return canonical_smiles
    marked = list(mol.GetAtomsMatchingQuery(_MARKED_ATOM))
    for atom in marked:
        if len(marked) == 1:
            atom.SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
        else:
            atom.InvertChirality()
    other: str = Chem.MolToSmiles(mol)
    return other if len(marked) == 1 else min(canonical_smiles, other)


def parent_of(canonical_smiles: str) -> str | None:
    """The SMILES without isotope labels, if it has any."""
    if not has_isotopes(canonical_smiles):
        return None
    try:
        return str(Chem.MolToSmiles(read_molecule(canonical_smiles).parent))
    except GCPredictError:
        return None


def keys_checksum(keys: Iterable[str]) -> float:
    """Of a set's compound keys together with the RDKit release at hand."""
    return float(
        zlib.crc32("\n".join([rdBase.rdkitVersion, *sorted(keys)]).encode(errors="replace"))
    )


class CompoundIndex(Generic[Row]):
    """Looks rows up by compound.

    Canonical SMILES differ between RDKit releases, so stored ones are read again, but only
    when a compound with their formula is asked for. A matching `checksum` of the keys shows
    that this release wrote them, and spares even that.
    """

    def __init__(self, rows: Mapping[str, Row], checksum: float = -1) -> None:
        self._rows = rows
        self._is_current = checksum == keys_checksum(rows)
        self._by_formula: dict[str, list[str]] = defaultdict(list)
        for smiles, row in rows.items():
            self._by_formula[row.formula].append(smiles)
        self._by_key: dict[str, dict[str, str]] = {}

    def candidates(self, molecules: Iterable[Identity]) -> list[tuple[int, Identity]]:
        """Those that may be stored or have isomers here, with their places: few, in a long list."""
        return [
            (place, molecule)
            for place, molecule in enumerate(molecules)
            if molecule.formula in self._by_formula
            and (
                molecule.canonical_smiles in self._rows
                or "[" in molecule.canonical_smiles  # as stereo marks and isotope labels are
                or not self._is_current
            )
        ]

    def stored_smiles(self, formula: str, canonical_smiles: str) -> str | None:
        """The SMILES under which this compound is stored, if it is."""
        if canonical_smiles in self._rows:
            return canonical_smiles
        if (isomers := self._by_formula.get(formula)) is None:
            return None
        if self._is_current:
            if "@" not in canonical_smiles or not _may_be_among(canonical_smiles, isomers):
                return None
            key = compound_key(canonical_smiles)
            return key if key in self._rows else None
        if formula not in self._by_key:
            self._by_key[formula] = {_current_key(smiles): smiles for smiles in isomers}
        return self._by_key[formula].get(compound_key(canonical_smiles))

    def find(self, formula: str, canonical_smiles: str) -> Row | None:
        stored = self.stored_smiles(formula, canonical_smiles)
        return None if stored is None else self._rows[stored]


def _may_be_among(canonical_smiles: str, keys: list[str]) -> bool:
    """Its key marks as many stereocentres, or none for one. Counting is quicker than the key."""
    centres = len(_CENTRE_MARK.findall(canonical_smiles))
    return centres == 1 or any(len(_CENTRE_MARK.findall(key)) == centres for key in keys)


@lru_cache(maxsize=16384)
def _current_key(stored_smiles: str) -> str:
    try:
        return compound_key(read_molecule(stored_smiles).canonical_smiles)
    except GCPredictError:
        return stored_smiles
