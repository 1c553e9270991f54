"""What a fit must know of each equation that a set's sums can belong to."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.model import full_range, sized
from gcpredict.model.mlir import Liquid
from gcpredict.sets.parameter_set import Anchor, ParameterSet

TERM_SUMS = len(sized.COEFFICIENTS)  # the sums that terms add to; any further are an anchor's own


class Equation(NamedTuple):
    """The deviations are by direction, and relative to a compound's size."""

    liquid: Callable[[Floats, Floats, Floats], Liquid]  # of sums, fixed sums and temperatures
    directions: Floats  # columns: changes of the sums that each alter one thing about a liquid
    any_liquid: Floats  # how far a liquid can be from the reference
    water: Floats  # the same for water and its isotopologues
    own: Floats  # how far a compound departs from the sum of its terms
    shape_scales: Floats  # times `priors.SHAPE`, for each of the terms' directions after the size

    def in_directions(self, change: Floats, size: Floats) -> Floats:
        return np.asarray(change @ np.linalg.inv(self.directions).T / size[:, None])

    def sums_of(self, anchor: Anchor) -> tuple[float, ...]:
        return (*anchor.sums, *anchor.own_sums)[: len(self.directions)]

    def padded(self, term_sums: Floats) -> Floats:
        return np.pad(term_sums, [(0, 0), (0, len(self.directions) - TERM_SUMS)])


def _sized_directions() -> Floats:
    """The size; the stiffness and its two temperature terms, at equal density; the scale of r,
    at equal density; and the three temperature terms of the density."""
    by_s, by_r = 0.17, 1.34  # d ln ρ / d ln s and d ln ρ / d ln r, near enough
    directions = np.eye(TERM_SUMS)
    for power in range(3):
        directions[4 + power, 1 + power] = -by_s / by_r
    directions[[0, 1, 4], 4] = 1.0, -2.0, 1.0
    return directions


def _full_range_liquid(sums: Floats, fixed: Floats, temperature_K: Floats) -> Liquid:
    return full_range.isotherm((*sums.T, *fixed.T), temperature_K)


_NIL = 1e-9
_ANY_SIZED = np.array([0.3, 0.15, 0.15, 0.15, 0.01, 0.1, 0.1, 0.06])

# The scale of r is held nearly fixed: pure liquids hardly show it, but a difference in it gives
# mixtures a false excess.
SIZED = Equation(
    lambda sums, _, temperature_K: sized.liquid(tuple(sums.T), temperature_K),
    _sized_directions(),
    any_liquid=_ANY_SIZED,
    water=_ANY_SIZED,
    own=np.array([0.003, 0.012, 0.015, 0.02, 0.001, 0.003, 0.004, 0.004]),
    shape_scales=np.array([0.1, 0.04, 0.04, 0.002, 0.013, 0.011, 0.007]),
)
FULL_RANGE = Equation(
    _full_range_liquid,
    np.eye(full_range.Sums._fields.index("critical_K")),
    any_liquid=np.array([0.3, 0.12, 0.2, 0.25, _NIL, 0.08, 0.12, 0.12, 0.5, _NIL, _NIL, _NIL]),
    water=np.array([0.3, 0.3, 0.6, 0.6, _NIL, 0.3, 0.4, 0.3, 4.0, 0.6, 0.1, 0.1]),
    own=np.array([0.003, 0.02, 0.06, 0.12, _NIL, 0.018, 0.05, 0.033, 0.3, _NIL, _NIL, _NIL]),
    shape_scales=np.array([0.065, 0.06, 0.015, 0.0, 0.07, 0.03, 0.023]),
)


def equation_of(parameter_set: ParameterSet) -> Equation:
    return FULL_RANGE if parameter_set.is_full_range else SIZED
