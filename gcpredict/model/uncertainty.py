"""How the half-width of the 95 % interval grows away from the best-known states.

Half-widths here are relative to the density, and independent parts add in quadrature.
"""

import numpy as np

from gcpredict.arrays import Bools, Floats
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


def half_width(
    base: Floats,
    is_anchored: Bools,
    temperature_K: Floats,
    pressure_MPa: Floats,
    kelvins_outside_data: Floats,
    megapascals_outside_data: Floats,
    response: Response,
) -> Floats:
    """`base` is the half-width at room conditions."""
    share = np.where(is_anchored, _ANCHORED_SHARE, 1)
    from_room = np.abs(temperature_K - STANDARD_TEMPERATURE_K)
    kelvins = share * _curving(from_room) + _curving(kelvins_outside_data)
    megapascals = share * pressure_MPa + megapascals_outside_data
    # The floor keeps the interval growing where the expansivity is near zero, as water's is.
    expansion = np.maximum(np.abs(response.expansion_per_K), 6e-4)
    looseness = np.maximum(response.looseness - _USUAL_LOOSENESS, 0)
    width: Floats = np.sqrt(
        base**2
        + (_EXPANSION_ERROR * expansion * kelvins) ** 2
        + (_COMPRESSION_ERROR * response.compressibility_per_MPa * megapascals) ** 2
        + (_LOOSENESS_ERROR * looseness * np.sqrt(share)) ** 2
    )
    return np.minimum(width, 1.0)


def _curving(kelvins: Floats) -> Floats:
    """Far away, an error in the curvature adds to that in the slope."""
    return kelvins * (1 + kelvins / 200)
