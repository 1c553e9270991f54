"""From text to one checked RDKit molecule, in one standard form however it was spelled."""

import re
from typing import NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem import rdMolDescriptors, rdqueries

from gcpredict.chem import ions
from gcpredict.chem.diagnosis import chemistry_error, name_atoms, syntax_error
from gcpredict.errors import StructureError, UnsupportedError, quoted

ELEMENTS = ("C", "H", "N", "O", "S", "P", "Si", "B", "F", "Cl", "Br", "I")
MAX_CHARACTERS = 5000
MAX_HEAVY_ATOMS = 250
MAX_RINGS = 32

_PLAIN = re.compile(r"[A-Za-z0-9@+\-\[\]()\\/%=#.:]+")
_ODD_CHARACTER = re.compile(r"[^A-Za-z0-9@+\-\[\]()\\/%=#.:]")
_CX_SUFFIX = re.compile(r"\|[^|]*\|")
_CX_RADICAL = re.compile(r"[|,]\^[1-7]:")
_CX_GENERIC = re.compile(r"[|,](?:Sg|m|LN|RG):")
_ISOTOPE = re.compile(r"\[\d")
_ATOM_MAP = re.compile(r":\d+\]")
_HYDROGEN_ATOM = re.compile(r"\[\d*(?:H|#1)(?![a-z0-9])")
_BRACKET_ATOM = re.compile(r"\[\d*([A-Za-z][a-z]?|#)")
_COVERED = frozenset([*ELEMENTS, "c", "n", "o", "s", "p", "b"])
_RADICAL = rdqueries.NumRadicalElectronsGreaterQueryAtom(0)


class Molecule(NamedTuple):
    """A compound as it was read. `parent` has no isotope labels and no hydrogen atoms."""

    canonical_smiles: str
    molar_mass_g_mol: float
    formula: str
    parent: Chem.Mol
    is_protic_pair: bool = False


def read_molecule(text: str) -> Molecule:
    """Read a SMILES, or raise the error that says what is wrong with it."""
    smiles = _bare_smiles(text)
    with rdBase.BlockLogs():
        mol = _parse(smiles)
        is_protic_pair = False
        if "[" in smiles:
            _refuse_other_elements(mol, smiles)
            mol = _without_marks(mol, smiles)
            _refuse_radicals(mol, smiles)
        if "." in smiles or Chem.GetFormalCharge(mol):
            mol, is_protic_pair = ions.as_one_compound(mol)
        mol = ions.standard_charges(mol)
        parent = _without_isotopes(mol) if has_isotopes(smiles) else mol
        return Molecule(
            _canonical(mol, smiles),
            round(rdMolDescriptors._CalcMolWt(mol), 6),  # its last bit depends on atom order
            rdMolDescriptors.CalcMolFormula(mol),
            parent,
            is_protic_pair,
        )


def has_isotopes(smiles: str) -> bool:
    return "[" in smiles and _ISOTOPE.search(smiles) is not None


def _bare_smiles(text: str) -> str:
    """The SMILES alone, without surrounding space or a CXSMILES suffix."""
    if len(text) > MAX_CHARACTERS:
        raise _too_large(f"{len(text):,} characters", MAX_CHARACTERS)
    if _PLAIN.fullmatch(text):
        return text
    if not text.strip():
        raise StructureError("The SMILES is empty.", "empty_smiles")
    smiles, *rest = text.split(maxsplit=1)
    if rest:
        _check_suffix(smiles, rest[0].strip())
    if "*" in smiles:
        raise StructureError(
            f"{quoted(smiles)} has a wildcard atom (*): give the whole molecule.", "wildcard"
        )
    if odd := _ODD_CHARACTER.search(smiles):
        raise StructureError(
            f"{quoted(smiles)} has {odd[0]!r} at position {odd.start() + 1}, "
            "which has no place in the SMILES of a compound."
        )
    return smiles


