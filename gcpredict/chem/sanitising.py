"""RDKit's sanitising and canonical SMILES, with only the steps that a SMILES needs.

None needs the work that serves metals, and few need that which serves stereo marks.
"""

import re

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
_WRITE_FLAT = Chem.SmilesWriteParams()
_WRITE_FLAT.cleanStereo = False


def has_stereo(smiles: str) -> bool:
    return "@" in smiles or "/" in smiles or "\\" in smiles


def has_isotopes(smiles: str) -> bool:
    return "[" in smiles and _ISOTOPE.search(smiles) is not None


def sanitised(mol: Chem.Mol, smiles: str) -> bool:
    """Sanitise in place what was read from `smiles`, or a resonance form. False if impossible."""
    if has_stereo(smiles):
        return not Chem.SanitizeMol(mol, Chem.SANITIZE_ALL, True)
    return not Chem.SanitizeMol(mol, _FLAT if _BRACKET_OR_AROMATIC.search(smiles) else _PLAIN, True)


def canonical_form(mol: Chem.Mol, smiles: str) -> str:
    """The canonical SMILES of what was read from `smiles`."""
    written: str
    if has_stereo(smiles):
        written = Chem.MolToSmiles(mol)
    else:
        mol.SetIntProp("_StereochemDone", 1)  # or the writer searches for stereo marks itself
        written = Chem.MolToSmiles(mol, _WRITE_FLAT)
    return written
