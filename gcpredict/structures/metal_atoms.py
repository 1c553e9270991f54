"""Recognises a metal in a SMILES, at next to no cost to one that is none."""

import re

from rdkit import Chem, rdBase

from gcpredict.errors import StructureError
from gcpredict.structures.smiles import parsed

# Toolkits mark a lone atom as a radical in a CXSMILES suffix.
_RADICAL_FIELD = re.compile(r"\^[1-7]:\d+(?:,\d+)*,?")
_ATOMS_ONLY = re.compile(r"\s*(\[[!-Z^-~]{1,20}\](?:\.\[[!-Z^-~]{1,20}\]){0,9})(\s+\|[^|]*\|)?\s*")
_NOT_METALS = re.compile(r"\*|H|He|B|C|N|O|F|Ne|Si|P|S|Cl|Ar|As|Se|Br|Kr|Te|I|Xe|At|Rn")


def metal_atoms(smiles: str) -> list[Chem.Atom]:
    """The atoms of a SMILES that holds nothing but lone, neutral metal atoms; else none."""
    if not (match := _ATOMS_ONLY.fullmatch(smiles)) or "-]" in match[1]:  # a salt needs no parse
        return []
    try:
        with rdBase.BlockLogs():
            atoms = list(parsed(match[1] + _RADICAL_FIELD.sub("", match[2] or ""))[1].GetAtoms())
    except StructureError:
        return []
    is_metallic = not any(
        _NOT_METALS.fullmatch(atom.GetSymbol()) or atom.GetFormalCharge() or atom.GetNumExplicitHs()
        for atom in atoms
    )
    return atoms if is_metallic else []
