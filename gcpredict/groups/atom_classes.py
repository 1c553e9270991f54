"""Coarser names for atoms, under which groups share what is known of their neighbours."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Ints
from gcpredict.groups.grouping import AtomType, Grouping
from gcpredict.groups.interning import Distinct, Labels, Memo

# McGowan's atomic volumes, cm³/mol, and what each bond takes off.
# Abraham and McGowan, Chromatographia 23 (1987) 243.
_VOLUMES = {
    "C": 16.35, "H": 8.71, "N": 14.39, "O": 12.43, "S": 22.91, "P": 24.87,
    "Si": 26.83, "B": 18.32, "F": 10.48, "Cl": 20.95, "Br": 26.21, "I": 34.53,
}  # fmt: skip
_BOND_VOLUME = 6.56

_Rule = Callable[[str, frozenset[str]], str]  # from an atom's name and its neighbours' names
_OUTCOMES: dict[_Rule, Memo[str]] = defaultdict(Memo)


class Kinds(NamedTuple):
    """For each atom, its kind ('C=O', 'OH', 'c'), its character and its McGowan volume."""

    kind: Labels
    character: Labels
    mcgowan_volume: Ints  # in thousandths of cm³/mol: whole numbers add up alike in any order
    environments: Distinct  # by kind, and the kinds of its neighbours


def classify(grouping: Grouping) -> Kinds:
    graph, types, type_of = grouping.graph, grouping.types, grouping.type_of
    kind = Labels.renamed(type_of, [_plain_kind(atom) for atom in types])

    def refined(rule_for: Labels, environments: Distinct, rule: _Rule) -> Labels:
        def name_of(atom: int) -> str:
            return rule(rule_for[atom], frozenset(graph.names_around(atom, rule_for)))

        return environments.labels(name_of, _OUTCOMES[rule])

    for rule in (_by_terminals, _by_neighbours):
        kind = refined(kind, graph.environments(kind), rule)
    environments = graph.environments(kind)
    mcgowan_volume = np.array([_mcgowan_volume(atom) for atom in types], np.int64)[type_of]
    return Kinds(kind, refined(kind, environments, _character), mcgowan_volume, environments)


def _plain_kind(atom: AtomType) -> str:
    symbol, hydrogens, charge, _ = atom.element
    if atom.is_aromatic:
        if symbol == "N":  # charge apart, so that imidazolium's two nitrogens are alike
            return "nH" if hydrogens else "nR" if len(atom.orders) == 3 else "n"
        return symbol.lower()
    if symbol == "C":
        return "C" + atom.marks[-1:]
    if charge:
        return symbol + ("H" if hydrogens else "") + ("+" if charge > 0 else "-")
    if symbol in ("N", "O"):
        return atom.formula + atom.marks[-1:]
    return atom.formula if symbol == "S" else symbol


def _by_terminals(kind: str, around: frozenset[str]) -> str:
    if "O=" in around:
        return {"C=": "C=O", "c": "C=O", "S": "S=O", "P": "P=O", "N+": "NO2"}.get(kind, kind)
    if kind == "C#" and "N#" in around:
        return "CN"
    if kind == "C" and "F" in around:
        return "CF"
    return kind


def _by_neighbours(kind: str, around: frozenset[str]) -> str:
    if not around.isdisjoint(("C=O", "S=O", "P=O")):
        return _ACYLATED.get(kind, kind)
    return "O=" if kind == "O-" and "NO2" in around else kind


_ACYLATED = {"OH": "acid OH", "O": "ester O", "NH2": "amide NH", "NH": "amide NH", "N": "amide N"}


def _character(kind: str, around: frozenset[str]) -> str:
    if kind == "C=O":
        if not around.isdisjoint(("amide NH", "amide N")):
            return "amide"
        return "ester" if not around.isdisjoint(("ester O", "acid OH")) else "carbonyl"
    if kind == "O" and "Si" in around:
        return "silicon"
    return _CHARACTER_OF.get(kind, "ionic" if kind[-1] in "+-" else "other")


_CHARACTER_OF = {
    kind: character
    for character, kinds in {
        "alkyl": ["C"],
        "unsaturated": ["C=", "C#"],
        "aromatic": ["c", "o", "s"],
        "fluoro": ["F", "CF"],
        "chloro": ["Cl"],
        "bromo": ["Br", "I"],
        "water": ["OH2"],
        "hydroxyl": ["OH"],
        "acid": ["acid OH"],
        "ether": ["O"],
        "oxo": ["O="],
        "ester": ["ester O"],
        "NH2": ["NH2", "NH3"],
        "NH": ["NH", "nH"],
        "N": ["N"],
        "imine": ["n", "N=", "NH="],
        "azolium": ["nR"],
        "amide": ["amide NH", "amide N"],
        "nitrile": ["CN", "N#"],
        "nitro": ["NO2"],
        "sulfur": ["S", "SH", "SH2"],
        "sulfonyl": ["S=O", "P=O"],
        "silicon": ["Si"],
    }.items()
    for kind in kinds
}
CHARACTERS = tuple(sorted({*_CHARACTER_OF.values(), "carbonyl", "ionic", "other"}))


def _mcgowan_volume(atom: AtomType) -> int:
    hydrogens = atom.element.hydrogens * (_VOLUMES["H"] - _BOND_VOLUME)
    volume = _VOLUMES[atom.element.symbol] + hydrogens - _BOND_VOLUME / 2 * len(atom.orders)
    return max(round(1000 * volume), 1000)
