"""Copies atoms, bonds and rings out of RDKit, with a few calls for each molecule."""

from array import array
from collections.abc import Sequence

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from gcpredict.groups.interning import Memo
from gcpredict.structures.elements import Element

_ELEMENT_OF_INVARIANT = Memo[Element]()


class Skeletons:
    """The heavy atoms of many molecules, end to end.

    In a few growing buffers, since many small arrays fragment the heap that RDKit allocates from.
    """

    def __init__(self) -> None:
        self.sizes: list[int] = []
        self.invariants = array("q")  # RDKit's, one for each atom
        self.bond_cells = bytearray()  # int64 places in the adjacency matrices, laid end to end
        self.bond_orders = bytearray()  # float64
        self.ring_counts = array("q")  # by molecule
        self.ring_sizes = array("q")
        self.ring_atoms = array("q")  # each ring's in turn, numbered within its molecule
        self._cells = 0

    def add(self, mols: Sequence[Chem.Mol]) -> None:
        for mol in mols:
            self.invariants.fromlist(_invariants(mol))
            rings = mol.GetRingInfo().AtomRings()
            self.ring_counts.append(len(rings))
            for ring in rings:
                self.ring_sizes.append(len(ring))
                self.ring_atoms.extend(ring)
        matrices = [Chem.GetAdjacencyMatrix(mol, True) for mol in mols]
        self.sizes += map(len, matrices)
        orders = np.frombuffer(b"".join(matrices))
        (cells,) = (orders != 0).nonzero()
        self.bond_cells += (cells + np.int64(self._cells)).data
        self.bond_orders += orders.take(cells).data
        self._cells += len(orders)


def element_of(invariant: int) -> Element:
    return _ELEMENT_OF_INVARIANT[invariant]


def _invariants(mol: Chem.Mol) -> list[int]:
    invariants: list[int] = rdMolDescriptors.GetConnectivityInvariants(mol)
    for invariant in set(invariants).difference(_ELEMENT_OF_INVARIANT):
        atom = mol.GetAtomWithIdx(invariants.index(invariant))
        _ELEMENT_OF_INVARIANT[invariant] = Element(
            atom.GetSymbol(), atom.GetTotalNumHs(), atom.GetFormalCharge(), atom.IsInRing()
        )
    return invariants
