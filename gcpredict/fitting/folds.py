"""Splits by name, so that a fold is the same whatever else the tables hold."""

import hashlib
from functools import lru_cache

from rdkit import rdBase

from gcpredict.structures.names.systematic import skeleton

FOLDS = 5


def fold_of(text: str) -> int:
    return hashlib.sha256(text.encode()).digest()[0] * FOLDS // 256


@lru_cache(maxsize=32768)
def isomer_group(smiles: str) -> str:
    """What stereoisomers and isotopologues share: the first block of their InChIKey.

    They are left out of a fit together, since one would all but give away another's density.
    """
    with rdBase.BlockLogs():
        return skeleton(smiles) or smiles
