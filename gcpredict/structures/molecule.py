"""From text to one checked RDKit molecule, in one standard form however it was spelled."""

import re
from collections.abc import Container, Sequence
from functools import partial

from rdkit import Chem, rdBase
from rdkit.Chem import Descriptors, rdMolDescriptors, rdqueries

from gcpredict.errors import GCPredictError, StructureError, UnsupportedError, quoted
from gcpredict.sentences import Words, joined
from gcpredict.structures import ions
from gcpredict.structures.diagnosis import chemistry_error, name_atoms
from gcpredict.structures.elements import refuse_other_elements
from gcpredict.structures.sanitising import has_isotopes, sanitised
from gcpredict.structures.smiles import looked_up

_ATOM_MAP = re.compile(r":\d+\]")
_HYDROGEN_ATOM = re.compile(r"\[\d*(?:H|#1)(?![a-z0-9])")
_RADICAL = rdqueries.NumRadicalElectronsGreaterQueryAtom(0)


class Molecule:
    """A compound as it was read. `_STEPS` fill it in."""

    smiles: str  # that `text` is, or stands for
    mol: Chem.Mol
    parent: Chem.Mol  # with no isotope labels and no hydrogen atoms
    formula: str  # as if it had no isotope labels
    written: str | None = None  # the canonical SMILES, once it is asked for
    is_protic_pair = False
    has_atoms_as_typed = True  # so that a message can point to them by number
    error: GCPredictError | None = None

    def __init__(self, text: str) -> None:
        self.text = text

    @property
    def canonical_smiles(self) -> str:
        if self.written is None:
            self.written = str(Chem.MolToSmiles(self.mol))
        return self.written

    @property
    def molar_mass_g_mol(self) -> float:
        mass: float = Descriptors.MolWt(self.mol)
        return round(1e6 * mass) / 1e6  # atom order moves its last bit

    @property
    def pieces(self) -> int:
        """1 for a molecule, and the number of ions for a salt."""
        return len(Chem.GetMolFrags(self.parent)) if "." in self.smiles else 1


def read_molecule(text: str) -> Molecule:
    """Read a SMILES, InChI, name or CAS number, or raise the error that says what is wrong."""
    (molecule,) = read_molecules([text])
    if isinstance(molecule, GCPredictError):
        raise molecule
    return molecule


def read_molecules(
    texts: Sequence[str], written_formulas: Container[str] | None = None
) -> list[Molecule | GCPredictError]:
    """A molecule or an error for each text. `parent` may lack what only a drawing needs.

    Each step runs over all the texts before the next begins. With a hundred, both they and
    that step's part of RDKit stay in the processor's cache. A canonical SMILES takes as long as all
    the rest: with `written_formulas`, those of other formulas wait until they are asked for.
    """
    drafts = [*map(Molecule, texts)]
    with rdBase.BlockLogs():
        for step in (*_STEPS, partial(_write, written_formulas)):
            for draft in drafts:
                if draft.error is None:
                    try:
                        step(draft)
                    except GCPredictError as error:
                        draft.error = error.copied(_with_meaning(draft, error.sentence))
                    except (RuntimeError, ValueError) as error:  # one must not end a long list
                        draft.error = StructureError(
                            f"RDKit fails on {quoted(draft.text)}: {quoted(error)}."
                        )
    return [draft.error or draft for draft in drafts]


def _with_meaning(draft: Molecule, refusal: Words) -> Words:
    """A refusal quotes the SMILES, which whoever typed a name has not seen."""
    if draft.has_atoms_as_typed:
        return refusal
    return joined(f"{quoted(draft.text)} is {quoted(draft.smiles)}.", refusal)


def _parse(draft: Molecule) -> None:
    draft.smiles, draft.mol = looked_up(draft.text)
    draft.has_atoms_as_typed = draft.smiles in draft.text


def _sanitise(draft: Molecule) -> None:
    mol, smiles = draft.mol, draft.smiles
    if "[" in smiles:
        refuse_other_elements(mol, smiles)
    if not sanitised(mol, smiles):
        raise chemistry_error(smiles)
    if ":" in smiles and any(
        bond.GetBondType() == Chem.BondType.AROMATIC and not bond.IsInRing()
        for bond in mol.GetBonds()
    ):
        raise StructureError(f"{quoted(smiles)} has an aromatic bond (:) outside a ring.")


def _check_compound(draft: Molecule) -> None:
    mol, smiles = draft.mol, draft.smiles
    if "[" in smiles:
        if _ATOM_MAP.search(smiles):
            for atom in mol.GetAtoms():
                atom.SetAtomMapNum(0)
        if _HYDROGEN_ATOM.search(smiles):
            draft.mol, draft.has_atoms_as_typed = _without_hydrogens(mol), False
        _refuse_radicals(mol, smiles)
    if "." in smiles or ("[" in smiles and Chem.GetFormalCharge(draft.mol)):
        draft.is_protic_pair = ions.make_one_compound(draft.mol, smiles)


def _standardise(draft: Molecule) -> None:
    if ions.may_lose_charge(draft.mol):
        redrawn = ions.with_standard_charges(draft.mol, draft.canonical_smiles)
        if redrawn is not None:
            draft.mol, draft.written, draft.has_atoms_as_typed = redrawn, None, False
    draft.parent = _without_isotopes(draft.mol) if has_isotopes(draft.smiles) else draft.mol
    draft.formula = rdMolDescriptors.CalcMolFormula(draft.mol)


_STEPS = (_parse, _sanitise, _check_compound, _standardise)


def _write(formulas: Container[str] | None, draft: Molecule) -> None:
    if formulas is None or draft.formula in formulas:
        draft.written = draft.canonical_smiles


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
        atoms = name_atoms({atom.GetIdx(): atom.GetSymbol() for atom in found})
        raise StructureError(
            f"{quoted(smiles)} is a radical, with unpaired electrons on {atoms}. "
            "Check the hydrogen count in the brackets; only closed-shell compounds are covered.",
            "radical",
        )
