"""Mixtures that may split into two liquids: a rule of thumb, and no phase calculation."""

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints, run_starts
from gcpredict.errors import quoted
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.prediction.checks import Check
from gcpredict.prediction.compounds import Columns

# How many times its own bulk a group of each character can dissolve in water, as read off the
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
_ONE_PHASE_VALUE = "the value is for a single phase."

TRACE = 1e-3  # of the bulk; less may well dissolve
# Scores: a pair is flagged above zero. That is nearer to one phase, since a miss costs more.
ONE_PHASE, TWO_PHASES = -0.6, 1.4
_REPELLED = 0.6


def _weights(table: dict[str, float]) -> Floats:
    return np.array([table.get(name, 0) for name in CHARACTERS], float)


def polarity(shares: Floats) -> Floats:
    found: Floats = (shares * _weights(_POLARITY)).sum(axis=1)
    return found


def repulsions(columns: Columns) -> Bools:
    """By compound, rule and side: a compound on one side of a rule splits from one on the other.

    The rules are water with a mostly hydrophobic liquid, an oil with a very polar or
    perfluorinated one, and an aromatic oil with a still more polar one.
    """
    shares, is_salt = columns.shares, columns.traits.is_salt > 0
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


def by_rule_of_thumb(mixture: Ints, bulk_fractions: Floats, columns: Columns) -> Check:
    """For a set that was fitted to no pairs that split."""
    amounts = repulsions(columns) * bulk_fractions[:, None, None]
    holds = np.add.reduceat(amounts, run_starts(mixture)) > TRACE
    return Check(
        "may_not_mix",
        (holds[:, :, 0] & holds[:, :, 1]).sum(axis=1) > 0,
        lambda _: f"These liquids may not mix; {_ONE_PHASE_VALUE}",
    )


def sentence(first: str, second: str, coldest_K: float, warmest_K: float) -> str:
    """The temperatures are those at which the pair was seen to split, or NaN."""
    two = f"{quoted(first)} and {quoted(second)}"
    if np.isnan(coldest_K):
        return f"{two} may not mix; {_ONE_PHASE_VALUE}"
    span = " to ".join(dict.fromkeys([f"{coldest_K:.0f}", f"{warmest_K:.0f}"]))
    return f"{two} may not mix: they were seen to split at {span} K, and {_ONE_PHASE_VALUE}"
