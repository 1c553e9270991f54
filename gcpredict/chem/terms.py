"""Counts the named terms of each molecule: its groups, and the corrections around them.

A term's first word is its family, which sets its prior in a fit. docs/model.md lists them.
Stored parameter sets are keyed by these names, so a name keeps its meaning for good.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.chem.graph import AROMATIC, Graph, Labels, runs, scrambled
from gcpredict.chem.groups import Grouping
from gcpredict.chem.kinds import CHARACTERS, Kinds, classify
from gcpredict.model.counts import TermCounts

_LARGEST_RING = 12
_DONORS = {"OH": ("OH", "OH2"), "NH": ("NH3", "NH2", "NH", "nH", "amide NH")}
_ACCEPTORS = {
    "OH": ("OH", "OH2"),
    "amine": ("NH3", "NH2", "NH", "N"),
    "other": ("O", "O=", "N#", "N=", "n"),
}
_BOND_SIGNS = {1.0: "-", AROMATIC: ":", 2.0: "=", 3.0: "#"}


class Description(NamedTuple):
    """All that the models need to know of a batch of molecules."""

    terms: TermCounts
    bulk: Floats  # McGowan volume, in 100 cm³/mol
    character_shares: Floats  # of the bulk, a column for each of CHARACTERS
    is_salt: Bools


class _Found(NamedTuple):
    """Occurrences of one family's terms."""

    molecule: Ints
    labels: Labels
    amount: Floats | float = 1.0


def describe(grouping: Grouping, pieces: Ints) -> Description:
    """`pieces` is 1 for a molecule, and the number of ions for a salt."""
    graph, kinds = grouping.graph, classify(grouping)
    position = np.array([CHARACTERS.index(name) for name in kinds.character.names], np.int64)
    cells = graph.molecule * len(CHARACTERS) + position[kinds.character.codes]
    bulks = np.bincount(cells, kinds.bulk, graph.molecules * len(CHARACTERS))
    bulks = bulks.reshape(graph.molecules, len(CHARACTERS))
    bulk = bulks.sum(axis=1) / 1e5
    shares = bulks / bulks.sum(axis=1, keepdims=True)

    shape = _shapes(graph, kinds)
    found = [
        *_atom_terms(grouping, kinds, pieces > 1),
        *_path_terms(grouping, kinds, shape),
        *_ring_terms(graph, kinds, shape),
        *_whole_terms(bulk, shares, pieces),
        *_molecule_terms(grouping, shape, bulk, pieces == 1),
        *_hydrogen_bond_terms(grouping, kinds, bulk, pieces == 1),
    ]
    return Description(_tally(found, graph.molecules), bulk, shares, pieces > 1)


