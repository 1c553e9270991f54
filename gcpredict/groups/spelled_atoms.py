"""The atoms of a SMILES that needs no brackets, which its letters give sooner than RDKit.

Such an atom is neutral, and has the hydrogens that fill its lowest valence. RDKit writes any
other atom in brackets.
"""

import re
import string

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.structures.elements import Element
from gcpredict.structures.molecule import Molecule

_VALENCES = {"B": 3, "C": 4, "N": 3, "O": 2, "P": 3, "S": 2, "F": 1, "Cl": 1, "Br": 1, "I": 1}
_SYMBOLS = tuple(_VALENCES)
_LETTERS = "".join(symbol[-1] for symbol in _SYMBOLS).upper().encode()  # Cl is L, and Br is R
_TO_PLACES = bytes.maketrans(_LETTERS, bytes(range(len(_LETTERS))))
_NOT_ATOMS = (string.digits + string.punctuation + "H").encode()
_OTHER_BRACKET = re.compile(r"\[(?!C@@?H?\])")  # a stereo mark changes nothing of its carbon
_SHAPE = (len(_SYMBOLS), 5, 2, 256)  # symbol, hydrogens, in a ring, neighbours


def spells_its_atoms(molecule: Molecule) -> bool:
    spellings = molecule.smiles + molecule.canonical_smiles
    if not molecule.has_atoms_as_typed or ":" in spellings:
        return False
    return "[" not in spellings or not _OTHER_BRACKET.search(spellings)


def spelled_invariants(smiles: str, bond_orders: Floats, in_ring: Bools, degree: Ints) -> Ints:
    """They tell apart the same atoms as RDKit's, and are negative where those are not.

    `smiles` may be many, end to end. `bond_orders` has each atom's total.
    """
    letters = smiles.replace("Cl", "L").replace("Br", "R").upper().encode()
    symbol = np.frombuffer(letters.translate(_TO_PLACES, _NOT_ATOMS), np.uint8)
    free = np.array([*_VALENCES.values()]).take(symbol) - bond_orders
    hydrogens = np.maximum(free, 0).astype(np.int64)
    return ~np.ravel_multi_index((symbol, hydrogens, in_ring, degree), _SHAPE)


def spelled_element(invariant: int) -> Element:
    symbol, hydrogens, in_ring, _ = map(int, np.unravel_index(~invariant, _SHAPE))
    return Element(_SYMBOLS[symbol], hydrogens, 0, bool(in_ring))
