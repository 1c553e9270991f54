"""RDKit's sanitising and canonical SMILES, with only the steps that a SMILES needs.

None needs the work that serves metals, and few need that which serves stereo marks.
"""

import re
from collections.abc import Sequence
from itertools import repeat

from rdkit import Chem

_ISOTOPE = re.compile(r"\[\d")
_BRACKET_OR_AROMATIC = re.compile(r"[\[:bcnops]")
_PLAIN = (
    Chem.SANITIZE_CLEANUP
    | Chem.SANITIZE_PROPERTIES
    | Chem.SANITIZE_SYMMRINGS
    | Chem.SANITIZE_SETAROMATICITY
    | Chem.SANITIZE_ADJUSTHS
)
_FLAT = _PLAIN | Chem.SANITIZE_KEKULIZE | Chem.SANITIZE_FINDRADICALS
_STEREO = (
    _FLAT
    | Chem.SANITIZE_SETCONJUGATION
    | Chem.SANITIZE_SETHYBRIDIZATION
    | Chem.SANITIZE_CLEANUPCHIRALITY
)
_WRITE_FLAT = Chem.SmilesWriteParams()
_WRITE_FLAT.cleanStereo = False


def has_stereo(smiles: str) -> bool:
    return "@" in smiles or "/" in smiles or "\\" in smiles


def has_isotopes(smiles: str) -> bool:
    return "[" in smiles and _ISOTOPE.search(smiles) is not None


def sanitised(mol: Chem.Mol, smiles: str) -> bool:
    """Sanitise in place what was read from `smiles`, or a resonance form. False if impossible."""
    return not Chem.SanitizeMol(mol, _steps_for(smiles), True)


def all_sanitised(mols: Sequence[Chem.Mol], smiles: Sequence[str]) -> bool:
    return not any(map(Chem.SanitizeMol, mols, repeat(_steps_for("".join(smiles))), repeat(True)))


def _steps_for(smiles: str) -> int:
    if has_stereo(smiles):
        return int(_STEREO)
    return int(_FLAT if _BRACKET_OR_AROMATIC.search(smiles) else _PLAIN)


def canonical_form(mol: Chem.Mol, smiles: str) -> str:
    """The canonical SMILES of what was read from `smiles`."""
    return str(Chem.MolToSmiles(mol)) if has_stereo(smiles) else flat_forms([mol])[0]


def flat_forms(mols: Sequence[Chem.Mol]) -> list[str]:
    """The canonical SMILES of molecules that have no stereo marks."""
    for mol in mols:
        mol.SetIntProp("_StereochemDone", 1)  # or the writer searches for them
    return [*map(Chem.MolToSmiles, mols, repeat(_WRITE_FLAT))]
