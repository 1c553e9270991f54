"""Salts, acid-base pairs and formal charges: one standard form for each compound."""

from functools import lru_cache, reduce

from rdkit import Chem

from gcpredict.chem.diagnosis import atoms_matching
from gcpredict.chem.resonance import CHARGED_ATOM, preferred_form
from gcpredict.errors import StructureError, quoted

_CHARGED = Chem.MolFromSmarts("[!+0;!$([N+](=O)[O-]);!$([O-][N+]=O)]")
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


def as_one_compound(mol: Chem.Mol) -> tuple[Chem.Mol, bool]:
    """Accept a salt, or an acid and a base as their salt (then the second value is True)."""
    if charge := Chem.GetFormalCharge(mol):
        raise StructureError(
            f"{quoted(Chem.MolToSmiles(mol))} has a net charge of {charge:+d}: "
            "write an ionic liquid with its counter-ion, as cation.anion.",
            "net_charge",
        )
    pieces = Chem.GetMolFrags(mol, asMols=True, sanitizeFrags=False)
    if len(pieces) == 1:
        return mol, False
    charges = [Chem.GetFormalCharge(piece) for piece in pieces]
    if all(charges):
        if len(pieces) == 2 or len({_standard_smiles(piece) for piece in pieces}) == 2:
            return mol, False
    elif len(pieces) == 2 and (salt := _proton_transferred(*pieces)) is not None:
        return salt, True
    raise StructureError(
        f"{quoted(Chem.MolToSmiles(mol))} is several compounds joined by a dot. For a mixture, "
        "give each SMILES separately, with mole or mass fractions.",
        "several_compounds",
    )


def standard_charges(mol: Chem.Mol) -> Chem.Mol:
    """Redraw formal charges in the standard way, so that resonance forms read alike."""
    if not (mol.HasSubstructMatch(CHARGED_ATOM) and mol.HasSubstructMatch(_CHARGED)):
        return mol
    is_whole = len(Chem.GetMolFrags(mol)) == 1
    pieces = [mol] if is_whole else Chem.GetMolFrags(mol, asMols=True, sanitizeFrags=False)
    standard = reduce(Chem.CombineMols, (_standard_piece(Chem.MolToSmiles(p)) for p in pieces))
    standard = Chem.Mol(standard)  # the cached piece must not be changed by its reader
    if not is_whole:
        Chem.GetSymmSSSR(standard)
    return standard


def _standard_smiles(piece: Chem.Mol) -> str:
    return str(Chem.MolToSmiles(_standard_piece(Chem.MolToSmiles(piece))))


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


def _proton_transferred(first: Chem.Mol, second: Chem.Mol) -> Chem.Mol | None:
    options = []
    for acid, base in ((first, second), (second, first)):
        donor, acceptor = _best_site(acid, _ACIDS), _best_site(base, _BASES)
        if donor and acceptor:
            options.append((donor[0], acceptor[0], acid, donor[1], base, acceptor[1]))
    # Two like acids that are also like bases, such as two amino acids, are a mixture.
    if not options or (len(options) == 2 and options[0][:2] == options[1][:2]):
        return None
    *_, acid, donor_atom, base, acceptor_atom = min(options, key=lambda option: option[:2])
    salt = Chem.CombineMols(_protonated(base, acceptor_atom, 1), _protonated(acid, donor_atom, -1))
    return None if Chem.SanitizeMol(salt, catchErrors=True) else salt


def _best_site(mol: Chem.Mol, patterns: list[Chem.Mol]) -> tuple[int, int] | None:
    """The strongest pattern's rank and its atom, chosen whatever the order of the SMILES."""
    for strength, pattern in enumerate(patterns):
        if sites := [match[0] for match in mol.GetSubstructMatches(pattern)]:
            if len(sites) > 1:
                ranks = Chem.CanonicalRankAtoms(mol, includeChirality=False, includeIsotopes=False)
                sites.sort(key=ranks.__getitem__)
            return strength, sites[0]
    return None


def _protonated(mol: Chem.Mol, index: int, protons: int) -> Chem.Mol:
    ion = Chem.Mol(mol)
    atom = ion.GetAtomWithIdx(index)
    atom.SetNumExplicitHs(atom.GetTotalNumHs() + protons)
    atom.SetNoImplicit(True)
    atom.SetFormalCharge(atom.GetFormalCharge() + protons)
    return ion
