"""Splits molecules into groups: a skeleton atom with its hydrogens and terminal heteroatoms."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Ints, run_starts
from gcpredict.groups.graph import AROMATIC, Graph
from gcpredict.groups.interning import Labels, Memo, distinct
from gcpredict.structures.elements import Element

_CUSTOMARY = {
    "OH2": "H2O",
    "FH": "HF",
    "ClH": "HCl",
    "BrH": "HBr",
    "IH": "HI",
    "SH2": "H2S",
    "CHOOH": "HCOOH",
    "CHO2-": "HCOO-",
    "CO2-": "COO-",
    "CHONH2": "HCONH2",
    "CHN": "HCN",
    "SO2OH": "SO3H",
}
_BOND_MARKS = {2.0: "=", 3.0: "#"}


class AtomType(NamedTuple):
    """An atom with its hydrogens and the orders of its bonds to other heavy atoms."""

    element: Element
    orders: tuple[float, ...]

    @property
    def is_aromatic(self) -> bool:
        return AROMATIC in self.orders

    @property
    def place(self) -> str:
        return "aromatic " if self.is_aromatic else "ring " if self.element.in_ring else ""

    @property
    def formula(self) -> str:
        return self.element.symbol + _repeated("H", self.element.hydrogens)

    @property
    def marks(self) -> str:
        return "".join(_BOND_MARKS.get(order, "") for order in self.orders)

    @property
    def name(self) -> str:
        """'ring CH= X2': the number after X counts heavy neighbours."""
        charge = _charge_sign(self.element.charge)
        return f"{self.place}{self.formula}{charge}{self.marks} X{len(self.orders)}"


_TYPES = Memo[AtomType]()
_GROUP_NAMES = Memo[str]()


@dataclass(frozen=True)
class Grouping:
    """How a batch of molecules falls into groups."""

    graph: Graph
    types: list[AtomType]
    type_of: Ints  # for each atom, its place in `types`
    centre_of: Ints  # for each atom, the skeleton atom of its group
    centres: Ints
    group: Labels  # for each atom, the name of its group
    is_organic: Bools  # for each molecule, whether it has a carbon atom

    @cached_property
    def symbols(self) -> Labels:
        """The element of each atom."""
        return Labels.renamed(self.type_of, [atom.element.symbol for atom in self.types])

    @cached_property
    def hydrogens(self) -> Ints:
        """The number on each atom."""
        return np.array([atom.element.hydrogens for atom in self.types], np.int64)[self.type_of]

    def counts(self) -> list[dict[str, int]]:
        """The groups of each molecule, in alphabetical order."""
        kinds = max(len(self.group.names), 1)
        keys = self.graph.molecule[self.centres] * kinds + self.group.codes[self.centres]
        keys.sort(kind="stable")  # which gains from the molecules being in order already
        firsts = run_starts(keys)
        molecule, code = np.divmod(keys[firsts], kinds)
        names = np.array(self.group.names, object)[code]
        pairs = zip(names.tolist(), np.diff(firsts, append=len(keys)).tolist(), strict=True)
        return [dict(islice(pairs, number)) for number in np.bincount(molecule).tolist()]

    def members(self) -> list[tuple[str, list[int]]]:
        """Each group's name and atoms."""
        return [
            (self.group[centre], np.flatnonzero(self.centre_of == centre).tolist())
            for centre in self.centres.tolist()
        ]


def split_into_groups(graph: Graph) -> Grouping:
    def type_at(atom: int) -> AtomType:
        orders = sorted(order for _, order in graph.bonds_of(atom))
        return AtomType(graph.element(atom), tuple(orders))

    type_keys = graph.surroundings(graph.invariant, (2 * graph.order).astype(np.int64))
    alike = distinct(type_keys)
    types, type_of = alike.values(type_at, _TYPES), alike.codes

    is_carbon = np.array([kind.element.symbol == "C" for kind in types], bool)[type_of]
    is_terminal = (graph.degree == 1) & ~is_carbon
    joins = is_terminal[graph.head] & ~is_terminal[graph.tail]
    centre_of = np.arange(graph.atoms)
    centre_of[graph.head[joins]] = graph.tail[joins]
    centres = np.flatnonzero(centre_of == np.arange(graph.atoms))

    def name_of(atom: int) -> str:
        centre = int(centre_of[atom])
        terminals = [other for other, _ in graph.bonds_of(centre) if centre_of[other] == centre]
        return _group_name(types[type_of[centre]], *sorted(types[type_of[t]] for t in terminals))

    keys = graph.surroundings(type_keys, type_keys[graph.head] * joins)
    group = distinct(keys[centre_of]).labels(name_of, _GROUP_NAMES)
    is_organic = np.bincount(graph.molecule, is_carbon, graph.molecules) > 0
    return Grouping(graph, types, type_of, centre_of, centres, group, is_organic)


def _group_name(centre: AtomType, *terminals: AtomType) -> str:
    """As a chemist writes it. A trailing = or # is a multiple bond to another group."""
    open_bonds = Counter(centre.orders) - Counter(terminal.orders[0] for terminal in terminals)
    marks = "".join(_BOND_MARKS.get(order, "") for order in sorted(open_bonds.elements()))
    charge = _charge_sign(sum(atom.element.charge for atom in (centre, *terminals)))
    text = centre.formula + _terminal_text(centre, terminals) + charge
    if centre.is_aromatic and text == "N" and len(centre.orders) == 3:
        text = "NR"  # as in N-methylpyrrole; plain "aromatic N" is pyridine's
    return centre.place + _CUSTOMARY.get(text, text) + marks


def _terminal_text(centre: AtomType, terminals: tuple[AtomType, ...]) -> str:
    if len(terminals) == 1:
        (only,) = terminals
        if only.formula == "O" and only.element.charge == -1 and centre.element.charge == 1:
            return "-oxide"
        is_aldehyde = centre.element.symbol == "C" and centre.element.hydrogens
        if only.orders == (2.0,) and not (is_aldehyde and only.formula == "O"):
            return "=" + only.formula
    counts = Counter(terminal.formula for terminal in terminals)
    in_order = sorted(counts, key=lambda formula: (formula != "O", formula != "F", formula))
    return "".join(_repeated(formula, counts[formula]) for formula in in_order)


def _repeated(formula: str, count: int) -> str:
    if count < 2:
        return formula * count
    return f"({formula}){count}" if "H" in formula[1:] else f"{formula}{count}"


def _charge_sign(charge: int) -> str:
    return "+" * charge + "-" * -charge
