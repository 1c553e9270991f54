"""Copies atoms, bonds and rings out of RDKit, with a few calls for each molecule."""

from array import array
from collections.abc import Iterator, Sequence

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import rdMolDescriptors

from gcpredict.groups.spelled_atoms import spelled_element, spells_its_atoms
from gcpredict.structures.elements import Element
from gcpredict.structures.molecule import Molecule

_ELEMENT_OF_INVARIANT: dict[int, Element] = {}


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
        self.is_spelled: list[bool] = []
        self.spellings: list[str] = []  # of the molecules whose SMILES spells its atoms
        self.invariants = array("q")  # RDKit's, for the atoms of the other molecules
        self.bond_cells = bytearray()  # int64 places in the adjacency matrices, laid end to end
        self.bond_orders = bytearray()  # float64
        self.rings: list[tuple[tuple[int, ...], ...]] = []  # by molecule
        self._cells = 0

    def add(self, molecules: Sequence[Molecule]) -> None:
        for molecule in molecules:
            self.is_spelled.append(spelled := spells_its_atoms(molecule))
            if spelled:
                self.spellings.append(molecule.smiles)
            else:
                self.invariants.fromlist(_invariants(molecule.parent))
        matrices = [Chem.GetAdjacencyMatrix(molecule.parent, True) for molecule in molecules]
        self.sizes += map(len, matrices)
        orders = np.frombuffer(b"".join(matrices))
        (cells,) = (orders != 0).nonzero()
        self.bond_cells += (cells + np.int64(self._cells)).data
        self.bond_orders += orders.take(cells).data
        self._cells += len(orders)
        self.rings += [
            molecule.parent.GetRingInfo().AtomRings() if "1" in molecule.canonical_smiles else ()
            for molecule in molecules
        ]


def element_of(invariant: int) -> Element:
    return spelled_element(invariant) if invariant < 0 else _ELEMENT_OF_INVARIANT[invariant]


def _invariants(mol: Chem.Mol) -> list[int]:
    invariants: list[int] = rdMolDescriptors.GetConnectivityInvariants(mol)
    for invariant in set(invariants).difference(_ELEMENT_OF_INVARIANT):
        atom = mol.GetAtomWithIdx(invariants.index(invariant))
        _ELEMENT_OF_INVARIANT[invariant] = Element(
            atom.GetSymbol(), atom.GetTotalNumHs(), atom.GetFormalCharge(), atom.IsInRing()
        )
    return invariants
