"""The elements that groups cover."""

from typing import NamedTuple

from rdkit import Chem

from gcpredict.errors import UnsupportedError, quoted
from gcpredict.structures.diagnosis import atoms_matching, name_atoms

ELEMENTS = ("C", "H", "N", "O", "S", "P", "Si", "B", "F", "Cl", "Br", "I")

_ATOMIC_NUMBERS = map(Chem.GetPeriodicTable().GetAtomicNumber, ELEMENTS)
_OTHER_ATOM = Chem.MolFromSmarts(f"[{';'.join(f'!#{number}' for number in _ATOMIC_NUMBERS)}]")


class Element(NamedTuple):
    """What an atom's invariant says of it."""

    symbol: str
    hydrogens: int
    charge: int
    in_ring: bool


def refuse_other_elements(mol: Chem.Mol, smiles: str) -> None:
    if others := {atom.GetIdx(): atom.GetSymbol() for atom in atoms_matching(mol, _OTHER_ATOM)}:
        raise UnsupportedError(
            f"There are no groups for {name_atoms(others)} in {quoted(smiles)}. "
            f"Groups cover {', '.join(ELEMENTS)}.",
            "unsupported_element",
        )
