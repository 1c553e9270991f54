"""A rule of thumb for mixtures that may split into two liquids. It is no phase calculation."""

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints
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
_TRACE = 1e-3


def _weights(table: dict[str, float]) -> Floats:
    return np.array([table.get(name, 0) for name in CHARACTERS], float)


def check(mixture: Ints, bulk_fractions: Floats, columns: Columns) -> Check:
    """Water with a mostly hydrophobic liquid, or an oil with a very polar or perfluorinated one."""
    shares, is_salt = columns.shares, columns.traits.is_salt > 0
    fluoro = shares[:, CHARACTERS.index("fluoro")]

    def holds(kind: Bools) -> Bools:
        return np.bincount(mixture, kind * bulk_fractions) > _TRACE

    affinity = (shares * _weights(_WATER_AFFINITY)).sum(axis=1)
    polarity = (shares * _weights(_POLARITY)).sum(axis=1)
    is_oil = (shares * _weights(dict.fromkeys(_OILY, 1))).sum(axis=1) > 0.95
    is_water = shares[:, CHARACTERS.index("water")] > 0
    repels_water = np.where(is_salt, fluoro > 0.12, affinity < 1)
    repels_oil = is_salt | (polarity > _AGAINST_OIL) | (fluoro > 0.9)
    is_aromatic_oil = (shares[:, CHARACTERS.index("aromatic")] > 0.3) & (polarity == 0) & ~is_salt
    return Check(
        "may_not_mix",
        (holds(is_water) & holds(repels_water))
        | (holds(is_oil) & holds(repels_oil))
        | (holds(is_aromatic_oil) & holds(is_salt | (polarity > _AGAINST_AROMATICS))),
        lambda _: "These liquids may not mix; the value is for a single phase.",
    )
