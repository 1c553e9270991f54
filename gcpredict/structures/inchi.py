"""InChI to SMILES. A standard InChI leaves open where a mobile hydrogen sits."""

import re

from rdkit import Chem
from rdkit.Chem.MolStandardize import rdMolStandardize

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.limits import Budget, check_size

_MAX_FORMULA_ATOMS = 1000
_MAX_TAUTOMERS = 200
_FORMS_FOR_A_TAUTOMER = 2  # what it costs to find and score one
_TRIES_FOR_A_TAUTOMER = 3
_IMIDIC_ACID = Chem.MolFromSmarts("[OH,SH][#6]=,:[#7X2]")


def smiles_of_inchi(inchi: str) -> str:
    """RDKit's own reading makes every amide an imidic acid, which is another liquid."""
    formula = "".join(inchi.split("/")[1:2])
    if sum(int(count[:5]) for count in re.findall(r"[0-9]+", formula)) > _MAX_FORMULA_ATOMS:
        raise StructureError(f"{quoted(inchi)} has over {_MAX_FORMULA_ATOMS:,} atoms.", "too_large")
    is_one_word = inchi.isascii() and inchi.isprintable() and " " not in inchi
    try:
        mol = _within_limits(inchi) if is_one_word else None
    except StructureError:
        raise
    except (ValueError, RuntimeError):
        mol = None
    if mol is None or not mol.GetNumAtoms():
        raise _invalid(inchi, "it cannot be read")
    # One that is cut short still reads, as another compound or as a radical.
    if inchi.startswith("InChI=1S/") and _skeleton(Chem.MolToInchi(mol)) != _skeleton(inchi):
        raise _invalid(inchi, "its layers do not agree, so it may be cut short")
    has_mobile_hydrogen = "(H" in inchi and "/f" not in inchi
    return str(Chem.MolToSmiles(_usual_tautomer(mol) if has_mobile_hydrogen else mol))


def _within_limits(inchi: str) -> Chem.Mol | None:
    if (bare := Chem.MolFromInchi(inchi, sanitize=False, removeHs=False)) is None:
        return None
    check_size(bare)
    return Chem.MolFromInchi(inchi)


def _invalid(inchi: str, reason: str) -> StructureError:
    return StructureError(f"{quoted(inchi)} is not a valid InChI: {reason}.", "invalid_inchi")


def _skeleton(inchi: str) -> str:
    """The layers before stereochemistry and isotopes."""
    return re.split(r"/[btmsi]", inchi)[0]


def _usual_tautomer(mol: Chem.Mol) -> Chem.Mol:
    """Of the tautomers that have this InChI, the one that RDKit scores highest."""
    enumerator = rdMolStandardize.TautomerEnumerator()
    budget = Budget(mol)
    most = min(_MAX_TAUTOMERS, budget.steps // (_FORMS_FOR_A_TAUTOMER * budget.steps_for_a_form))
    enumerator.SetMaxTautomers(most)
    enumerator.SetMaxTransforms(_TRIES_FOR_A_TAUTOMER * most)
    enumerator.SetRemoveSp3Stereo(False)
    enumerator.SetRemoveBondStereo(False)
    inchi = Chem.MolToInchi(mol)
    found = enumerator.Enumerate(mol)
    forms = sorted(found, key=enumerator.ScoreTautomer, reverse=True)
    usual = next((form for form in forms if Chem.MolToInchi(form) == inchi), mol)
    is_complete = found.status == rdMolStandardize.TautomerEnumeratorStatus.Completed
    if not is_complete and usual.HasSubstructMatch(_IMIDIC_ACID):
        raise StructureError(
            f"{quoted(inchi)} has too many tautomers to find the usual one: give the SMILES.",
            "too_large",
        )
    return usual
