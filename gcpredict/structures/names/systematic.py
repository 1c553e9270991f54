"""Which of OPSIN's readings to believe. It reads any name by the rules, trade names too."""

import re
from functools import lru_cache

from rdkit import Chem

from gcpredict.structures.limits import MAX_CHARACTERS, MAX_HEAVY_ATOMS, check_size, too_large
from gcpredict.structures.names import opsin
from gcpredict.structures.names.long_tail_checks import names_a_product

# Isooctane is not 2-methylheptane, hexylene glycol is not 1,6-hexanediol, and ethanolamine
# acetate is a salt, not the ester.
_TRADE_NAME = re.compile(
    r"iso-?(?:hept|oct|undec|dodec)"
    r"|^(?:di|tri|tetra)?(?:but|pent|hex|hept|oct|dec)ylene "
    r"|(?:amin|azan)\S*(?:e|ol)\)? .*ate$",
    re.I,
)
# It takes the proton from carbon in 'tetrazolide', where chemists mean nitrogen.
_RING_CARBANION = Chem.MolFromSmarts("[#6-;R;$(*~[#7;R]),$(*~*~[#7;R])]")
_MULTIPLIERS = {"di": 2, "bis": 2, "tri": 3, "tris": 3, "tetra": 4, "kis": 4}  # at the least
_BRACKET = re.compile(rf"({'|'.join(_MULTIPLIERS)})?-?[(\[{{]|([)\]}}])")


def check_nesting(name: str) -> None:
    """Refuses tris(tris(tris(… unread: OPSIN would build all its atoms before they are counted."""
    copies = [1]  # of the group in each open bracket, which has at least one atom
    for multiplier, closing in _BRACKET.findall(name.lower()):
        if not closing:
            copies.append(copies[-1] * _MULTIPLIERS.get(multiplier, 1))
        elif len(copies) > 1:
            copies.pop()
        if copies[-1] > MAX_HEAVY_ATOMS:
            raise too_large(f"at least {copies[-1]} heavy atoms", MAX_HEAVY_ATOMS)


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
    if reading.is_guess or "*" in reading.smiles:
        return ""
    if len(reading.smiles) > MAX_CHARACTERS:
        raise too_large(f"a SMILES of {len(reading.smiles):,} characters", MAX_CHARACTERS)
    if unchecked := Chem.MolFromSmiles(reading.smiles, sanitize=False):
        check_size(unchecked)
    mol = Chem.MolFromSmiles(reading.smiles)
    if mol is None or mol.HasSubstructMatch(_RING_CARBANION):
        return ""
    return str(Chem.MolToSmiles(mol))


def _charges(smiles: str) -> list[int]:
    return [Chem.GetFormalCharge(Chem.MolFromSmiles(part)) for part in smiles.split(".") if part]
