"""Copies atoms, bonds and rings out of RDKit, with a few calls for each molecule."""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import rdMolDescriptors


class Element(NamedTuple):
    """What RDKit's connectivity invariant says of an atom."""

    symbol: str
    hydrogens: int
    charge: int
    in_ring: bool


ELEMENT_OF_INVARIANT: dict[int, Element] = {}


def _integers_of(vector: Sequence[int]) -> Iterator[int]:
    return map(vector.__getitem__, range(len(vector)))


# `AtomRings` iterates over this class, to which RDKit gives a slower iterator written in Python.
if hasattr(rdBase, "_vecti"):
    rdBase._vecti.__iter__ = _integers_of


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
        known = set(ELEMENT_OF_INVARIANT)
        for mol in mols:
            invariants = rdMolDescriptors.GetConnectivityInvariants(mol)
            if not known.issuperset(invariants):
                _learn_elements(mol, invariants)
            self.sizes.append(len(invariants))
            self.invariants.fromlist(invariants)
        orders = np.frombuffer(b"".join([Chem.GetAdjacencyMatrix(mol, True) for mol in mols]))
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
