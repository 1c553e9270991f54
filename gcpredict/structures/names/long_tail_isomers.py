"""Gives a structure from the name tables the geometry that its name states.

The tables often file the names of cis and trans isomers under one structure, with no stereo
marks or with those of either isomer.
"""

import re
from itertools import combinations

from rdkit import Chem

from gcpredict.structures.names.long_tail_checks import Entry

_SIDE = re.compile(r"\b(?:cis|trans)\b|(?:(?<![a-z]\()(?<=[(,])|^)\d*([ez])(?=[,)]|-[\da-z])")
_EITHER_SIDE = re.compile(r"\bcis ?(?:[/+&]|and|or) ?-?trans\b|\be ?/ ?z\b")
_TRIVIAL_SIDES = {
    "cis": re.compile(
        r"(?:\b|mono|di|tri)(?:ole(?:ate|ic|yl|in)|male(?:ate|ic)|eruc(?:ate|ic|in))"
    ),
    "trans": re.compile(r"fumar(?:ate|ic)|elaid"),
}
_OTHER_GEOMETRY = re.compile(
    r"\b(?:meso|endo|exo|erythro|threo)\b|\d[a-z]?[rs]\*?,\d+[a-z]?[rs]\b|\([rs]\*?,[rs]\b|linole"
)
_SPELLED_DOUBLE_BOND = re.compile(
    r"(?:eth|prop|but|pent|hex|hept|oct|non|dec|cos)a?(?:-[\d,]+-)?(?:di|tri)?en(?!e? glycol)"
)
_FIRST_LATE_BLOCK = 700
_CAS = re.compile(r"(\d{2,7})-\d\d-\d")
_IS_CIS = {"cis": True, "z": True, "trans": False, "e": False}
_CLOCKWISE, _ANTICLOCKWISE = Chem.CHI_TETRAHEDRAL_CW, Chem.CHI_TETRAHEDRAL_CCW


def isomer_of_name(smiles: str, name: str) -> str | None:
    """None if the name states a geometry that cannot be given to the structure."""
    sides = _sides(name)
    if not _states_geometry(name):  # 2-butene is filed under trans-2-butene
        return re.sub(r"[/\\]", "", smiles) if _SPELLED_DOUBLE_BOND.search(name) else smiles
    if (mol := Chem.MolFromSmiles(smiles)) is None:
        return smiles
    bonds, centres = _stereo_elements(mol)
    wanted = {_IS_CIS[side] for side in sides}
    # With a hydrogen at each end, cis is Z, and either says how the other neighbours lie.
    ends = [end for bond in bonds for end in (bond.GetBeginAtom(), bond.GetEndAtom())]
    is_all_one_way = len(sides) == len(bonds) and len(wanted) == 1
    if is_all_one_way and len(centres) < 2 and _has_one_hydrogen(*ends):
        return _with_double_bonds(mol, bonds, *wanted)
    if sides in (["cis"], ["trans"]) and not bonds and len(centres) == 2:
        rings = [r for r in mol.GetRingInfo().AtomRings() if all(c.GetIdx() in r for c in centres)]
        # Centres that share several rings, and are not neighbours, are bridgeheads.
        is_plain = len(rings) == 1 or mol.GetBondBetweenAtoms(*(c.GetIdx() for c in centres))
        if rings and is_plain and _has_one_hydrogen(*centres):
            return _with_ring_centres(mol, centres, rings[0], *wanted)
    if _is_open(mol):
        return None
    marked = [
        bond.GetStereo() in (Chem.BondStereo.STEREOZ, Chem.BondStereo.STEREOCIS) for bond in bonds
    ]
    if len(sides) == len(bonds) and sum(marked) != sum(map(_IS_CIS.__getitem__, sides)):
        return None
    return smiles


