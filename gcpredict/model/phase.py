"""Where a compound is liquid: phase limits from sums of terms, and the vapour pressure."""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Number, maximum
from gcpredict.model.counts import TermCounts
from gcpredict.units import ATMOSPHERE_MPA

# The boiling points of the n-alkanes follow this curve of their carbon number (Kreglewski and
# Zwolinski), so a compound's boiling sum is the length of the alkane that boils alike.
_BOILING_LIMIT_K = 1078.0
_BOILING_RATE = 0.0419

# The melting, boiling and critical temperatures of water, which no table of organics lists.
WATER = (273.15, 373.12, 647.1)
HEAVY_WATER = (276.97, 374.55, 643.85)

# A rough boiling sum, for each 100 cm³/mol of McGowan volume with this character. It is too simple
# to go far astray. scripts/fit_rough_boiling.py derives it.
ROUGH_BOILING_START = 3
ROUGH_BOILING_SUMS = {
    "N": 67, "NH": 108, "NH2": 82, "acid": 159, "alkyl": 28, "amide": 137, "aromatic": 49,
    "azolium": 226, "bromo": 52, "carbonyl": 38, "chloro": 42, "ester": 27, "ether": 74,
    "fluoro": 18, "hydroxyl": 127, "imine": 84, "ionic": 40, "nitrile": 89, "nitro": 37,
    "other": 31, "oxo": 97, "silicon": 5, "sulfonyl": 100, "sulfur": 62, "unsaturated": 32,
    "water": 50,
}  # fmt: skip

SMALL_CRITICAL_SUM = 1.7  # of a small molecule without carbon, to which no terms apply

VOLATILITY_TERMS = ("volatility 1", "volatility 2", "volatility 3")


class PhaseLimits(NamedTuple):
    melting_K: Floats
    boiling_K: Floats
    critical_K: Floats


def boiling_point(boiling_sum: Floats) -> Floats:
    chain = np.maximum(boiling_sum, 2.0) ** (2 / 3)
    return -_BOILING_LIMIT_K * np.expm1(-_BOILING_RATE * chain)


def boiling_sum(boiling_K: Floats) -> Floats:
    """The inverse of `boiling_point`."""
    return (-np.log1p(-boiling_K / _BOILING_LIMIT_K) / _BOILING_RATE) ** 1.5


def critical_temperature(critical_sum: Floats, boiling_K: Floats) -> Floats:
    """The sum is Tb / (Tc - Tb), which grows steadily along a series, as in Ambrose's method."""
    return boiling_K * (1 + 1 / np.maximum(critical_sum, 1.2))


def melting_divisor(mcgowan_volume: Floats) -> Floats:
    """Stands in for the entropy of melting, so that a series levels off."""
    return 1.0 + mcgowan_volume


def melting_point(melting_sum: Floats, mcgowan_volume: Floats) -> Floats:
    return np.clip(melting_sum / melting_divisor(mcgowan_volume), 70.0, 650.0)


def volatility_counts(boiling_K: Floats, mcgowan_volume: Floats) -> Floats:
    """How much of each of VOLATILITY_TERMS a molecule has; a salt (NaN) has none.

    At one temperature, a liquid that boils lower is more expanded and more compressible.
    That depends on the whole molecule, so no sum of local terms can express it.
    """
    volatility = np.nan_to_num(400.0 / np.hypot(boiling_K, 100.0))
    return mcgowan_volume[:, None] * volatility[:, None] ** np.arange(1, len(VOLATILITY_TERMS) + 1)


def with_volatility(terms: TermCounts, boiling_K: Floats, mcgowan_volume: Floats) -> TermCounts:
    counts = volatility_counts(boiling_K, mcgowan_volume)
    molecule, power = counts.nonzero()
    return TermCounts(
        [*terms.names, *VOLATILITY_TERMS],
        np.concatenate([terms.molecule, molecule]),
        np.concatenate([terms.term, len(terms.names) + power]),
        np.concatenate([terms.count, counts[molecule, power]]),
        terms.molecules,
    )


def vapour_pressure(temperature_K: Number, boiling_K: Number, association: Number) -> Number:
    """In MPa: an Antoine curve through the normal boiling point, with Fishtine's entropy.

    `association` runs from 0 to 1 (water and small alcohols), and steepens the curve.
    """
    entropy = (1 + 0.28 * association) * (4.4 + np.log(boiling_K)) / 0.97
    pole = 0.19 * boiling_K - 18
    above_pole = maximum(temperature_K - pole, 1.0)
    exponent = entropy * (boiling_K - pole) / boiling_K * (1 - (boiling_K - pole) / above_pole)
    pressure_MPa: Number = ATMOSPHERE_MPA * np.exp(exponent)
    return pressure_MPa
