"""Many molecules as one graph in flat arrays, so that no Python loop runs over atoms."""

from functools import cached_property

import numpy as np

from gcpredict.arrays import Ints
from gcpredict.groups.from_rdkit import Skeletons, element_of
from gcpredict.groups.interning import Distinct, Labels, distinct, scrambled
from gcpredict.structures.elements import Element

AROMATIC = 1.5


def runs(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Lay ranges end to end: for each position, its range's number and its own value."""
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(lengths) + lengths)[owners]


class Graph:
    """Atoms are numbered across the batch. Each bond appears in both directions, by `tail`."""

    def __init__(self, skeletons: Skeletons) -> None:
        sizes = np.array(skeletons.sizes, np.int64)
        self.molecules = len(sizes)
        self.first_atom = np.cumsum(sizes) - sizes
        self.molecule = np.repeat(np.arange(self.molecules), sizes)
        self.atoms = len(self.molecule)

        # Each atom has a row of its molecule's adjacency matrix.
        cells, widths = np.frombuffer(skeletons.bond_cells, np.int64), sizes[self.molecule]
        row_starts = np.cumsum(widths) - widths
        self.first_bond = np.searchsorted(cells, row_starts)
        self.degree = np.diff(self.first_bond, append=len(cells))
        self.tail = np.repeat(np.arange(self.atoms), self.degree)
        self.head = cells + (self.first_atom[self.molecule] - row_starts)[self.tail]
        self.order = np.frombuffer(skeletons.bond_orders, np.float64)

        self.ring_size = np.array(skeletons.ring_sizes, np.int64)
        ring_counts = np.array(skeletons.ring_counts, np.int64)
        self.ring_molecule = np.repeat(np.arange(self.molecules), ring_counts)
        self.member_ring = np.repeat(np.arange(len(self.ring_size)), self.ring_size)
        self.member_atom = np.array(skeletons.ring_atoms, np.int64)
        self.member_atom += self.first_atom[self.ring_molecule[self.member_ring]]
        self.invariant = np.array(skeletons.invariants, np.int64)

    def element(self, atom: int) -> Element:
        return element_of(self.invariant.item(atom))

    def bonds_of(self, atom: int) -> list[tuple[int, float]]:
        """The neighbour and the order of each bond of one atom."""
        first = self.first_bond.item(atom)
        span = slice(first, first + self.degree.item(atom))
        return list(zip(self.head[span].tolist(), self.order[span].tolist(), strict=True))

    def names_around(self, atom: int, labels: Labels) -> list[str]:
        """The labels of one atom's neighbours."""
        first = self.first_bond.item(atom)
        heads = map(self.head.item, range(first, first + self.degree.item(atom)))
        return [labels.names[code] for code in map(labels.codes.item, heads)]

    def surroundings(self, own_keys: Ints, bond_keys: Ints) -> Ints:
        """A key for each atom from its own key and those of its bonds, in any order."""
        keys = scrambled(~own_keys)
        np.add.at(keys, self.tail, scrambled(bond_keys))
        return keys

    def neighbourhoods(self, keys: Ints) -> Ints:
        """A key for each atom from its own key and those of its neighbours, in any order."""
        wider = scrambled(~keys)
        np.add.at(wider, self.tail, scrambled(keys).take(self.head))
        return wider

    def environments(self, labels: Labels) -> Distinct:
        """The atoms, told apart by their own labels and their neighbours'."""
        return distinct(self.neighbourhoods(labels.keys()))

    def onward(self, bonds: Ints) -> tuple[Ints, Ints]:
        """Each way to continue these bonds without turning back: (which of them, next bond)."""
        heads = self.head.take(bonds)
        which, following = runs(self.first_bond.take(heads), self.degree.take(heads) - 1)
        # An atom's bonds are in the order of their heads, so the way back is easily passed over.
        following += self.head.take(following) >= self.tail.take(bonds).take(which)
        return which, following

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
