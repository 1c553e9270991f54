"""Picks one resonance form of a charged structure, whichever form was given.

RDKit's enumerator leaves out the S=O and P=O forms that ionic liquids need, and has no bound
on its time, so charges are moved here along alternating bonds.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from rdkit import Chem

from gcpredict.structures.diagnosis import atoms_matching
from gcpredict.structures.limits import Budget
from gcpredict.structures.sanitising import sanitised

CHARGED_ATOM = Chem.MolFromSmarts("[!+0]")

_MAX_STEPS = 3000
_STEPS_TO_READ_AN_ATOM = 6
_MOBILE_CHARGE = Chem.MolFromSmarts(
    "[$([#6,#7,#8,#16;-]-,:,=*=,#,:*),$([#7,#8,#16;+]=,:*),$([#6+]);!$([N+](=O)[O-]);"
    "!$([O-][N+]=O)]"
)
# In a carboxylate, sulfonate or phosphate the charge can move only to an oxygen just like its own.
_AMONG_LIKE_OXYGENS = Chem.MolFromSmarts("[OX1-;$(O-[C,S,P;!$(*=,#[!$([OX1+0])])]=[OX1+0])]")
_LABELLED_OXYGEN = Chem.MolFromSmarts("[O;!0]")
_NITRILE = Chem.MolFromSmarts("C#[NX1]")
_OXO = Chem.MolFromSmarts("[#6,#15,#16]=[OX1]")
_DIAZONIUM = Chem.MolFromSmarts("N#N")
_AROMATIC = Chem.MolFromSmarts("a")  # `Mol.GetAromaticAtoms` leaks memory
_POORLY_PLACED = Chem.MolFromSmarts("[#6+,c-]")
_BOND_TYPES = {1: Chem.BondType.SINGLE, 2: Chem.BondType.DOUBLE, 3: Chem.BondType.TRIPLE}
_ELECTRONEGATIVITY = {"C": 0, "S": 1, "N": 2, "O": 3}

_Moves = frozenset[tuple[int, int]]  # each atom that has gained or lost a charge, with that charge


class _Form(NamedTuple):
    mol: Chem.Mol
    moves: _Moves


def preferred_form(mol: Chem.Mol, smiles: str, budget: Budget) -> Chem.Mol:
    """The form with the most aromatic atoms, then nitriles, then X=O bonds."""
    best = _Form(mol, frozenset())
    beaten: set[_Moves] = set()
    while True:
        others = _forms_one_move_away(best, beaten, budget)
        forms = [best, *(form for form in others if sanitised(form.mol, smiles))]
        beaten.update(form.moves for form in forms)
        for merit in _MERITS:
            if len(forms) > 1:
                scores = [merit(form.mol) for form in forms]
                highest = max(scores)
                forms = [f for f, score in zip(forms, scores, strict=True) if score == highest]
        if forms[0] is best:
            return best.mol
        best = forms[0]


def _count(mol: Chem.Mol, pattern: Chem.Mol) -> int:
    return len(mol.GetSubstructMatches(pattern))


def _placement(mol: Chem.Mol) -> int:
    charged = atoms_matching(mol, CHARGED_ATOM)
    return -sum(
        atom.GetFormalCharge() * _ELECTRONEGATIVITY.get(atom.GetSymbol(), 0) for atom in charged
    )


# Each decides only among the forms that tie on those before it.
_MERITS: tuple[Callable[[Chem.Mol], Any], ...] = (
    lambda mol: _count(mol, _AROMATIC) - 1000 * _count(mol, _POORLY_PLACED),
    lambda mol: _count(mol, _NITRILE),
    lambda mol: _count(mol, _OXO),
    lambda mol: -_count(mol, _DIAZONIUM),
    _placement,
    Chem.MolToSmiles,
)


def mobile_charges(mol: Chem.Mol) -> list[int]:
    """The atoms whose charge another resonance form may have elsewhere."""
    sources = [match[0] for match in mol.GetSubstructMatches(_MOBILE_CHARGE)]
    has_oxygen = any(mol.GetAtomWithIdx(atom).GetSymbol() == "O" for atom in sources)
    if has_oxygen and not mol.HasSubstructMatch(_LABELLED_OXYGEN):
        futile = mol.GetSubstructMatches(_AMONG_LIKE_OXYGENS)
        sources = [
            atom for atom in sources if (atom,) not in futile or _has_chiral_centre(mol, atom)
        ]
    return sources


def _forms_one_move_away(start: _Form, beaten: set[_Moves], budget: Budget) -> Iterator[_Form]:
    mol = start.mol
    if not (sources := mobile_charges(mol)):
        return
    kekule = Chem.Mol(mol)
    Chem.Kekulize(kekule, clearAromaticFlags=True)
    for source in sources:
        charged = mol.GetAtomWithIdx(source)
        is_on_carbon, charge = charged.GetSymbol() == "C", charged.GetFormalCharge()
        for path, first_change in _paths(kekule, source, budget):
            target = mol.GetAtomWithIdx(path[-1])
            if not is_on_carbon and target.GetIsAromatic() and target.GetSymbol() == "C":
                continue  # an aromatic carbon is never the better place for a heteroatom's charge
            if (moves := start.moves ^ {(source, charge), (path[-1], charge)}) not in beaten:
                budget.spend(forms=1)
                yield _Form(_with_charge_moved(kekule, path, first_change), moves)


def _has_chiral_centre(mol: Chem.Mol, oxygen: int) -> bool:
    centre = mol.GetAtomWithIdx(oxygen).GetNeighbors()[0]
    return bool(centre.GetChiralTag() != Chem.ChiralType.CHI_UNSPECIFIED)


def _paths(mol: Chem.Mol, source: int, budget: Budget) -> Iterator[tuple[list[int], int]]:
    """One path of alternately rising and falling bond orders to each atom that can be charged."""
    start = mol.GetAtomWithIdx(source)
    is_anion = start.GetFormalCharge() < 0
    first_change = 1 if is_anion or start.GetSymbol() == "C" else -1
    reached, open_paths = set(), [[source]]
    bonds_of: dict[int, list[tuple[int, int]]] = {}  # each neighbour, and the bond's order
    for _ in range(_MAX_STEPS):
        if not open_paths:
            return
        budget.spend(steps=1)
        path = open_paths.pop()
        end, change = path[-1], first_change * (-1) ** (len(path) - 1)
        if len(path) > 1 and change == (1 if is_anion else -1) and end not in reached:
            reached.add(end)
            if _takes_charge(mol.GetAtomWithIdx(end), is_anion):
                yield path, first_change
        if end not in bonds_of:
            budget.spend(steps=_STEPS_TO_READ_AN_ATOM)
            bonds_of[end] = [
                (bond.GetOtherAtomIdx(end), int(bond.GetBondTypeAsDouble()))
                for bond in mol.GetAtomWithIdx(end).GetBonds()
            ]
        for other, order in bonds_of[end]:
            if order + change in _BOND_TYPES and other not in path:
                open_paths.append([*path, other])


def _takes_charge(atom: Chem.Atom, is_anion: bool) -> bool:
    elements = ("C", "N", "O", "S") if is_anion else ("N", "O", "S")
    return bool(
        atom.GetSymbol() in elements
        and not atom.GetFormalCharge()
        and atom.GetTotalValence() == Chem.GetPeriodicTable().GetDefaultValence(atom.GetAtomicNum())
    )


def _with_charge_moved(mol: Chem.Mol, path: list[int], first_change: int) -> Chem.Mol:
    form = Chem.Mol(mol)
    source, target = form.GetAtomWithIdx(path[0]), form.GetAtomWithIdx(path[-1])
    for atom in (source, target):
        atom.SetNumExplicitHs(atom.GetTotalNumHs())
        atom.SetNoImplicit(True)
    target.SetFormalCharge(source.GetFormalCharge())
    source.SetFormalCharge(0)
    for step in range(len(path) - 1):
        bond = form.GetBondBetweenAtoms(path[step], path[step + 1])
        order = int(bond.GetBondTypeAsDouble()) + first_change * (-1) ** step
        bond.SetBondType(_BOND_TYPES[order])
        bond.SetStereo(Chem.BondStereo.STEREONONE)
    return form
