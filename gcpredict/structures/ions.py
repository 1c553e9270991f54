"""Salts, acid-base pairs and formal charges: one standard form for each compound."""

import re
from functools import lru_cache

from rdkit import Chem

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.diagnosis import atoms_matching
from gcpredict.structures.limits import Budget
from gcpredict.structures.resonance import CHARGED_ATOM, mobile_charges, preferred_form

_CHARGE_SIGN = re.compile(r"[+-]\d*\]")
# The commonest charges that no resonance form has elsewhere. The text shows them sooner than RDKit.
_FIXED_SPELLINGS = (
    *("O=[N+]([O-])[O-]", "O=[N+]([O-])", "[N+](=O)[O-]"),  # nitrate before nitro, which it holds
    *("C(=O)[O-]", "O=C([O-])", "S(=O)(=O)[O-]", "O=S(=O)([O-])"),
    *("[NH3+]", "[NH4+]", "[Cl-]", "[Br-]", "[I-]"),
)
_FIXED_CHARGES = re.compile("|".join(map(re.escape, _FIXED_SPELLINGS)))
# Rules out most other salts, those of ammonium with a halide, sooner than the full patterns.
_MAY_LOSE_CHARGE = Chem.MolFromSmarts("[!+0;#6,#7&!X4,#8,#15,#16]")
# Sulfoxides, sulfones, phosphine oxides and ylides, written with separated charges.
_SEPARATED_DOUBLE_BOND = Chem.MolFromSmarts("[#15,#16;+,+2;!X5;!X6]-[#6,#7,#8,#16;-]")

# Strongest first. The first atom of a pattern gives or takes the proton.
_ACIDS = [
    Chem.MolFromSmarts(pattern)
    for pattern in (
        "[Cl,Br,I;H1;X1]",
        "[OH][Cl+3]",
        "[NH;$(N(S(=O)=O)[$(S(=O)=O),$(C=O)])]",
        "[OH]S(=O)=O",
        "[OH][N+](=O)[O-]",
        "[OH]P=O",
        "[OH]C=O",
    )
]
_NITROGEN = Chem.MolFromSmarts("[#7]")  # every base has one
_BASES = [
    Chem.MolFromSmarts(pattern)
    for pattern in (
        "[NX2;+0;$(N=C[NX3]);!$(N[!#6;!#1])]",
        "[NX3;+0;!$(N[!#6;!#1]);!$(N[#6;!X4])]",
        "[nX2;+0]",
        "[NX3;+0;!$(N[!#6;!#1]);!$(N[C;!X4])]",
    )
]


def make_one_compound(mol: Chem.Mol, smiles: str) -> bool:
    """Accept a salt; or turn an acid and a base into their salt, in place, and return True."""
    if charge := Chem.GetFormalCharge(mol):
        raise StructureError(
            f"{quoted(smiles)} has a net charge of {charge:+d}: "
            "write an ionic liquid with its counter-ion, as cation.anion.",
            "net_charge",
        )
    pieces = Chem.GetMolFrags(mol)
    if len(pieces) == 1:
        return False
    charged = atoms_matching(mol, CHARGED_ATOM) if "[" in smiles else []
    charges = {atom.GetIdx(): atom.GetFormalCharge() for atom in charged}
    if all(sum(charges[atom] for atom in charges if atom in piece) for piece in pieces):
        if len(pieces) == 2 or _has_two_kinds_of_ion(mol, smiles, len(pieces)):
            return False
    elif len(pieces) == 2 and _transfer_proton(mol, *pieces):
        return True
    raise StructureError(
        f"{quoted(smiles)} is several compounds joined by a dot. For a mixture, "
        "give each SMILES separately, with mole or mass fractions.",
        "several_compounds",
    )


def _has_two_kinds_of_ion(mol: Chem.Mol, smiles: str, ions: int) -> bool:
    typed = smiles.split(".")
    if len(typed) == ions and len(set(typed)) == 2:
        return True
    pieces = Chem.MolToSmiles(mol).split(".")  # RDKit never lets a ring label span a dot
    return len(set(map(_standard_piece, pieces))) == 2


def may_lose_charge(mol: Chem.Mol) -> bool:
    """Whether `with_standard_charges` has anything to look at."""
    return bool(mol.HasSubstructMatch(_MAY_LOSE_CHARGE))


