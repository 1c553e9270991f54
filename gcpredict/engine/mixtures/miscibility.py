"""Mixtures that may split into two liquids: a rule of thumb, and no phase calculation."""

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.sentences import Sentence

# How many times its own volume a group of each character can dissolve in water, as read off the
# last fully miscible member of its series.
_WATER_AFFINITY = {
    "water": 8, "hydroxyl": 5.9, "acid": 7.2, "NH2": 6.4, "NH": 8, "N": 12, "imine": 10,
    "ether": 11, "amide": 8, "carbonyl": 9, "sulfonyl": 9, "nitrile": 2.1, "ionic": 8,
}  # fmt: skip
# How strongly it holds a liquid together against an oil.
_POLARITY = {
    "water": 1, "hydroxyl": 1, "amide": 1, "nitrile": 0.7, "nitro": 1, "sulfonyl": 1,
    "oxo": 0.5, "NH2": 0.6, "acid": 0.5,
}  # fmt: skip
# Methanol splits from alkanes and ethanol does not; glycol splits from aromatics too.
_AGAINST_OIL, _AGAINST_AROMATICS = 0.3, 0.4
_OILY = ("alkyl", "unsaturated", "silicon")
ONE_PHASE_VALUE = "The value is for a single phase: check that yours is one."

DISSOLVES = 1e-3  # of the McGowan volume; less may well dissolve
# Scores: a pair is flagged above zero. That is nearer to one phase, since a miss costs more.
ONE_PHASE, TWO_PHASES = -0.6, 1.4
_REPELLED = 0.6


def _weights(table: dict[str, float]) -> Floats:
    return np.array([table.get(name, 0) for name in CHARACTERS], float)


def polarity(shares: Floats) -> Floats:
    found: Floats = (shares * _weights(_POLARITY)).sum(axis=1)
    return found


def repulsions(shares: Floats, is_salt: Bools) -> Bools:
    """By compound, rule and side: a compound on one side of a rule splits from one on the other.

    The rules are water with a mostly hydrophobic liquid, an oil with a very polar or
    perfluorinated one, and an aromatic oil with a still more polar one.
    """
    fluoro, polar = shares[:, CHARACTERS.index("fluoro")], polarity(shares)
    affinity = (shares * _weights(_WATER_AFFINITY)).sum(axis=1)
    is_oil = (shares * _weights(dict.fromkeys(_OILY, 1))).sum(axis=1) > 0.95
    is_aromatic_oil = (shares[:, CHARACTERS.index("aromatic")] > 0.3) & (polar == 0) & ~is_salt
    rules = [
        (shares[:, CHARACTERS.index("water")] > 0, np.where(is_salt, fluoro > 0.12, affinity < 1)),
        (is_oil, is_salt | (polar > _AGAINST_OIL) | (fluoro > 0.9)),
        (is_aromatic_oil, is_salt | (polar > _AGAINST_AROMATICS)),
    ]
    return np.array(rules).transpose(2, 0, 1)


def prior_splitting(first: Bools, second: Bools) -> Floats:
    """From two compounds' `repulsions`: the score that measured pairs then correct."""
    is_repelled = (first & second[:, :, ::-1]).any(axis=(1, 2))
    return np.where(is_repelled, _REPELLED, ONE_PHASE)


def sentence(first: str, second: str, coldest_K: float, warmest_K: float) -> Sentence:
    """The temperatures are those at which the pair was seen to split, or NaN."""
    seen = ": they were seen to split at {coldest:temperature .0f}"
    if np.isnan(coldest_K):
        seen = ""
    elif round(coldest_K) != round(warmest_K):
        seen += " to {warmest:temperature .0f}"
    template = "{first:typed} and {second:typed} may not mix" + f"{seen}. {ONE_PHASE_VALUE}"
    return Sentence(template, first=first, second=second, coldest=coldest_K, warmest=warmest_K)
