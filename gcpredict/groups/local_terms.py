"""Terms of an atom, a group, a short path or a ring."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Ints
from gcpredict.groups.atom_classes import Kinds
from gcpredict.groups.graph import AROMATIC, Graph
from gcpredict.groups.grouping import Grouping
from gcpredict.groups.interning import Labels, Memo, distinct, numbered, scrambled
from gcpredict.groups.tally import Found, each_molecule, prefixed

_LARGEST_RING = 12
_BOND_SIGNS = {1.0: "-", AROMATIC: ":", 2.0: "=", 3.0: "#"}
_NEIGHBOURS_NAMES = Memo[str]()
_CYCLE_NAMES = Memo[str]()


class _Paths(NamedTuple):
    """The two end atoms of each of many paths, and its middle bond."""

    start: Ints
    end: Ints
    middle: Ints

    def where(self, is_kept: Bools) -> "_Paths":
        kept = np.flatnonzero(is_kept)
        return _Paths(*(column.take(kept) for column in self))

    def once(self) -> "_Paths":
        """Each is found from both of its ends."""
        return self.where(self.start < self.end)


def shapes(graph: Graph, kinds: Kinds) -> Labels:
    """A kind, with the number of neighbours for a carbon: C1 is a methyl."""

    def name_of(atom: int) -> str:
        is_carbon = graph.element(atom).symbol == "C"
        return kinds.kind[atom] + (str(graph.degree[atom]) if is_carbon else "")

    return Labels.by_key(kinds.kind.codes * 64 + graph.degree, name_of)


def atom_terms(grouping: Grouping, kinds: Kinds, is_salt: Bools) -> Iterator[Found]:
    graph, kind = grouping.graph, kinds.kind
    yield Found(graph.molecule, prefixed("element", grouping.symbols))
    totals = np.bincount(graph.molecule, grouping.hydrogens, graph.molecules).astype(float)
    yield each_molecule("element H", np.flatnonzero(totals), totals)
    yield Found(graph.molecule, prefixed("kind", kind))
    types = Labels.renamed(grouping.type_of, [f"atom {atom.name}" for atom in grouping.types])
    yield Found(graph.molecule, types)
    centres = grouping.centres
    yield Found(graph.molecule[centres], prefixed("group", grouping.group, centres))
    ionic = centres[is_salt[graph.molecule[centres]]]
    yield Found(graph.molecule[ionic], prefixed("salt-group", grouping.group, ionic))

    def name_of(atom: int) -> str:
        around = sorted(graph.names_around(atom, kind))
        return f"neighbours {kind[atom]} ({', '.join(around)})"

    yield Found(graph.molecule, kinds.environments.labels(name_of, _NEIGHBOURS_NAMES))


def _bond_styles(graph: Graph) -> Labels:
    """'-', '=', ':' or '#', marked when in a ring or shared between rings."""
    rings = np.minimum(graph.bond_rings, 2)

    def name_of(bond: int) -> str:
        return _BOND_SIGNS.get(graph.order[bond], "~") + ("", "ring", "fused")[rings[bond]]

    return Labels.by_key((2 * graph.order).astype(np.int64) * 3 + rings, name_of)


def path_terms(grouping: Grouping, kinds: Kinds, shape: Labels) -> Iterator[Found]:
    """Pairs of atoms one, two and three bonds apart."""
    graph, style = grouping.graph, _bond_styles(grouping.graph)

    def pairs(family: str, ends: Labels, paths: _Paths, with_style: bool = False) -> Found:
        first, second = ends.codes.take(paths.start), ends.codes.take(paths.end)
        width, signs = len(ends.names), style.names if with_style else ["/"]
        keys = np.minimum(first, second) * (width * len(signs)) + np.maximum(first, second)
        if with_style:
            keys += style.codes.take(paths.middle) * width
        keys, codes = numbered(keys)
        parts = (part.tolist() for part in np.unravel_index(keys, (width, len(signs), width)))
        names = [
            f"{family} {ends.names[one]} {signs[sign]} {ends.names[other]}"
            for one, sign, other in zip(*parts, strict=True)
        ]
        return Found(graph.molecule.take(paths.start), Labels(codes, names))

    is_centre = grouping.centre_of == np.arange(graph.atoms)

    def between_groups(paths: _Paths) -> _Paths:
        return paths.where(is_centre[paths.start] & is_centre[paths.end])

    bonds = np.arange(len(graph.tail))
    paths = _Paths(graph.tail, graph.head, bonds).once()
    yield Found(graph.molecule[paths.start], prefixed("order", style, paths.middle))
    yield pairs("link", grouping.symbols, paths, with_style=True)
    yield pairs("bond", grouping.group, between_groups(paths), with_style=True)

    first, middle = graph.onward(bonds)
    start = graph.tail.take(first)
    paths = _Paths(start, graph.head.take(middle), middle).once()
    yield pairs("1,3", kinds.kind, paths)
    yield pairs("branching", shape, paths)
    yield pairs("geminal", grouping.group, between_groups(paths))

    which, last = graph.onward(middle)
    paths = _Paths(start.take(which), graph.head.take(last), middle.take(which)).once()
    yield pairs("1,4", kinds.kind, paths)
    yield pairs("vicinal", shape, paths)
    yield pairs("across", kinds.kind, paths, with_style=True)


def ring_terms(graph: Graph, kinds: Kinds, shape: Labels) -> Iterator[Found]:
    sizes = np.minimum(graph.ring_size, _LARGEST_RING)
    yield Found(graph.ring_molecule, Labels.by_key(sizes, lambda ring: f"ring {sizes[ring]}"))

    first_member = np.cumsum(graph.ring_size) - graph.ring_size

    def composition(ring: int) -> str:
        members = graph.member_atom[first_member[ring] :][: graph.ring_size[ring]]
        return "cycle " + " ".join(sorted(kinds.kind[atom] for atom in members.tolist()))

    keys = np.zeros(len(sizes), np.int64)
    np.add.at(keys, graph.member_ring, scrambled(kinds.kind.keys()[graph.member_atom]))
    yield Found(graph.ring_molecule, distinct(keys).labels(composition, _CYCLE_NAMES))

    atoms = np.flatnonzero(graph.smallest_ring)
    size = np.minimum(graph.smallest_ring[atoms], 8)
    members = Labels.by_key(
        shape.codes[atoms] * 9 + size, lambda item: f"member {shape[atoms[item]]} of {size[item]}"
    )
    yield Found(graph.molecule[atoms], members)