def with_standard_charges(mol: Chem.Mol, canonical_smiles: str) -> Chem.Mol | None:
    """Redraw formal charges so that resonance forms read alike. None if they are drawn so."""
    if not _may_be_redrawn(canonical_smiles):
        return None
    if not (mol.HasSubstructMatch(_SEPARATED_DOUBLE_BOND) or mobile_charges(mol)):
        return None
    standard = ".".join(map(_standard_piece, canonical_smiles.split(".")))
    return None if standard == canonical_smiles else _read_back(standard)


def _may_be_redrawn(canonical_smiles: str) -> bool:
    return _CHARGE_SIGN.search(_FIXED_CHARGES.sub("", canonical_smiles)) is not None


# It keeps text: molecules that live long fragment the heap, which slows all of RDKit by a third.
@lru_cache(maxsize=4096)
def _standard_piece(smiles: str) -> str:
    if not _may_be_redrawn(smiles):
        return smiles
    read = _read_back(smiles)
    budget = Budget(read)
    standard = preferred_form(_with_double_bonds(read, budget), smiles, budget)
    return smiles if standard is read else Chem.MolToSmiles(standard)


def _read_back(smiles: str) -> Chem.Mol:
    if (mol := Chem.MolFromSmiles(smiles)) is None:
        raise StructureError(f"RDKit cannot read back its own form of {quoted(smiles)}.")
    return mol


def _with_double_bonds(mol: Chem.Mol, budget: Budget) -> Chem.Mol:
    while match := mol.GetSubstructMatch(_SEPARATED_DOUBLE_BOND):
        budget.spend(forms=1)
        joined = Chem.Mol(mol)
        for index, change in zip(match, (-1, 1), strict=True):
            atom = joined.GetAtomWithIdx(index)
            atom.SetFormalCharge(atom.GetFormalCharge() + change)
        joined.GetBondBetweenAtoms(*match).SetBondType(Chem.BondType.DOUBLE)
        # RDKit itself separates the charges of a few such bonds again.
        if Chem.SanitizeMol(joined, catchErrors=True) or _charges(joined) >= _charges(mol):
            break
        mol = joined
    return mol


def _charges(mol: Chem.Mol) -> int:
    return sum(abs(atom.GetFormalCharge()) for atom in atoms_matching(mol, CHARGED_ATOM))


def _transfer_proton(mol: Chem.Mol, first: tuple[int, ...], second: tuple[int, ...]) -> bool:
    """Move a proton from one piece to the other, in place, if they are an acid and a base."""
    nitrogens = {atom for (atom,) in mol.GetSubstructMatches(_NITROGEN)}
    options = []
    for acid, base in ((first, second), (second, first)):
        if nitrogens.isdisjoint(base):
            continue
        donors = _best_sites(mol, acid, _ACIDS)
        if donors and (takers := _best_sites(mol, base, _BASES)):
            options.append(((donors[0], takers[0]), donors[1], takers[1]))
    # Two like acids that are also like bases, such as two amino acids, are a mixture.
    if not options or (len(options) == 2 and options[0][0] == options[1][0]):
        return False
    _, *sites = min(options)
    if any(len(atoms) > 1 for atoms in sites):  # choose alike whatever the order of the SMILES
        ranks = list(Chem.CanonicalRankAtoms(mol, includeChirality=False, includeIsotopes=False))
        sites = [sorted(atoms, key=ranks.__getitem__) for atoms in sites]
    for atoms, protons in zip(sites, (-1, 1), strict=True):
        atom = mol.GetAtomWithIdx(atoms[0])
        if atom.GetTotalNumHs() + protons < 0:  # a deuteron is an atom of its own
            return False
        atom.SetNumExplicitHs(atom.GetTotalNumHs() + protons)
        atom.SetNoImplicit(True)
        atom.SetFormalCharge(atom.GetFormalCharge() + protons)
        atom.UpdatePropertyCache()
    return True


def _best_sites(
    mol: Chem.Mol, piece: tuple[int, ...], patterns: list[Chem.Mol]
) -> tuple[int, list[int]] | None:
    """The rank of the strongest pattern that the piece has, and its atoms there."""
    for strength, pattern in enumerate(patterns):
        if sites := [match[0] for match in mol.GetSubstructMatches(pattern) if match[0] in piece]:
            return strength, sites
    return None