def _check_suffix(smiles: str, suffix: str) -> None:
    if not _CX_SUFFIX.fullmatch(suffix):
        raise StructureError(
            f"There is text after the SMILES {quoted(smiles)}: {quoted(suffix)}. "
            "Give the SMILES alone, with no spaces in it.",
            "text_after_smiles",
        )
    if _CX_RADICAL.search(suffix):
        raise StructureError(
            f"The CXSMILES suffix {quoted(suffix)} marks a radical. "
            "Only closed-shell compounds are covered.",
            "radical",
        )
    if _CX_GENERIC.search(suffix):
        raise StructureError(
            f"The CXSMILES suffix {quoted(suffix)} describes a polymer or a family of "
            "structures: write out one molecule.",
            "wildcard",
        )


def _parse(smiles: str) -> Chem.Mol:
    # Sanitising apart lets the size limits come before ring perception, which can be slow.
    mol = Chem.MolFromSmiles(smiles, sanitize=False)
    if mol is None:
        raise syntax_error(smiles)
    if mol.GetNumHeavyAtoms() > MAX_HEAVY_ATOMS:
        raise _too_large(f"{mol.GetNumHeavyAtoms()} heavy atoms", MAX_HEAVY_ATOMS)
    if mol.GetNumBonds() > MAX_RINGS:
        pieces = len(Chem.GetMolFrags(mol)) if "." in smiles else 1
        if (rings := mol.GetNumBonds() - mol.GetNumAtoms() + pieces) > MAX_RINGS:
            raise _too_large(f"{rings} rings", MAX_RINGS)
    if Chem.SanitizeMol(mol, catchErrors=True):
        raise chemistry_error(smiles)
    if ":" in smiles and any(
        bond.GetBondType() == Chem.BondType.AROMATIC and not bond.IsInRing()
        for bond in mol.GetBonds()
    ):
        raise StructureError(f"{quoted(smiles)} has an aromatic bond (:) outside a ring.")
    return mol


def _too_large(size: str, limit: int) -> StructureError:
    return StructureError(f"The structure has {size}; the limit is {limit:,}.", "too_large")


def _refuse_other_elements(mol: Chem.Mol, smiles: str) -> None:
    if _COVERED.issuperset(_BRACKET_ATOM.findall(smiles)):
        return
    if others := [atom for atom in mol.GetAtoms() if atom.GetSymbol() not in ELEMENTS]:
        raise UnsupportedError(
            f"There are no groups for {name_atoms(others)} in {quoted(smiles)}. "
            f"Groups cover {', '.join(ELEMENTS)}.",
            "unsupported_element",
        )


def _without_marks(mol: Chem.Mol, smiles: str) -> Chem.Mol:
    """Drop atom maps, and fold plain hydrogen atoms into their neighbours."""
    if _ATOM_MAP.search(smiles):
        for atom in mol.GetAtoms():
            atom.SetAtomMapNum(0)
    return _without_hydrogens(mol) if _HYDROGEN_ATOM.search(smiles) else mol


def _without_hydrogens(mol: Chem.Mol) -> Chem.Mol:
    options = Chem.RemoveHsParameters()
    options.removeDefiningBondStereo = True
    folded = Chem.RemoveHs(mol, options)
    if not folded.GetNumHeavyAtoms():
        raise UnsupportedError("There are no groups for hydrogen alone.", "unsupported_group")
    return folded


def _without_isotopes(mol: Chem.Mol) -> Chem.Mol:
    parent = Chem.Mol(mol)
    table = Chem.GetPeriodicTable()
    for atom in parent.GetAtoms():
        label = atom.GetIsotope()
        if label and not table.GetMassForIsotope(atom.GetAtomicNum(), label):
            raise StructureError(f"There is no isotope {label}{atom.GetSymbol()}.")
        atom.SetIsotope(0)
    return _without_hydrogens(parent)


def _refuse_radicals(mol: Chem.Mol, smiles: str) -> None:
    found = mol.GetAtomsMatchingQuery(_RADICAL)
    if len(found):
        raise StructureError(
            f"{quoted(smiles)} is a radical, with unpaired electrons on {name_atoms(found)}. "
            "Check the hydrogen count in the brackets; only closed-shell compounds are covered.",
            "radical",
        )


def _canonical(mol: Chem.Mol, smiles: str) -> str:
    if "@" in smiles or "/" in smiles or "\\" in smiles:
        Chem.AssignStereochemistry(mol, cleanIt=True, force=True)
    canonical: str = Chem.MolToSmiles(mol)
    return canonical
