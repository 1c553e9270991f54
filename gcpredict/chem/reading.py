"""From text to one checked RDKit molecule, in one standard form however it was spelled."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem import rdMolDescriptors, rdqueries

from gcpredict.chem import ions, lookup
from gcpredict.chem.diagnosis import atoms_matching, chemistry_error, name_atoms, syntax_error
from gcpredict.errors import GCPredictError, StructureError, UnsupportedError, quoted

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
_OTHER_ELEMENT = Chem.MolFromSmarts(
    f"[{';'.join(f'!#{Chem.GetPeriodicTable().GetAtomicNumber(name)}' for name in ELEMENTS)}]"
)

_PARSE_ONLY = Chem.SmilesParserParams()
_PARSE_ONLY.sanitize = _PARSE_ONLY.removeHs = False
_PARSE_ONLY.allowCXSMILES = _PARSE_ONLY.parseName = False
# A SMILES without stereo marks or metals needs none of the work that serves them.
_SANITISE_FLAT = (
    Chem.SANITIZE_CLEANUP
    | Chem.SANITIZE_PROPERTIES
    | Chem.SANITIZE_SYMMRINGS
    | Chem.SANITIZE_KEKULIZE
    | Chem.SANITIZE_FINDRADICALS
    | Chem.SANITIZE_SETAROMATICITY
    | Chem.SANITIZE_ADJUSTHS
)
_WRITE_FLAT = Chem.SmilesWriteParams()
_WRITE_FLAT.cleanStereo = False


class Molecule(NamedTuple):
    """A compound as it was read. `parent` has no isotope labels and no hydrogen atoms."""

    canonical_smiles: str
    molar_mass_g_mol: float
    formula: str
    parent: Chem.Mol
    is_protic_pair: bool = False


class _Draft:
    """A molecule on its way through `_STEPS`."""

    smiles: str
    has_stereo: bool
    mol: Chem.Mol
    parent: Chem.Mol
    canonical_smiles: str
    is_protic_pair = False
    error: GCPredictError | None = None

    def __init__(self, text: str) -> None:
        self.text = text


def read_molecule(text: str) -> Molecule:
    """Read a SMILES, InChI, name or CAS number, or raise the error that says what is wrong."""
    (molecule,) = read_molecules([text])
    if isinstance(molecule, GCPredictError):
        raise molecule
    Chem.SetConjugation(molecule.parent)
    Chem.SetHybridization(molecule.parent)
    return molecule


def read_molecules(texts: Sequence[str]) -> list[Molecule | GCPredictError]:
    """A molecule or an error for each text. `parent` may lack what only a drawing needs.

    Each step runs over all the texts before the next begins. With a handful, both they and
    that step's part of RDKit stay in the processor's cache.
    """
    drafts = [_Draft(text) for text in texts]
    with rdBase.BlockLogs():
        for step in _STEPS:
            for draft in drafts:
                if draft.error is None:
                    try:
                        step(draft)
                    except GCPredictError as error:
                        # Its frames would keep the molecules alive.
                        draft.error = error.with_traceback(None)
                    except (RuntimeError, ValueError) as error:  # one must not end a long list
                        draft.error = StructureError(
                            f"RDKit fails on {quoted(draft.text)}: {quoted(error)}."
                        )
    return [draft.error or _finished(draft) for draft in drafts]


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


def looked_up(text: str) -> tuple[str, Chem.Mol]:
    """The SMILES that the text is or stands for, and its molecule, not yet checked."""
    try:
        return _parsed(text)
    except StructureError as error:
        if error.code == "too_large":
            raise
        return _parsed(lookup.smiles_for(text, error))


def _parse(draft: _Draft) -> None:
    draft.smiles, draft.mol = looked_up(draft.text)
    draft.has_stereo = "@" in draft.smiles or "/" in draft.smiles or "\\" in draft.smiles


def _parsed(text: str) -> tuple[str, Chem.Mol]:
    # Sanitising apart lets the size limits come before ring perception, which can be slow.
    smiles = _bare_smiles(text)
    mol = Chem.MolFromSmiles(smiles, _PARSE_ONLY)
    if mol is None:
        raise syntax_error(smiles)
    if len(smiles) > 2 * MAX_RINGS:  # no shorter SMILES can be too large
        if mol.GetNumHeavyAtoms() > MAX_HEAVY_ATOMS:
            raise _too_large(f"{mol.GetNumHeavyAtoms()} heavy atoms", MAX_HEAVY_ATOMS)
        pieces = len(Chem.GetMolFrags(mol)) if "." in smiles else 1
        if (rings := mol.GetNumBonds() - mol.GetNumAtoms() + pieces) > MAX_RINGS:
            raise _too_large(f"{rings} rings", MAX_RINGS)
    return smiles, mol


def _sanitise(draft: _Draft) -> None:
    mol, smiles = draft.mol, draft.smiles
    if "[" in smiles:
        _refuse_other_elements(mol, smiles)
    if Chem.SanitizeMol(mol, Chem.SANITIZE_ALL if draft.has_stereo else _SANITISE_FLAT, True):
        raise chemistry_error(smiles)
    if ":" in smiles and any(
        bond.GetBondType() == Chem.BondType.AROMATIC and not bond.IsInRing()
        for bond in mol.GetBonds()
    ):
        raise StructureError(f"{quoted(smiles)} has an aromatic bond (:) outside a ring.")


def _check_bracket_atoms(draft: _Draft) -> None:
    if "[" in draft.smiles:
        draft.mol = _without_marks(draft.mol, draft.smiles)
        _refuse_radicals(draft.mol, draft.smiles)


def _standardise(draft: _Draft) -> None:
    if "." in draft.smiles or ("[" in draft.smiles and Chem.GetFormalCharge(draft.mol)):
        draft.mol, draft.is_protic_pair = ions.as_one_compound(draft.mol, draft.smiles)
    draft.mol = ions.standard_charges(draft.mol)
    draft.parent = _without_isotopes(draft.mol) if has_isotopes(draft.smiles) else draft.mol


def _write_canonical(draft: _Draft) -> None:
    if draft.has_stereo:
        Chem.AssignStereochemistry(draft.mol, cleanIt=True, force=True)
        draft.canonical_smiles = Chem.MolToSmiles(draft.mol)
    else:
        draft.canonical_smiles = Chem.MolToSmiles(draft.mol, _WRITE_FLAT)


_STEPS = (_parse, _sanitise, _check_bracket_atoms, _standardise, _write_canonical)


def _finished(draft: _Draft) -> Molecule:
    return Molecule(
        draft.canonical_smiles,
        round(rdMolDescriptors._CalcMolWt(draft.mol), 6),  # its last bit depends on atom order
        rdMolDescriptors.CalcMolFormula(draft.mol),
        draft.parent,
        draft.is_protic_pair,
    )


def _too_large(size: str, limit: int) -> StructureError:
    return StructureError(f"The structure has {size}; the limit is {limit:,}.", "too_large")


def _refuse_other_elements(mol: Chem.Mol, smiles: str) -> None:
    if _COVERED.issuperset(_BRACKET_ATOM.findall(smiles)):
        return
    if others := atoms_matching(mol, _OTHER_ELEMENT):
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
