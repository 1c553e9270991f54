"""Copies atoms, bonds and rings out of RDKit, with a few calls for each molecule."""

from array import array
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors


class Element(NamedTuple):
    """What RDKit's connectivity invariant says of an atom."""

    symbol: str
    hydrogens: int
    charge: int
    in_ring: bool


ELEMENT_OF_INVARIANT: dict[int, Element] = {}


class Skeletons:
    """The heavy atoms of many molecules, end to end.

    In a few growing buffers, since many small arrays fragment the heap that RDKit allocates from.
    """

    def __init__(self) -> None:
        self.sizes: list[int] = []
        self.invariants = array("q")
        self.bond_cells = bytearray()  # int64 places in the adjacency matrices, laid end to end
        self.bond_orders = bytearray()  # float64
        self.rings: list[tuple[tuple[int, ...], ...]] = []  # by molecule
        self._cells = 0

    def add(self, mols: Sequence[Chem.Mol]) -> None:
        if not mols:
            return
        by_molecule = list(map(rdMolDescriptors.GetConnectivityInvariants, mols))
        invariants = list(chain.from_iterable(by_molecule))
        if set(invariants).difference(ELEMENT_OF_INVARIANT):
            for mol, own in zip(mols, by_molecule, strict=True):
                _learn_elements(mol, own)
        self.sizes += map(len, by_molecule)
        self.invariants.fromlist(invariants)
        orders = np.concatenate([Chem.GetAdjacencyMatrix(mol, True) for mol in mols], axis=None)
        (cells,) = (orders != 0).nonzero()
        self.bond_cells += (cells + np.int64(self._cells)).data
        self.bond_orders += orders.take(cells).data
        self._cells += len(orders)
        self.rings += [mol.GetRingInfo().AtomRings() for mol in mols]


def _learn_elements(mol: Chem.Mol, invariants: list[int]) -> None:
    for invariant in set(invariants).difference(ELEMENT_OF_INVARIANT):
        atom = mol.GetAtomWithIdx(invariants.index(invariant))
        ELEMENT_OF_INVARIANT[invariant] = Element(
            atom.GetSymbol(), atom.GetTotalNumHs(), atom.GetFormalCharge(), atom.IsInRing()
        )