def _tally(found: list[_Found], molecules: int) -> TermCounts:
    names: list[str] = []
    columns = []
    for part in found:
        columns.append(part.labels.codes + len(names))
        names += part.labels.names
    terms = Labels.renamed(np.concatenate(columns), names)
    width = max(len(terms.names), 1)
    cells = np.concatenate([part.molecule for part in found]) * width + terms.codes
    amounts = np.concatenate([np.full(len(part.molecule), part.amount) for part in found])
    cells, cell_of = np.unique(cells, return_inverse=True)
    counts = np.bincount(cell_of, amounts).astype(float)
    return TermCounts(terms.names, cells // width, cells % width, counts, molecules)


def _prefixed(family: str, labels: Labels, items: Ints | slice = slice(None)) -> Labels:
    return Labels(labels.codes[items], [f"{family} {name}" for name in labels.names])


def _shapes(graph: Graph, kinds: Kinds) -> Labels:
    """A kind, with the number of neighbours for a carbon: C1 is a methyl."""

    def name_of(atom: int) -> str:
        is_carbon = graph.element(atom).symbol == "C"
        return kinds.kind[atom] + (str(graph.degree[atom]) if is_carbon else "")

    return Labels.by_key(kinds.kind.codes * 64 + graph.degree, name_of)


def _elements(grouping: Grouping) -> Labels:
    return Labels.renamed(grouping.type_of, [atom.element.symbol for atom in grouping.types])


def _atom_terms(grouping: Grouping, kinds: Kinds, is_salt: Bools) -> Iterator[_Found]:
    graph, kind = grouping.graph, kinds.kind
    yield _Found(graph.molecule, _prefixed("element", _elements(grouping)))
    hydrogens = np.array([atom.element.hydrogens for atom in grouping.types])[grouping.type_of]
    totals = np.bincount(graph.molecule, hydrogens, graph.molecules).astype(float)
    yield _each("element H", np.flatnonzero(totals), totals)
    yield _Found(graph.molecule, _prefixed("kind", kind))
    types = Labels.renamed(grouping.type_of, [f"atom {atom.name}" for atom in grouping.types])
    yield _Found(graph.molecule, types)
    centres = grouping.centres
    yield _Found(graph.molecule[centres], _prefixed("group", grouping.group, centres))
    ionic = centres[is_salt[graph.molecule[centres]]]
    yield _Found(graph.molecule[ionic], _prefixed("salt-group", grouping.group, ionic))

    def name_of(atom: int) -> str:
        around = sorted(kind[other] for other, _ in graph.bonds_of(atom))
        return f"neighbours {kind[atom]} ({', '.join(around)})"

    keys = graph.surroundings(kind.codes, kind.codes[graph.head])
    yield _Found(graph.molecule, Labels.by_key(keys, name_of))


def _bond_styles(graph: Graph) -> Labels:
    """'-', '=', ':' or '#', marked when in a ring or shared between rings."""
    rings = np.minimum(graph.bond_rings, 2)

    def name_of(bond: int) -> str:
        return _BOND_SIGNS.get(graph.order[bond], "~") + ("", "ring", "fused")[rings[bond]]

    return Labels.by_key((2 * graph.order).astype(np.int64) * 3 + rings, name_of)


def _path_terms(grouping: Grouping, kinds: Kinds, shape: Labels) -> Iterator[_Found]:
    """Pairs of atoms one, two and three bonds apart."""
    graph, style = grouping.graph, _bond_styles(grouping.graph)

    def pairs(family: str, ends: Labels, one: Ints, other: Ints, via: Ints | None = None) -> _Found:
        first, second = ends.codes[one], ends.codes[other]
        width, styles = len(ends.names), len(style.names) + 1
        keys = np.minimum(first, second) * width + np.maximum(first, second)
        keys = keys * styles + (styles - 1 if via is None else style.codes[via])
        keys, codes = np.unique(keys, return_inverse=True)
        signs = [*style.names, "/"]
        names = [
            f"{family} {ends.names[key // styles // width]} {signs[key % styles]} "
            f"{ends.names[key // styles % width]}"
            for key in keys.tolist()
        ]
        return _Found(graph.molecule[one], Labels(codes, names))

    bonds = np.flatnonzero(graph.tail < graph.head)
    tail, head = graph.tail[bonds], graph.head[bonds]
    yield _Found(graph.molecule[tail], _prefixed("order", style, bonds))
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


def _ring_terms(graph: Graph, kinds: Kinds, shape: Labels) -> Iterator[_Found]:
    sizes = np.minimum(graph.ring_size, _LARGEST_RING)
    yield _Found(graph.ring_molecule, Labels.by_key(sizes, lambda ring: f"ring {sizes[ring]}"))

    first_member = np.cumsum(graph.ring_size) - graph.ring_size

    def composition(ring: int) -> str:
        members = graph.member_atom[first_member[ring] :][: graph.ring_size[ring]]
        return "cycle " + " ".join(sorted(kinds.kind[atom] for atom in members.tolist()))

    keys = np.zeros(len(sizes), np.int64)
    np.add.at(keys, graph.member_ring, scrambled(kinds.kind.codes[graph.member_atom]))
    yield _Found(graph.ring_molecule, Labels.by_key(keys, composition))

    atoms = np.flatnonzero(graph.smallest_ring)
    size = np.minimum(graph.smallest_ring[atoms], 8)
    members = Labels.by_key(
        shape.codes[atoms] * 9 + size, lambda item: f"member {shape[atoms[item]]} of {size[item]}"
    )
    yield _Found(graph.molecule[atoms], members)


def _whole_terms(bulk: Floats, shares: Floats, pieces: Ints) -> Iterator[_Found]:
    """What the liquid is made of. A salt's terms double when its formula unit is doubled."""
    is_salt = pieces > 1
    units = np.where(is_salt, pieces / 2, 1.0)
    yield _each("unit molecule", np.flatnonzero(~is_salt), units)
    yield _each("unit ion", np.flatnonzero(is_salt), 2 * units)
    yield _each("unit salt bulk", np.flatnonzero(is_salt), bulk)

    def labels(family: str, molecule: Ints, *characters: Ints) -> Labels:
        keys = is_salt[molecule] + 2 * characters[0] + 2 * len(CHARACTERS) * characters[-1]

        def name_of(item: int) -> str:
            names = " / ".join(CHARACTERS[column[item]] for column in characters)
            return f"{'salt-' if is_salt[molecule[item]] else ''}{family} {names}"

        return Labels.by_key(keys, name_of)

    molecule, character = shares.nonzero()
    share = shares[molecule, character]
    yield _Found(molecule, labels("first", molecule, character), units[molecule])
    yield _Found(molecule, labels("share", molecule, character), share * units[molecule])

    entries = np.arange(len(molecule))
    one, other = runs(entries, np.searchsorted(molecule, molecule, "right") - entries)
    contacts = labels("contact", molecule[one], character[one], character[other])
    yield _Found(molecule[one], contacts, share[one] * share[other] * bulk[molecule[one]])


def _molecule_terms(
    grouping: Grouping, shape: Labels, bulk: Floats, neutral: Bools
) -> Iterator[_Found]:
    """What sets apart the first members of a series, and symmetric molecules."""
    graph, molecules = grouping.graph, np.flatnonzero(neutral)
    yield _each("size inverse", molecules, 1 / bulk)
    yield _each("size root", molecules, np.sqrt(bulk))
    atoms = np.flatnonzero(neutral[graph.molecule])
    owner = graph.molecule[atoms]
    yield _Found(owner, _prefixed("small", shape, atoms), 1 / bulk[owner])
    centres = grouping.centres[neutral[graph.molecule[grouping.centres]]]
    owner = graph.molecule[centres]
    yield _Found(owner, _prefixed("small-group", grouping.group, centres), 1 / bulk[owner])

    keys = graph.invariant
    for _ in range(3):
        keys = graph.surroundings(keys, keys[graph.head])
    _, first, alike = np.unique(
        keys + scrambled(graph.molecule), return_index=True, return_counts=True
    )
    unmatched = np.bincount(graph.molecule[first], alike == 1, graph.molecules)
    yield _each("symmetry", molecules, 1 - unmatched / np.bincount(graph.molecule))


def _hydrogen_bond_terms(
    grouping: Grouping, kinds: Kinds, bulk: Floats, neutral: Bools
) -> Iterator[_Found]:
    """How many bonds each kind of donor could form with each kind of acceptor."""
    graph = grouping.graph
    hydrogens = np.array([atom.element.hydrogens for atom in grouping.types])[grouping.type_of]

    def count(names: tuple[str, ...], each: Ints | int = 1) -> Floats:
        is_one = np.array([name in names for name in kinds.kind.names], bool)[kinds.kind.codes]
        return np.bincount(graph.molecule, is_one * each, graph.molecules) * neutral

    donors = {name: count(names, hydrogens) for name, names in _DONORS.items()}
    donors["any"] = donors["OH"] + donors["NH"] / 2  # an NH is the weaker donor
    acceptors = {name: count(names) for name, names in _ACCEPTORS.items()}
    acceptors["any"] = np.sum(list(acceptors.values()), axis=0)
    for donor, given in donors.items():
        for acceptor, taken in acceptors.items():
            bonds = np.minimum(given, taken)
            molecules = np.flatnonzero(bonds)
            if len(molecules):
                yield _each(f"hydrogen-bond {donor} to {acceptor}", molecules, bonds)
                yield _each(f"small-hydrogen-bond {donor} to {acceptor}", molecules, bonds / bulk)


def _each(name: str, molecules: Ints, amounts: Floats) -> _Found:
    return _Found(molecules, Labels(np.zeros(len(molecules), np.int64), [name]), amounts[molecules])
