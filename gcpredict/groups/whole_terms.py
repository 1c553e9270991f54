"""Terms that depend on the whole molecule or salt."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.groups.atom_classes import CHARACTERS, Kinds
from gcpredict.groups.graph import runs
from gcpredict.groups.grouping import Grouping
from gcpredict.groups.interning import Labels, Memo, distinct, scrambled
from gcpredict.groups.tally import Found, each_molecule, prefixed

_DONORS = {"OH": ("OH", "OH2"), "NH": ("NH3", "NH2", "NH", "nH", "amide NH")}
_ACCEPTORS = {
    "OH": ("OH", "OH2"),
    "amine": ("NH3", "NH2", "NH", "N"),
    "other": ("O", "O=", "N#", "N=", "n"),
}
_COMPOSITION_NAMES: dict[str, Memo[str]] = defaultdict(Memo)


def composition_terms(mcgowan_volume: Floats, shares: Floats, pieces: Ints) -> Iterator[Found]:
    """What the liquid is made of. A salt's terms double when its formula unit is doubled."""
    is_salt = pieces > 1
    units = np.where(is_salt, pieces / 2, 1.0)
    yield each_molecule("unit molecule", np.flatnonzero(~is_salt), units)
    yield each_molecule("unit ion", np.flatnonzero(is_salt), 2 * units)
    yield each_molecule("unit salt bulk", np.flatnonzero(is_salt), mcgowan_volume)

    def labels(family: str, molecule: Ints, *characters: Ints) -> Labels:
        keys = is_salt[molecule] + 2 * characters[0] + 2 * len(CHARACTERS) * characters[-1]

        def name_of(item: int) -> str:
            names = " / ".join(CHARACTERS[column[item]] for column in characters)
            return f"{'salt-' if is_salt[molecule[item]] else ''}{family} {names}"

        return distinct(keys).labels(name_of, _COMPOSITION_NAMES[family])

    molecule, character = shares.nonzero()
    share = shares[molecule, character]
    yield Found(molecule, labels("first", molecule, character), units[molecule])
    yield Found(molecule, labels("share", molecule, character), share * units[molecule])

    entries = np.arange(len(molecule))
    one, other = runs(entries, np.searchsorted(molecule, molecule, "right") - entries)
    contacts = labels("contact", molecule[one], character[one], character[other])
    yield Found(molecule[one], contacts, share[one] * share[other] * mcgowan_volume[molecule[one]])


def molecule_terms(
    grouping: Grouping, shape: Labels, mcgowan_volume: Floats, neutral: Bools
) -> Iterator[Found]:
    """What sets apart the first members of a series, and symmetric molecules."""
    graph, molecules = grouping.graph, np.flatnonzero(neutral)
    yield each_molecule("size inverse", molecules, 1 / mcgowan_volume)
    yield each_molecule("size root", molecules, np.sqrt(mcgowan_volume))
    atoms = np.flatnonzero(neutral[graph.molecule])
    owner = graph.molecule[atoms]
    yield Found(owner, prefixed("small", shape, atoms), 1 / mcgowan_volume[owner])
    centres = grouping.centres[neutral[graph.molecule[grouping.centres]]]
    owner = graph.molecule[centres]
    yield Found(owner, prefixed("small-group", grouping.group, centres), 1 / mcgowan_volume[owner])

    keys = graph.invariant
    for _ in range(3):
        keys = graph.neighbourhoods(keys)
    _, examples, codes = distinct(keys + scrambled(graph.molecule))
    unmatched = np.bincount(graph.molecule[examples], np.bincount(codes) == 1, graph.molecules)
    yield each_molecule("symmetry", molecules, 1 - unmatched / np.bincount(graph.molecule))


def hydrogen_bond_terms(
    grouping: Grouping, kinds: Kinds, mcgowan_volume: Floats, neutral: Bools
) -> Iterator[Found]:
    """How many bonds each kind of donor could form with each kind of acceptor."""
    graph = grouping.graph

    def count(names: tuple[str, ...], each: Ints | int = 1) -> Floats:
        is_one = np.array([name in names for name in kinds.kind.names], bool)[kinds.kind.codes]
        return np.where(neutral, np.bincount(graph.molecule, is_one * each, graph.molecules), 0.0)

    donors = {name: count(names, grouping.hydrogens) for name, names in _DONORS.items()}
    donors["any"] = donors["OH"] + donors["NH"] / 2  # an NH is the weaker donor
    acceptors = {name: count(names) for name, names in _ACCEPTORS.items()}
    acceptors["any"] = np.sum(list(acceptors.values()), axis=0)
    for donor, given in donors.items():
        for acceptor, taken in acceptors.items():
            bonds = np.minimum(given, taken)
            molecules = np.flatnonzero(bonds)
            if len(molecules):
                yield each_molecule(f"hydrogen-bond {donor} to {acceptor}", molecules, bonds)
                yield each_molecule(
                    f"small-hydrogen-bond {donor} to {acceptor}", molecules, bonds / mcgowan_volume
                )
