"""The elements that groups cover."""

import re
from typing import NamedTuple

from rdkit import Chem

from gcpredict.errors import UnsupportedError, quoted
from gcpredict.structures.diagnosis import name_atoms

ELEMENTS = ("C", "H", "N", "O", "S", "P", "Si", "B", "F", "Cl", "Br", "I")

_COVERED = "|".join([*ELEMENTS, "c", "n", "o", "s", "p", "b", "si"])
_OTHER_ATOM = re.compile(rf"\[\d*+(?!(?:{_COVERED})(?![a-z]))(?:#(\d+)|([A-Za-z][a-z]*))")
_ATOM = re.compile(r"\[[^\]]*|[BCNOPSFIbcnops]")  # Cl and Br count by their first letter


class Element(NamedTuple):
    """What an atom's invariant says of it."""

    symbol: str
    hydrogens: int
    charge: int
    in_ring: bool


def refuse_other_elements(smiles: str) -> None:
    """For a SMILES that parses. Its text names them several times sooner than RDKit would."""
    others, index, counted_to = {}, 0, 0
    for bracket in _OTHER_ATOM.finditer(smiles):
        index += len(_ATOM.findall(smiles, counted_to, bracket.start()))
        counted_to, (number, symbol) = bracket.start(), bracket.groups()
        if number:
            symbol = Chem.GetPeriodicTable().GetElementSymbol(int(number))
        if symbol not in ELEMENTS:
            others[index] = symbol.capitalize()
    if others:
        raise UnsupportedError(
            f"There are no groups for {name_atoms(others)} in {quoted(smiles)}. "
            f"Groups cover {', '.join(ELEMENTS)}.",
            "unsupported_element",
        )
