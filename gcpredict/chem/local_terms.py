"""Terms of an atom, a group, a short path or a ring."""

from collections.abc import Iterator

import numpy as np

from gcpredict.arrays import Bools, Ints
from gcpredict.chem.graph import AROMATIC, Graph, Labels, scrambled
from gcpredict.chem.groups import Grouping
from gcpredict.chem.kinds import Kinds
from gcpredict.chem.occurrences import Found, each_molecule, prefixed

_LARGEST_RING = 12
_BOND_SIGNS = {1.0: "-", AROMATIC: ":", 2.0: "=", 3.0: "#"}


def shapes(graph: Graph, kinds: Kinds) -> Labels:
    """A kind, with the number of neighbours for a carbon: C1 is a methyl."""

    def name_of(atom: int) -> str:
        is_carbon = graph.element(atom).symbol == "C"
        return kinds.kind[atom] + (str(graph.degree[atom]) if is_carbon else "")

    return Labels.by_key(kinds.kind.codes * 64 + graph.degree, name_of)


def _elements(grouping: Grouping) -> Labels:
    return Labels.renamed(grouping.type_of, [atom.element.symbol for atom in grouping.types])


def atom_terms(grouping: Grouping, kinds: Kinds, is_salt: Bools) -> Iterator[Found]:
    graph, kind = grouping.graph, kinds.kind
    yield Found(graph.molecule, prefixed("element", _elements(grouping)))
    hydrogens = np.array([atom.element.hydrogens for atom in grouping.types])[grouping.type_of]
    totals = np.bincount(graph.molecule, hydrogens, graph.molecules).astype(float)
    yield each_molecule("element H", np.flatnonzero(totals), totals)
    yield Found(graph.molecule, prefixed("kind", kind))
    types = Labels.renamed(grouping.type_of, [f"atom {atom.name}" for atom in grouping.types])
    yield Found(graph.molecule, types)
    centres = grouping.centres
    yield Found(graph.molecule[centres], prefixed("group", grouping.group, centres))
    ionic = centres[is_salt[graph.molecule[centres]]]
    yield Found(graph.molecule[ionic], prefixed("salt-group", grouping.group, ionic))

    def name_of(atom: int) -> str:
        around = sorted(kind[other] for other, _ in graph.bonds_of(atom))
        return f"neighbours {kind[atom]} ({', '.join(around)})"

    keys = graph.surroundings(kind.codes, kind.codes[graph.head])
    yield Found(graph.molecule, Labels.by_key(keys, name_of))


def _bond_styles(graph: Graph) -> Labels:
    """'-', '=', ':' or '#', marked when in a ring or shared between rings."""
    rings = np.minimum(graph.bond_rings, 2)

    def name_of(bond: int) -> str:
        return _BOND_SIGNS.get(graph.order[bond], "~") + ("", "ring", "fused")[rings[bond]]

    return Labels.by_key((2 * graph.order).astype(np.int64) * 3 + rings, name_of)


def path_terms(grouping: Grouping, kinds: Kinds, shape: Labels) -> Iterator[Found]:
    """Pairs of atoms one, two and three bonds apart."""
    graph, style = grouping.graph, _bond_styles(grouping.graph)

    def pairs(family: str, ends: Labels, one: Ints, other: Ints, via: Ints | None = None) -> Found:
        first, second = ends.codes[one], ends.codes[other]
        width, styles = len(ends.names), len(style.names) + 1
        keys = np.minimum(first, second) * width + np.maximum(first, second)
        keys = keys * styles + (styles - 1 if via is None else style.codes[via])
        keys, codes = _numbered(keys)
        signs = [*style.names, "/"]
        names = [
            f"{family} {ends.names[key // styles // width]} {signs[key % styles]} "
            f"{ends.names[key // styles % width]}"
            for key in keys.tolist()
        ]
        return Found(graph.molecule[one], Labels(codes, names))

    bonds = np.flatnonzero(graph.tail < graph.head)
    tail, head = graph.tail[bonds], graph.head[bonds]
    yield Found(graph.molecule[tail], prefixed("order", style, bonds))
    yield pairs("link", _elements(grouping), tail, head, bonds)
    is_centre = grouping.centre_of == np.arange(graph.atoms)
    apart = is_centre[tail] & is_centre[head]
    yield pairs("bond", grouping.group, tail[apart], head[apart], bonds[apart])

    first, middle = graph.onward(np.arange(len(graph.tail)))
    start, end = graph.tail[first], graph.head[middle]
    once = start < end
    yield pairs("1,3", kinds.kind, start[once], end[once])
    yield pairs("branching", shape, start[once], end[once])
    once &= is_centre[start] & is_centre[end]
    yield pairs("geminal", grouping.group, start[once], end[once])

    which, last = graph.onward(middle)
    start, middle, end = start[which], middle[which], graph.head[last]
    once = start < end
    yield pairs("1,4", kinds.kind, start[once], end[once])
    yield pairs("vicinal", shape, start[once], end[once])
    yield pairs("across", kinds.kind, start[once], end[once], middle[once])


def _numbered(keys: Ints) -> tuple[Ints, Ints]:
    """`np.unique` with its inverse, for keys small enough to index a table."""
    present = np.unique(keys, return_counts=True)[0]  # asking for counts picks its fast sort
    number = np.empty(keys.max(initial=0) + 1, np.int64)
    number[present] = np.arange(len(present))
    return present, number[keys]


def ring_terms(graph: Graph, kinds: Kinds, shape: Labels) -> Iterator[Found]:
    sizes = np.minimum(graph.ring_size, _LARGEST_RING)
    yield Found(graph.ring_molecule, Labels.by_key(sizes, lambda ring: f"ring {sizes[ring]}"))

    first_member = np.cumsum(graph.ring_size) - graph.ring_size

    def composition(ring: int) -> str:
        members = graph.member_atom[first_member[ring] :][: graph.ring_size[ring]]
        return "cycle " + " ".join(sorted(kinds.kind[atom] for atom in members.tolist()))

    keys = np.zeros(len(sizes), np.int64)
    np.add.at(keys, graph.member_ring, scrambled(kinds.kind.codes[graph.member_atom]))
    yield Found(graph.ring_molecule, Labels.by_key(keys, composition))

    atoms = np.flatnonzero(graph.smallest_ring)
    size = np.minimum(graph.smallest_ring[atoms], 8)
    members = Labels.by_key(
        shape.codes[atoms] * 9 + size, lambda item: f"member {shape[atoms[item]]} of {size[item]}"
    )
    yield Found(graph.molecule[atoms], members)
