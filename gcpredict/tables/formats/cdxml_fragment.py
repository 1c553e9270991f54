"""The SMILES of one fragment of a ChemDraw drawing, if it draws one whole molecule.

RDKit reads a label that it does not know as a carbon atom, and skips a fragment that it cannot
read. So it is given one fragment at a time, and only plain atoms and bonds.
"""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from rdkit import Chem, rdBase

from gcpredict.errors import quoted
from gcpredict.structures.limits import MAX_HEAVY_ATOMS
from gcpredict.tables.formats.molblock import UNEXPANDED, check_drawn_size, open_feature

_MAX_ELEMENTS = 40 * MAX_HEAVY_ATOMS  # with hydrogens, bonds and labels
_LAST_ELEMENT = 118
_OPEN_NODES = {
    "LinkNode": "a link node",
    "GenericNickname": "an R-group",
    "NamedAlternativeGroup": "an R-group",
    "AnonymousAlternativeGroup": "an R-group",
    "ExternalConnectionPoint": "an open attachment point",
    "MultiAttachment": "a bond of variable position",
    "VariableAttachment": "a bond of variable position",
    "ElementList": "a list of atoms",
    "ElementListNickname": "a list of atoms",
}
_CONDITIONS = (
    "FreeSites",
    "SubstituentsUpTo",
    "SubstituentsExactly",
    "RingBondCount",
    "UnsaturatedBonds",
)
_ORDERS = ("1", "1.5", "2", "3", "dative")
_ATOM_ATTRIBUTES = ("p", "NodeType", "Element", "Charge", "Isotope", "NumHydrogens")
_BOND_ATTRIBUTES = ("Order", "Display")
_UNREADABLE = "has atoms or bonds that cannot be read"


class Drawn(NamedTuple):
    smiles: str
    charge: int


def read_fragment(fragment: Element) -> Drawn:
    """A `ValueError` completes the sentence 'The structure …'."""
    if sum(1 for _ in fragment.iter()) > _MAX_ELEMENTS:
        raise ValueError(f"is over the limit of {MAX_HEAVY_ATOMS} atoms")
    # A label such as EtOH may be the whole molecule.
    while len(fragment.findall("n")) == 1 and (inner := fragment.find("n/fragment")) is not None:
        fragment = inner
    document = Element("CDXML", BondLength="14.4")
    atoms = _copy(fragment, SubElement(document, "page"), {}, is_label=False)
    text = tostring(document, "unicode")
    with rdBase.BlockLogs():
        try:
            found = Chem.MolsFromCDXML(text, False, False)
            if [mol.GetNumAtoms() for mol in found] != [atoms]:
                raise ValueError(_UNREADABLE)
            check_drawn_size(found[0])
            # An impossible structure is passed on as drawn, so that its error names the fault.
            (mol,) = Chem.MolsFromCDXML(text) or found
            return Drawn(Chem.MolToSmiles(mol), Chem.GetFormalCharge(mol))
        except RuntimeError:
            raise ValueError(_UNREADABLE) from None


def _copy(fragment: Element, parent: Element, ids: dict[Element, str], is_label: bool) -> int:
    """Copies what RDKit needs, with ids of its own, and counts the atoms."""

    def copy_of(element: Element, holder: Element, names: tuple[str, ...]) -> Element:
        attributes = {name: element.attrib[name] for name in names if name in element.attrib}
        ids[element] = str(len(ids) + 1)
        # An older RDKit needs the id first.
        return SubElement(holder, element.tag, {"id": ids[element]} | attributes)

    copied, atoms = copy_of(fragment, parent, ()), 0
    nodes = {node.get("id"): node for node in fragment.iterfind("n")}
    bonds = fragment.findall("b")
    ends = [bond.get(end) for bond in bonds for end in "BE"]
    if len(nodes) < len(fragment.findall("n")) or not nodes.keys() >= set(ends):
        raise ValueError(_UNREADABLE)
    for key, node in nodes.items():
        new = copy_of(node, copied, _ATOM_ATTRIBUTES)
        if is_label and _is_connection(node):
            if ends.count(key) != 1:
                raise ValueError(_UNREADABLE)
        elif (inner := _atoms_of_label(node, ends.count(key))) is not None:
            atoms += _copy(inner, new, ids, is_label=True)
        else:
            atoms += 1
    for bond in bonds:
        if bond.get("Order", "1") not in _ORDERS:
            raise open_feature("a bond of no single order")
        new = copy_of(bond, copied, _BOND_ATTRIBUTES)
        new.attrib |= {end: ids[nodes[bond.get(end)]] for end in "BE"}
    return atoms


def _atoms_of_label(node: Element, bonds: int) -> Element | None:
    """What an abbreviation stands for, or None for a plain atom. Anything else is refused."""
    kind, inner = node.get("NodeType", "Element"), node.find("fragment")
    label = "".join(text.text or "" for text in node.iterfind("t/s")).strip()
    if kind in _OPEN_NODES:
        raise open_feature(_OPEN_NODES[kind] + f" ({quoted(label, 30)})" * bool(label))
    if any(node.get(name, "Unspecified") != "Unspecified" for name in _CONDITIONS):
        raise open_feature("a search condition on an atom")
    if node.get("Radical", "None") != "None":
        raise ValueError("is a radical: draw a molecule whose electrons are paired")
    if kind in ("Nickname", "Fragment") and inner is not None:
        # RDKit may join a label with two bonds the wrong way round.
        if bonds == sum(map(_is_connection, inner.iterfind("n"))) == 1:
            return inner
    elif kind == "Element" and inner is None and _is_element(node, label):
        return None
    raise ValueError(UNEXPANDED + f" ({quoted(label, 30)})" * bool(label))


def _is_element(node: Element, label: str) -> bool:
    """Its label, if it has one, shows that element and no more than its hydrogens and charge."""
    number = node.get("Element", "6")
    if not (number.isdecimal() and len(number) <= 3 and 0 < int(number) <= _LAST_ELEMENT):
        raise ValueError(_UNREADABLE)
    symbol = Chem.GetPeriodicTable().GetElementSymbol(int(number))
    if symbol == "H" and "Isotope" in node.attrib:
        symbol = "[HDT]"
    charge = r"(?:\d?[^\w\s]\d?)?"
    return not label or bool(
        re.fullmatch(rf"{charge}(?:H\d?)?\d*{symbol}{charge}(?:H\d?)?{charge}", label)
    )


def _is_connection(node: Element) -> bool:
    return node.get("NodeType") == "ExternalConnectionPoint"
