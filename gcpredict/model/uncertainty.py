"""How the half-width of the 95 % interval grows away from the best-known states.

Half-widths here are relative to the density, and independent parts add in quadrature.
"""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, where
from gcpredict.model.mlir import Response
from gcpredict.units import STANDARD_TEMPERATURE_K

# Novelty is the relative deviation of a molecule's size that its terms' variances imply.
NOVELTY_FLOOR = 1e-3

# How wrong the predicted expansion and compression can be, at 95 %.
_EXPANSION_ERROR = 0.08
_COMPRESSION_ERROR = 0.25
# The looseness of a liquid at its boiling point; beyond it, errors grow towards the critical point.
_USUAL_LOOSENESS = 0.3
_LOOSENESS_ERROR = 0.1
_ANCHORED_SHARE = 0.15  # of those errors, within a compound's own data


class Doubts(NamedTuple):
    """What bears on the interval of each state, beside how the liquid responds there."""

    base: Floats  # the half-width at room conditions, or within an anchor's data
    is_anchored: Bools
    temperature_K: Floats
    pressure_MPa: Floats
    kelvins_outside_data: Floats  # an anchor's own, or else those behind the groups
    megapascals_outside_data: Floats
    critical_K: Floats
    critical_is_measured: Bools


def half_width(doubts: Doubts, response: Response) -> Floats:
    """For a set whose equation knows nothing of the critical point."""
    share = np.where(doubts.is_anchored, _ANCHORED_SHARE, 1)
    from_room = np.abs(doubts.temperature_K - STANDARD_TEMPERATURE_K)
    kelvins = share * _curving(from_room) + _curving(doubts.kelvins_outside_data)
    megapascals = share * doubts.pressure_MPa + doubts.megapascals_outside_data
    # The floor keeps the interval growing where the expansivity is near zero, as water's is.
    expansion = np.maximum(np.abs(response.expansion_per_K), 6e-4)
    looseness = np.maximum(response.looseness - _USUAL_LOOSENESS, 0)
    return _in_quadrature(
        doubts.base,
        _EXPANSION_ERROR * expansion * kelvins,
        _COMPRESSION_ERROR * response.compressibility_per_MPa * megapascals,
        _LOOSENESS_ERROR * looseness * np.sqrt(share),
    )


def full_range_half_width(doubts: Doubts, response: Response) -> Floats:
    """Its constants hold over 90 % of left-out errors in each band of temperature and pressure."""
    temperature_K, outside_K = doubts.temperature_K, doubts.kelvins_outside_data
    share = where(doubts.is_anchored, _ANCHORED_SHARE, 1)
    # A volatile liquid's size is that at 0.7 Tc.
    start_K = np.fmin(STANDARD_TEMPERATURE_K, 0.7 * doubts.critical_K)
    kelvins = share * np.abs(temperature_K - start_K) + _curving(outside_K)
    megapascals = share * doubts.pressure_MPa + doubts.megapascals_outside_data
    # How far the density moves with Tc, beyond what the size has already taken up.
    by_critical = np.maximum(response.expansion_per_K * temperature_K - 0.45, 0)
    critical_error = where(doubts.critical_is_measured, 0.012, 0.05)
    critical_error = critical_error * where(doubts.is_anchored, np.minimum(outside_K / 50, 1), 1)
    # Groups know little of small, volatile molecules, and their Tc matters even in the cold.
    volatility = where(doubts.is_anchored, 0.0, np.fmax(520 / doubts.critical_K - 1, 0))
    of_volatility = where(doubts.critical_is_measured, 0.08, 0.14) * volatility
    nearness = np.fmax((temperature_K / doubts.critical_K - 0.75) / 0.23, 0)
    # In the last kelvins the real liquid thins far faster than the equation's, unless compressed.
    softness = np.minimum(response.compressibility_per_MPa / 0.02, 1)
    last_stretch = np.fmax((nearness - 0.98) / 0.1, 0) * softness * softness
    return _in_quadrature(
        doubts.base,
        9e-5 * kelvins,
        0.2 * response.compressibility_per_MPa * megapascals,
        of_volatility,
        critical_error * by_critical,
        0.035 * np.power(nearness, 5) + 0.004 * nearness,  # the equation's own error
        0.4 * last_stretch,
    )


def _in_quadrature(*parts: Floats) -> Floats:
    width: Floats = np.sqrt(sum([part * part for part in parts]))
    return np.minimum(width, 1.0)


def _curving(kelvins: Floats) -> Floats:
    """Far away, an error in the curvature adds to that in the slope."""
    return kelvins * (1 + kelvins / 200)
