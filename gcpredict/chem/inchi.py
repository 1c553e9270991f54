"""InChI to SMILES. A standard InChI leaves open where a mobile hydrogen sits."""

import re

from rdkit import Chem
from rdkit.Chem.MolStandardize import rdMolStandardize

from gcpredict.errors import StructureError, quoted

_MAX_FORMULA_ATOMS = 1000
_MAX_TAUTOMERS = 200


def smiles_of_inchi(inchi: str) -> str:
    """RDKit's own reading makes every amide an imidic acid, which is another liquid."""
    formula = "".join(inchi.split("/")[1:2])
    if sum(int(count[:5]) for count in re.findall(r"[0-9]+", formula)) > _MAX_FORMULA_ATOMS:
        raise StructureError(f"{quoted(inchi)} has over {_MAX_FORMULA_ATOMS:,} atoms.", "too_large")
    is_one_word = inchi.isascii() and inchi.isprintable() and " " not in inchi
    try:
        mol = Chem.MolFromInchi(inchi) if is_one_word else None
    except (ValueError, RuntimeError):
        mol = None
    if mol is None or not mol.GetNumAtoms():
        raise _invalid(inchi, "it cannot be read")
    # One that is cut short still reads, as another compound or as a radical.
    if inchi.startswith("InChI=1S/") and _skeleton(Chem.MolToInchi(mol)) != _skeleton(inchi):
        raise _invalid(inchi, "its layers do not agree, so it may be cut short")
    has_mobile_hydrogen = "(H" in inchi and "/f" not in inchi
    return str(Chem.MolToSmiles(_usual_tautomer(mol) if has_mobile_hydrogen else mol))


def _invalid(inchi: str, reason: str) -> StructureError:
    return StructureError(f"{quoted(inchi)} is not a valid InChI: {reason}.", "invalid_inchi")


def _skeleton(inchi: str) -> str:
    """The layers before stereochemistry and isotopes."""
    return re.split(r"/[btmsi]", inchi)[0]


def _usual_tautomer(mol: Chem.Mol) -> Chem.Mol:
    """Of the tautomers that have this InChI, the one that RDKit scores highest."""
    enumerator = rdMolStandardize.TautomerEnumerator()
    enumerator.SetMaxTautomers(_MAX_TAUTOMERS)
    enumerator.SetRemoveSp3Stereo(False)
    enumerator.SetRemoveBondStereo(False)
    inchi = Chem.MolToInchi(mol)
    forms = sorted(enumerator.Enumerate(mol), key=enumerator.ScoreTautomer, reverse=True)
    return next((form for form in forms if Chem.MolToInchi(form) == inchi), mol)
