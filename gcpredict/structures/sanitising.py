"""RDKit's sanitising, with only the steps that a SMILES needs.

None needs the work that serves metals, and few need that which serves stereo marks.
"""

import re

from rdkit import Chem

_ISOTOPE = re.compile(r"\[\d")
_FLAT = int(
    Chem.SANITIZE_CLEANUP
    | Chem.SANITIZE_PROPERTIES
    | Chem.SANITIZE_SYMMRINGS
    | Chem.SANITIZE_KEKULIZE
    | Chem.SANITIZE_FINDRADICALS
    | Chem.SANITIZE_SETAROMATICITY
    | Chem.SANITIZE_ADJUSTHS
)
_STEREO = _FLAT | int(
    Chem.SANITIZE_SETCONJUGATION | Chem.SANITIZE_SETHYBRIDIZATION | Chem.SANITIZE_CLEANUPCHIRALITY
)


def has_stereo(smiles: str) -> bool:
    return "@" in smiles or "/" in smiles or "\\" in smiles


def has_isotopes(smiles: str) -> bool:
    return "[" in smiles and _ISOTOPE.search(smiles) is not None


def sanitised(mol: Chem.Mol, smiles: str) -> bool:
    """Sanitise in place what was read from `smiles`, or a resonance form. False if impossible."""
    return not Chem.SanitizeMol(mol, _STEREO if has_stereo(smiles) else _FLAT, True)
