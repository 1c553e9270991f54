"""The elements that groups cover."""

import re

from rdkit import Chem

from gcpredict.chem.diagnosis import name_atoms
from gcpredict.errors import UnsupportedError, quoted

ELEMENTS = ("C", "H", "N", "O", "S", "P", "Si", "B", "F", "Cl", "Br", "I")

_COVERED = frozenset([*ELEMENTS, "c", "n", "o", "s", "p", "b"])
_BRACKET_ATOM = re.compile(r"\[\d*([A-Za-z][a-z]?|#)")
_ATOM = re.compile(r"\[[^\]]*|[BCNOPSFIbcnops]")  # Cl and Br count by their first letter


def refuse_other_elements(mol: Chem.Mol, smiles: str) -> None:
    """`mol` is fresh from the parser, so that its atoms are those of the text, in order."""
    others = []
    for bracket in _BRACKET_ATOM.finditer(smiles):
        if bracket[1] not in _COVERED:
            atom = mol.GetAtomWithIdx(len(_ATOM.findall(smiles, 0, bracket.start())))
            if atom.GetSymbol() not in ELEMENTS:
                others.append(atom)
    if others:
        raise UnsupportedError(
            f"There are no groups for {name_atoms(others)} in {quoted(smiles)}. "
            f"Groups cover {', '.join(ELEMENTS)}.",
            "unsupported_element",
        )