def isomer_of_cas(entry: Entry) -> str | None:
    """None if the number may be that of one isomer, and the table does not say of which."""
    if not any(map(_states_geometry, entry.names)):
        return entry.smiles
    if (mol := Chem.MolFromSmiles(entry.smiles)) is None or not _is_open(mol):
        return entry.smiles
    common = entry.names[1]
    if any(pattern.search(common) for pattern in _TRIVIAL_SIDES.values()):
        return isomer_of_name(entry.smiles, common)
    # Its own cis or trans is no guide: the number of trans-3-hexene is called cis-3-hexene there.
    if _states_geometry(common):
        return None
    # The number that states no geometry is as a rule an early one, and the first of those filed.
    block = int(entry.cas.partition("-")[0])
    if block >= _FIRST_LATE_BLOCK and _stereo_elements(mol)[0]:
        return None
    others = [int(match[1]) for match in map(_CAS.fullmatch, entry.names) if match]
    return None if any(other < block for other in others) else entry.smiles


def _sides(name: str) -> list[str]:
    if _EITHER_SIDE.search(name):
        return []
    stated = [match[1] or match[0] for match in _SIDE.finditer(name)]
    return stated or [side for side, pattern in _TRIVIAL_SIDES.items() if pattern.search(name)]


def _states_geometry(name: str) -> bool:
    return bool(_sides(name) or _OTHER_GEOMETRY.search(name))


def _stereo_elements(mol: Chem.Mol) -> tuple[list[Chem.Bond], list[Chem.Atom]]:
    bonds, centres = [], []
    for element in Chem.FindPotentialStereo(Chem.Mol(mol)):
        if element.type == Chem.StereoType.Bond_Double:
            bonds.append(mol.GetBondWithIdx(element.centeredOn))
        elif element.type == Chem.StereoType.Atom_Tetrahedral:
            centres.append(mol.GetAtomWithIdx(element.centeredOn))
    return bonds, centres


def _is_open(mol: Chem.Mol) -> bool:
    """It leaves open more than which mirror image it is."""
    bonds, centres = _stereo_elements(mol)
    if any(bond.GetStereo() == Chem.BondStereo.STEREONONE for bond in bonds):
        return True
    # The two heads of a bridge are set by each other, as in camphor.
    rings = mol.GetRingInfo()
    are_bridgeheads = len(centres) == 2 and all(
        rings.NumAtomRings(centre.GetIdx()) > 1 for centre in centres
    )
    if are_bridgeheads and not mol.GetBondBetweenAtoms(*(centre.GetIdx() for centre in centres)):
        return False
    return len(centres) > 1 and any(c.GetChiralTag() == Chem.CHI_UNSPECIFIED for c in centres)


def _has_one_hydrogen(*atoms: Chem.Atom) -> bool:
    return all(atom.GetSymbol() == "C" and atom.GetTotalNumHs() == 1 for atom in atoms)


def _with_double_bonds(mol: Chem.Mol, bonds: list[Chem.Bond], is_cis: bool) -> str:
    for bond in mol.GetBonds():
        bond.SetBondDir(Chem.BondDir.NONE)
    for bond in bonds:
        ends = bond.GetBeginAtom(), bond.GetEndAtom()
        inner = [end.GetIdx() for end in ends]
        outer = [a.GetIdx() for end in ends for a in end.GetNeighbors() if a.GetIdx() not in inner]
        bond.SetStereoAtoms(*outer)
        bond.SetStereo(Chem.BondStereo.STEREOCIS if is_cis else Chem.BondStereo.STEREOTRANS)
    Chem.SetDoubleBondNeighborDirections(mol)
    return str(Chem.MolToSmiles(mol))


def _with_ring_centres(
    mol: Chem.Mol, centres: list[Chem.Atom], ring: tuple[int, ...], is_cis: bool
) -> str:
    """Substituents are cis if, going round the ring, both centres turn the same way."""
    for centre, is_turned in zip(centres, (False, not is_cis), strict=True):
        place = ring.index(centre.GetIdx())
        rank = {ring[place - 1]: 0, ring[(place + 1) % len(ring)]: 1}
        order = [rank.get(bond.GetOtherAtomIdx(centre.GetIdx()), 2) for bond in centre.GetBonds()]
        swaps = sum(first > second for first, second in combinations(order, 2))
        centre.SetChiralTag(_CLOCKWISE if (swaps + is_turned) % 2 else _ANTICLOCKWISE)
    Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
    return str(Chem.MolToSmiles(mol))
