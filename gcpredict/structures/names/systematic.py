"""Which of OPSIN's readings to believe. It reads any name by the rules, trade names too."""

import re
from functools import lru_cache

from rdkit import Chem

from gcpredict.structures.names import opsin
from gcpredict.structures.names.long_tail_checks import names_a_product

# Isodecyl is a cut of many isomers, hexylene glycol is not 1,6-hexanediol, and ethanolamine
# acetate is a salt, not the ester.
_TRADE_NAME = re.compile(
    r"iso-?(?:hept|oct|non|dec|undec|dodec|tridec|hexadec|stear)"
    r"|^(?:di|tri|tetra)?(?:but|pent|hex|hept|oct|dec)ylene |(?:di|tri|tetra)propylene glycol"
    r"|(?:amin|azan)\S*(?:e|ol)\)? .*ate$",
    re.I,
)
# It takes the proton from carbon in 'tetrazolide', where chemists mean nitrogen.
_RING_CARBANION = Chem.MolFromSmarts("[#6-;R;$(*~[#7;R]),$(*~*~[#7;R])]")


def compound(name: str) -> str | None:
    """The SMILES of one molecule, or of a salt with all its ions."""
    charges = _charges(smiles := _believed(name))
    is_whole = bool(charges) and sum(charges) == 0 and (len(charges) == 1 or all(charges))
    return smiles if is_whole else None


def ion(name: str, sign: int) -> str | None:
    charges = _charges(smiles := _believed(name))
    return smiles if len(charges) == 1 and sign * charges[0] > 0 else None


def needs_a_second_source(name: str, smiles: str) -> bool:
    """Where its reading of a loosely written name is often another compound than was meant.

    It chains the groups of chlorovinyldimethylsilane, makes crotonyl alcohol an acid, and takes
    both protons from a glutamate.
    """
    is_acid = name.lower().endswith("alcohol") and "=O" in smiles.replace("O=", "=O")
    return is_acid or "[SiH" in smiles or smiles.count(".") > 1


@lru_cache(maxsize=256)
def skeleton(smiles: str) -> str:
    """The same for tautomers and stereoisomers, and for a salt and its acid and base."""
    mol = Chem.MolFromSmiles(smiles)
    return smiles if mol is None else str(Chem.MolToInchiKey(mol))[:14]


def _believed(name: str) -> str:
    if _TRADE_NAME.search(name) or names_a_product(name.lower()):
        return ""
    reading = opsin.read(name)
    if reading.is_guess or "*" in reading.smiles or len(reading.smiles) > 2000:
        return ""
    mol = Chem.MolFromSmiles(reading.smiles)
    if mol is None or mol.HasSubstructMatch(_RING_CARBANION):
        return ""
    return str(Chem.MolToSmiles(mol))


def _charges(smiles: str) -> list[int]:
    return [Chem.GetFormalCharge(Chem.MolFromSmiles(part)) for part in smiles.split(".") if part]
