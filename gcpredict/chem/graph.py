"""Many molecules as one graph in flat arrays, so that no Python loop runs over atoms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

from gcpredict.arrays import Ints

AROMATIC = 1.5


class Element(NamedTuple):
    """What RDKit's connectivity invariant says of an atom."""

    symbol: str
    hydrogens: int
    charge: int
    in_ring: bool


_ELEMENTS: dict[int, Element] = {}


class Skeleton(NamedTuple):
    """One molecule's heavy atoms, bonds and rings, copied out of RDKit."""

    invariants: list[int]
    # Bytes, since thousands of small arrays fragment the heap that RDKit allocates from.
    bond_cells: bytes  # positions in the flattened adjacency matrix, as int32
    bond_orders: bytes  # as float32
    rings: tuple[tuple[int, ...], ...]


def skeleton_of(mol: Chem.Mol) -> Skeleton:
    invariants = rdMolDescriptors.GetConnectivityInvariants(mol)
    for invariant in set(invariants).difference(_ELEMENTS):
        atom = mol.GetAtomWithIdx(invariants.index(invariant))
        _ELEMENTS[invariant] = Element(
            atom.GetSymbol(), atom.GetTotalNumHs(), atom.GetFormalCharge(), atom.IsInRing()
        )
    adjacency = Chem.GetAdjacencyMatrix(mol, True).ravel()
    (cells,) = adjacency.nonzero()
    orders = adjacency[cells].astype(np.float32).tobytes()
    rings = mol.GetRingInfo().AtomRings()
    return Skeleton(invariants, cells.astype(np.int32).tobytes(), orders, rings)


@dataclass(frozen=True)
class Labels:
    """A name for each of many items: item i is called `names[codes[i]]`. Names are sorted."""

    codes: Ints
    names: list[str]

    @classmethod
    def by_key(cls, keys: Ints, name_of: Callable[[int], str]) -> "Labels":
        """Name one item of each distinct key, and give the others with that key its name."""
        examples, codes = distinct(keys)
        return cls.renamed(codes, [name_of(item) for item in examples.tolist()])

    @classmethod
    def renamed(cls, codes: Ints, new_names: Sequence[str]) -> "Labels":
        """Give code i the name `new_names[i]`. Codes with the same name merge."""
        names = sorted(set(new_names))
        position = {name: index for index, name in enumerate(names)}
        return cls(np.array([position[name] for name in new_names], np.int64)[codes], names)

    def __getitem__(self, item: int) -> str:
        return self.names[self.codes.item(item)]


def distinct(keys: Ints) -> tuple[Ints, Ints]:
    """One item for each distinct key, and for every item the number of its key."""
    # Small keys can index a table, which spares the sorting.
    if len(keys) and keys.min() >= 0 and keys.max() < 4 * len(keys):
        is_present = np.bincount(keys) > 0
        values, codes = np.flatnonzero(is_present), (np.cumsum(is_present) - 1)[keys]
    else:
        values, codes = np.unique(keys, return_inverse=True)
    examples = np.empty(len(values), np.int64)
    examples[codes] = np.arange(len(keys))
    return examples, codes


def scrambled(keys: Ints) -> Ints:
    """Well-spread 64-bit values (SplitMix64), whose sum identifies an unordered collection."""
    bits = (keys.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    signed: Ints = bits.view(np.int64)
    return signed


def runs(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Lay ranges end to end: for each position, its range's number and its own value."""
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(lengths) + lengths)[owners]


class Graph:
    """Atoms are numbered across the batch. Each bond appears in both directions, by `tail`."""

    def __init__(self, skeletons: Sequence[Skeleton]) -> None:
        self.molecules = len(skeletons)
        sizes = np.array([len(skeleton.invariants) for skeleton in skeletons], np.int64)
        self.first_atom = np.cumsum(sizes) - sizes
        self.molecule = np.repeat(np.arange(self.molecules), sizes)
        self.atoms = len(self.molecule)
        self.invariant = np.fromiter(chain.from_iterable(s.invariants for s in skeletons), np.int64)

        owner = np.repeat(np.arange(self.molecules), [len(s.bond_cells) // 4 for s in skeletons])
        cells = np.frombuffer(b"".join(s.bond_cells for s in skeletons), np.int32)
        self.tail = cells // sizes[owner] + self.first_atom[owner]
        self.head = cells % sizes[owner] + self.first_atom[owner]
        self.order = np.frombuffer(b"".join(s.bond_orders for s in skeletons), np.float32)
        self.degree = np.bincount(self.tail, minlength=self.atoms)
        self.first_bond = np.cumsum(self.degree) - self.degree

        rings = [ring for skeleton in skeletons for ring in skeleton.rings]
        self.ring_size = np.array([len(ring) for ring in rings], np.int64)
        self.ring_molecule = np.repeat(np.arange(self.molecules), [len(s.rings) for s in skeletons])
        self.member_ring = np.repeat(np.arange(len(rings)), self.ring_size)
        self.member_atom = np.fromiter(chain.from_iterable(rings), np.int64)
        self.member_atom += self.first_atom[self.ring_molecule[self.member_ring]]

    def element(self, atom: int) -> Element:
        return _ELEMENTS[self.invariant.item(atom)]

    def bonds_of(self, atom: int) -> list[tuple[int, float]]:
        """The neighbour and the order of each bond of one atom."""
        first = self.first_bond.item(atom)
        span = slice(first, first + self.degree.item(atom))
        return list(zip(self.head[span].tolist(), self.order[span].tolist(), strict=True))

    def surroundings(self, own_keys: Ints, bond_keys: Ints) -> Ints:
        """A key for each atom from its own key and those of its bonds, in any order."""
        keys = scrambled(~own_keys)
        np.add.at(keys, self.tail, scrambled(bond_keys))
        return keys

    def onward(self, bonds: Ints) -> tuple[Ints, Ints]:
        """Each way to continue these bonds without turning back: (which of them, next bond)."""
        heads = self.head[bonds]
        which, following = runs(self.first_bond[heads], self.degree[heads])
        forward = self.head[following] != self.tail[bonds[which]]
        return which[forward], following[forward]

    @cached_property
    def bond_rings(self) -> Ints:
        """The number of rings that each bond lies in."""
        position = np.arange(len(self.member_atom))
        first = (np.cumsum(self.ring_size) - self.ring_size)[self.member_ring]
        following = first + (position - first + 1) % self.ring_size[self.member_ring]
        one, other = self.member_atom, self.member_atom[following]
        cells = np.concatenate([one * self.atoms + other, other * self.atoms + one])
        bonds = np.searchsorted(self.tail * self.atoms + self.head, cells)
        return np.bincount(bonds, minlength=len(self.tail))

    @cached_property
    def smallest_ring(self) -> Ints:
        """The size of each atom's smallest ring, or 0."""
        sizes = np.full(self.atoms, self.atoms + 1)
        np.minimum.at(sizes, self.member_atom, self.ring_size[self.member_ring])
        return np.where(sizes > self.atoms, 0, sizes)
