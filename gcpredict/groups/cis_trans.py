"""Terms for substituents on the same side of a double bond or ring, or on opposite sides.

A cis pair counts 1 and a trans pair -1, so a structure without marks lies between its isomers,
and mirror images count alike. Every pair counts, so no priority rule has to choose one.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdqueries

from gcpredict.groups.interning import Labels
from gcpredict.groups.tally import Found

# Two substituents at one end cancel, and a small ring leaves no choice.
_DOUBLE_BOND = Chem.MolFromSmarts("[CD2;!r{3-7}]=[CD2]")
_MARKED_ATOM = rdqueries.HasChiralTagQueryAtom()
_SLOPE = {Chem.BondDir.ENDUPRIGHT: 1, Chem.BondDir.ENDDOWNRIGHT: -1}
_TURN = {Chem.ChiralType.CHI_TETRAHEDRAL_CW: 1, Chem.ChiralType.CHI_TETRAHEDRAL_CCW: -1}
_LARGEST_RING = 7


def cis_counts(mol: Chem.Mol, smiles: str) -> dict[str, int]:
    """`mol` was read from `smiles`, has no hydrogen atoms, and still has its marks as parsed."""
    counts: Counter[str] = Counter()
    for name, count in chain(
        _double_bonds(mol) if "/" in smiles or "\\" in smiles else (),
        _rings(mol) if _has_two_marks_and_a_ring(mol, smiles) else (),
    ):
        counts[name] += count
    return {name: count for name, count in counts.items() if count}


def cis_terms(by_molecule: Mapping[int, Mapping[str, int]]) -> Iterator[Found]:
    entries = [(row, *entry) for row, counts in by_molecule.items() for entry in counts.items()]
    if entries:
        molecules, names, counts = zip(*entries, strict=True)
        labels = Labels.renamed(np.arange(len(names)), names)
        yield Found(np.array(molecules, np.int64), labels, np.array(counts, float))


def _double_bonds(mol: Chem.Mol) -> Iterator[tuple[str, int]]:
    for one, other in mol.GetSubstructMatches(_DOUBLE_BOND):
        yield "cis-bond C=C", _slope_from(mol, one) * _slope_from(mol, other)


def _slope_from(mol: Chem.Mol, atom: int) -> int:
    return sum(
        _SLOPE.get(bond.GetBondDir(), 0) * (1 if bond.GetBeginAtomIdx() == atom else -1)
        for bond in mol.GetAtomWithIdx(atom).GetBonds()
    )


def _has_two_marks_and_a_ring(mol: Chem.Mol, smiles: str) -> bool:
    return smiles.replace("@@", "@").count("@") > 1 and mol.GetRingInfo().NumRings() > 0


def _rings(mol: Chem.Mol) -> Iterator[tuple[str, int]]:
    marked = {atom.GetIdx(): atom for atom in mol.GetAtomsMatchingQuery(_MARKED_ATOM)}
    rings = mol.GetRingInfo().AtomRings() if len(marked) > 1 else ()
    for ring in rings:
        places, size = [place for place, atom in enumerate(ring) if atom in marked], len(ring)
        if len(places) < 2 or size > _LARGEST_RING:
            continue
        others = [set(other) for other in rings if other != ring]
        if any(len(other.intersection(ring)) > 2 for other in others):
            continue  # a bridge leaves no choice, so marks on it would only tell spellings apart
        sides = {place: _sides(marked[ring[place]], ring, place) for place in places}
        for one, other in combinations(places, 2):
            if fused := {a for atoms in others if {ring[one], ring[other]} < atoms for a in atoms}:
                here, there = (sum(sides[at].get(atom, 0) for atom in fused) for at in (one, other))
                yield f"cis-fusion {size}", here * there
            else:
                here, there = sum(sides[one].values()), sum(sides[other].values())
                apart = min(other - one, size - other + one)
                yield f"cis-ring 1,{apart + 1} of {size}", here * there


def _sides(atom: Chem.Atom, ring: Sequence[int], place: int) -> dict[int, int]:
    """1 or -1 for each substituent. A mark refers to the order of the bonds, a hydrogen last."""
    if atom.GetAtomicNum() != 6 or atom.GetChiralTag() not in _TURN:
        return {}
    around = [bond.GetOtherAtomIdx(ring[place]) for bond in atom.GetBonds()]
    along = [ring[place - 1], ring[(place + 1) % len(ring)]]
    outside = [neighbour for neighbour in around if neighbour not in along]
    order = map(around.index, [*along, *outside])
    swaps = sum(first > second for first, second in combinations(order, 2))
    side = _TURN[atom.GetChiralTag()] * (-1) ** swaps
    return dict(zip(outside, (side, -side), strict=False))
