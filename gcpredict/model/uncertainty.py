"""How the half-width of the 95 % interval grows away from the best-known states.

Half-widths here are relative to the density, and independent parts add in quadrature.
"""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import (
    Number,
    Truth,
    magnitude,
    maximum,
    minimum,
    root_sum_square,
    unless_nan,
    where,
)
from gcpredict.model.mlir import Response
from gcpredict.units import STANDARD_TEMPERATURE_K

# Novelty is the relative deviation of a molecule's size that its terms' variances imply.
NOVELTY_FLOOR = 1e-3

# How wrong the predicted expansion and compression can be, at 95 %. All are chosen.
_EXPANSION_ERROR = 0.08
_COMPRESSION_ERROR = 0.25
# The sensitivity of a liquid at its boiling point. Beyond it, errors grow quickly.
_USUAL_SENSITIVITY = 0.3
_SENSITIVITY_ERROR = 0.1
_ANCHORED_SHARE = 0.15  # of those errors, within a compound's own data


class Circumstances(NamedTuple):
    """What bears on the interval of each state, beside how the liquid responds there."""

    base: Number  # the half-width at room conditions, or within an anchor's data
    is_anchored: Truth
    temperature_K: Number
    pressure_MPa: Number
    kelvins_outside_data: Number  # an anchor's own, or else those behind the groups
    megapascals_outside_data: Number
    critical_K: Number
    critical_is_measured: Truth


def half_width(given: Circumstances, response: Response) -> Number:
    """For a set whose equation knows nothing of the critical point."""
    share = where(given.is_anchored, _ANCHORED_SHARE, 1)
    from_room = magnitude(given.temperature_K - STANDARD_TEMPERATURE_K)
    kelvins = share * _curving(from_room) + _curving(given.kelvins_outside_data)
    megapascals = share * given.pressure_MPa + given.megapascals_outside_data
    # The floor keeps the interval growing where the expansivity is near zero, as water's is.
    expansion = maximum(magnitude(response.expansion_per_K), 6e-4)
    sensitivity = maximum(response.sensitivity - _USUAL_SENSITIVITY, 0)
    return _in_quadrature(
        given.base,
        _EXPANSION_ERROR * expansion * kelvins,
        _COMPRESSION_ERROR * response.compressibility_per_MPa * megapascals,
        _SENSITIVITY_ERROR * sensitivity * np.sqrt(share),
    )


def full_range_half_width(given: Circumstances, response: Response) -> Number:
    """Its constants were chosen to hold over 90 % of left-out errors in each band of T and P."""
    temperature_K, outside_K = given.temperature_K, given.kelvins_outside_data
    share = where(given.is_anchored, _ANCHORED_SHARE, 1)
    critical_K = unless_nan(given.critical_K, np.inf)  # a salt has none
    # A volatile liquid's size is that at 0.7 Tc.
    start_K = minimum(STANDARD_TEMPERATURE_K, 0.7 * critical_K)
    kelvins = share * magnitude(temperature_K - start_K) + _curving(outside_K)
    megapascals = share * given.pressure_MPa + given.megapascals_outside_data
    # How far the density moves with Tc, beyond what the size has already taken up.
    by_critical = maximum(response.expansion_per_K * temperature_K - 0.45, 0)
    critical_error = where(given.critical_is_measured, 0.012, 0.05)
    critical_error = critical_error * where(given.is_anchored, minimum(outside_K / 50, 1), 1)
    # Groups know little of small, volatile molecules, and their Tc matters even in the cold.
    volatility = where(given.is_anchored, 0.0, maximum(520 / critical_K - 1, 0))
    of_volatility = where(given.critical_is_measured, 0.08, 0.14) * volatility
    nearness = maximum((temperature_K / critical_K - 0.75) / 0.23, 0)
    squared = nearness * nearness
    # In the last kelvins the real liquid thins far faster than the equation's, unless compressed.
    softness = minimum(response.compressibility_per_MPa / 0.02, 1)
    last_stretch = maximum((nearness - 0.98) / 0.1, 0) * softness * softness
    return _in_quadrature(
        given.base,
        9e-5 * kelvins,
        0.2 * response.compressibility_per_MPa * megapascals,
        of_volatility,
        critical_error * by_critical,
        nearness * (0.035 * squared * squared + 0.004),  # the equation's own error
        0.4 * last_stretch,
    )


def _in_quadrature(*parts: Number) -> Number:
    return minimum(root_sum_square(*parts), 1.0)


def _curving(kelvins: Number) -> Number:
    """Far away, an error in the curvature adds to that in the slope."""
    return kelvins * (1 + kelvins / 200)
