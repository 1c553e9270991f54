"""The nitrogens with which an amine binds CO2."""

from functools import lru_cache
from typing import NamedTuple

from rdkit import Chem

from gcpredict.structures.molecule import read_molecule

# Anilines, pyridines and amides are too weak as bases, and so are amines with fluorine or a
# nitrile next door.
_AMINE = "NX3;+0;!$(N~[!#6;!#1]);!$(N[#6;!X4]);!$(NC[F,$(CF),$(C#N)])"
_SITE = Chem.MolFromSmarts(f"[{_AMINE}]")
_AMIDINE = Chem.MolFromSmarts("[CX3;$(C(=[NX2;+0;!$(N[!#6;!#1])])[NX3])]")
# Hindered, as Sartori and Savage define it, is NH2 on a tertiary carbon, and NH on a secondary or
# tertiary one. Ind. Eng. Chem. Fundam. 22 (1983) 239.
_UNHINDERED = Chem.MolFromSmarts(f"[{_AMINE};$([NH2][CX4;!H0]),$([NH]([CH2,CH3])[CH2,CH3])]")
_ACID = Chem.MolFromSmarts("[OH;$(O[C,S,P]=O)]")


class Sites(NamedTuple):
    basic: int  # each can hold one CO2, as bicarbonate
    carbamate: int  # those of them that form a carbamate


@lru_cache(maxsize=4096)
def sites_of(canonical_smiles: str) -> Sites:
    """An acid group takes a site for itself, as in glycine."""
    mol = read_molecule(canonical_smiles).parent
    amines, amidines, unhindered, acids = (
        len(mol.GetSubstructMatches(pattern)) for pattern in (_SITE, _AMIDINE, _UNHINDERED, _ACID)
    )
    return Sites(max(amines + amidines - acids, 0), max(unhindered - acids, 0))
