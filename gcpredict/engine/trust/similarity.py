"""Finds the measured compounds of a set that are most like a given one.

Reading thousands of structures takes seconds, so their stored formulas choose a few hundred.
"""

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rdkit import Chem, DataStructs, rdBase
from rdkit.Chem import rdFingerprintGenerator

from gcpredict.arrays import Floats
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.structures.identity import parent_of

_SHORTLIST = 800
_ELEMENT = re.compile(r"([A-Z][a-z]?)(\d*)")
_COLUMNS = ("N", "O", "S", "P", "B", "Si", "F", "Cl", "Br", "I")
_SALT_DISTANCE = 10.0
_HETEROATOM = Chem.MolFromSmarts("[!#6]")


class Neighbours:
    """Safe to share between threads."""

    def __init__(self, parameter_set: ParameterSet) -> None:
        anchors = parameter_set.anchors
        counts = {formula: _counts(formula) for formula in {a.formula for a in anchors.values()}}
        # Groups say nothing of a compound without carbon, nor it of them.
        self._keys = [key for key, anchor in anchors.items() if counts[anchor.formula]["C"]]
        self._places = np.array([_place(counts[anchors[key].formula], key) for key in self._keys])

    def nearest(self, smiles: str, formula: str, count: int) -> list[tuple[str, float]]:
        """Anchors' keys, each with its similarity from 0 to 1, the nearest first."""
        own = _fingerprint(smiles)
        if own is None or not self._keys:
            return []
        distances = np.abs(self._places - _place(_counts(formula), smiles)).sum(axis=1)
        shortlist = [self._keys[row] for row in distances.argsort(kind="stable")[:_SHORTLIST]]
        found = [
            (key, _similarity(own, theirs))
            for key in shortlist
            if (theirs := _fingerprint(key)) is not None
        ]
        return [each for each in sorted(found, key=lambda each: -each[1])[:count] if each[1] > 0]


@lru_cache(maxsize=4)
def neighbours_in(parameter_set: ParameterSet) -> Neighbours:
    return Neighbours(parameter_set)


def _counts(formula: str) -> Counter[str]:
    return Counter({symbol: int(count or 1) for symbol, count in _ELEMENT.findall(formula)})


def _place(counts: Counter[str], smiles: str) -> Floats:
    """By square roots, since the first atom of an element matters more than the tenth."""
    monovalent = sum(counts[symbol] for symbol in ("H", "F", "Cl", "Br", "I"))
    rings_and_bonds = 1 + counts["C"] + counts["Si"] + (counts["N"] + counts["P"] - monovalent) / 2
    amounts = [counts["C"], max(rings_and_bonds, 0), *(counts[symbol] for symbol in _COLUMNS)]
    return np.sqrt([*amounts, _SALT_DISTANCE**2 * ("." in smiles)])


class _Fingerprint(NamedTuple):
    """Counts of Morgan environments: all to radius 2, and those of heteroatoms to radius 1."""

    whole: DataStructs.ULongSparseIntVect
    functional: DataStructs.ULongSparseIntVect | None


def _similarity(one: _Fingerprint, other: _Fingerprint) -> float:
    """The mean of two Tanimoto indices: by the first alone, a long amine is most like an alkane."""
    if one.functional is None or other.functional is None:
        functional = float(one.functional is other.functional)
    else:
        functional = DataStructs.TanimotoSimilarity(one.functional, other.functional)
    return float(DataStructs.TanimotoSimilarity(one.whole, other.whole) + functional) / 2


@lru_cache(maxsize=8192)
def _fingerprint(smiles: str) -> _Fingerprint | None:
    """None for a stored SMILES that this RDKit cannot read."""
    with rdBase.BlockLogs():
        if (mol := Chem.MolFromSmiles(parent_of(smiles) or smiles)) is None:
            return None
    whole, near = (rdFingerprintGenerator.GetMorganGenerator(radius) for radius in (2, 1))
    heteroatoms = [atom for (atom,) in mol.GetSubstructMatches(_HETEROATOM)]
    return _Fingerprint(
        whole.GetSparseCountFingerprint(mol),
        near.GetSparseCountFingerprint(mol, fromAtoms=heteroatoms) if heteroatoms else None,
    )
