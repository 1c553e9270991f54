"""Salts, acid-base pairs and formal charges: one standard form for each compound."""

from functools import lru_cache, reduce

from rdkit import Chem

from gcpredict.chem.diagnosis import atoms_matching
from gcpredict.chem.resonance import CHARGED_ATOM, mobile_charges, preferred_form
from gcpredict.errors import StructureError, quoted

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
_BASES = [
    Chem.MolFromSmarts(pattern)
    for pattern in (
        "[NX2;+0;$(N=C[NX3]);!$(N[!#6;!#1])]",
        "[NX3;+0;!$(N[!#6;!#1]);!$(N[#6;!X4])]",
        "[nX2;+0]",
        "[NX3;+0;!$(N[!#6;!#1]);!$(N[C;!X4])]",
    )
]


def as_one_compound(mol: Chem.Mol, smiles: str) -> tuple[Chem.Mol, bool]:
    """Accept a salt, or an acid and a base as their salt (then the second value is True)."""
    if charge := Chem.GetFormalCharge(mol):
        raise StructureError(
            f"{quoted(smiles)} has a net charge of {charge:+d}: "
            "write an ionic liquid with its counter-ion, as cation.anion.",
            "net_charge",
        )
    pieces = Chem.GetMolFrags(mol)
    if len(pieces) == 1:
        return mol, False
    charges = {atom.GetIdx(): atom.GetFormalCharge() for atom in atoms_matching(mol, CHARGED_ATOM)}
    if all(sum(charges[atom] for atom in charges if atom in piece) for piece in pieces):
        if len(pieces) == 2 or len(set(map(Chem.MolToSmiles, _standard_pieces(mol)))) == 2:
            return mol, False
    elif len(pieces) == 2 and _transfer_proton(mol, *pieces):
        return mol, True
    raise StructureError(
        f"{quoted(smiles)} is several compounds joined by a dot. For a mixture, "
        "give each SMILES separately, with mole or mass fractions.",
        "several_compounds",
    )


def standard_charges(mol: Chem.Mol) -> Chem.Mol:
    """Redraw formal charges in the standard way, so that resonance forms read alike."""
    if not mol.HasSubstructMatch(CHARGED_ATOM):
        return mol
    if not (mol.HasSubstructMatch(_SEPARATED_DOUBLE_BOND) or mobile_charges(mol)):
        return mol
    pieces = _standard_pieces(mol)
    standard = Chem.Mol(reduce(Chem.CombineMols, pieces))  # a copy, since pieces are cached
    if len(pieces) > 1:
        Chem.GetSymmSSSR(standard)
    return standard


def _standard_pieces(mol: Chem.Mol) -> list[Chem.Mol]:
    # RDKit never lets a ring label span a dot.
    return [_standard_piece(smiles) for smiles in Chem.MolToSmiles(mol).split(".")]


@lru_cache(maxsize=512)
def _standard_piece(smiles: str) -> Chem.Mol:
    read = Chem.MolFromSmiles(smiles)
    if read is None:
        raise StructureError(f"RDKit cannot read back its own form of {quoted(smiles)}.")
    return preferred_form(_with_double_bonds(read))


def _with_double_bonds(mol: Chem.Mol) -> Chem.Mol:
    while match := mol.GetSubstructMatch(_SEPARATED_DOUBLE_BOND):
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
    options = []
    for acid, base in ((first, second), (second, first)):
        if (donors := _best_sites(mol, acid, _ACIDS)) and (
            takers := _best_sites(mol, base, _BASES)
        ):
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
