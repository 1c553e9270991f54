"""Fits the terms' coefficients to all compounds at once.

Each compound's sums are those of its terms plus a heavy-tailed departure of its own. Every
round linearises the equation at the compounds' current sums and solves that model exactly.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints, run_starts
from gcpredict.fitting import priors
from gcpredict.fitting.observations import (
    COUNT,
    DIRECTIONS,
    TO_DIRECTIONS,
    Points,
    linearise,
    refine,
)
from gcpredict.fitting.regression import Matrix, inverse, kernel, tail_inflation

# How far each round moves towards its solution. Whole steps would oscillate.
_STEPS = (1.0, 0.7, 0.7, 0.7, 0.7)
ROUNDS = len(_STEPS)
_SETTLING = np.array([0.02, 0.003, 0.003, 0.003, 0.001, 0.01, 0.005, 0.002])
# A combination of coefficients is observed if the data pin it down to about this.
_WORTH_KNOWING = np.array([0.05, 0.04, 0.04, 0.04, 0.015, 0.02, 0.015, 0.01])


class Prior(NamedTuple):
    """For each term: its expected coefficients, and the variances of its size and its shape."""

    mean: Floats
    size_variance: Floats
    shape_variance: Floats


class TermFit(NamedTuple):
    coefficients: Floats  # by term
    sums: Floats  # by compound, with its own departure
    left_out_error: Floats  # by compound: ln(measured / predicted) had it been left out


class Observed(NamedTuple):
    """Independent observations of unit variance: value = loading @ directions / size."""

    compound: Ints
    loading: Floats
    value: Floats


def fit_terms(
    points: Points, counts: Matrix, prior: Prior, sums: Floats, advance: Callable[[], None]
) -> TermFit:
    """`counts` has a row for each compound, and `sums` is where each starts from."""
    expected = counts @ prior.mean
    kernels = kernel(counts, prior.size_variance), kernel(counts, prior.shape_variance)
    own = np.tile(priors.OWN**2, (len(sums), 1))
    for step in _STEPS:
        size = sums[:, :1]
        observed = _observed(points, sums, expected)
        precision = inverse(_covariance(observed, size, kernels, own))
        weights = precision @ observed.value
        pull = np.zeros_like(sums)
        np.add.at(pull, observed.compound, observed.loading * weights[:, None])

        change = counts.T @ (pull / size)
        change[:, 0] *= prior.size_variance
        change[:, 1:] *= prior.shape_variance[:, None] * priors.SHAPE_SCALES**2
        coefficients = prior.mean + change @ DIRECTIONS.T
        solution = counts @ coefficients + size * (own * pull) @ DIRECTIONS.T
        sums = _settled(points, sums + step * (solution - sums))

        sensitivity, level_noise, left_out_error = _left_out(observed, precision, weights, len(own))
        del precision
        own = _own_variances(own, pull, sensitivity, level_noise)
        advance()
    return TermFit(coefficients, sums, left_out_error)


def _settled(points: Points, sums: Floats) -> Floats:
    """The nearest sums that fit the data, lest the curvature make good points look stray."""
    return refine(points, sums, sums, _SETTLING, rounds=5, tolerance=30)


def _observed(points: Points, sums: Floats, expected: Floats) -> Observed:
    information, pull, *_ = linearise(points, sums)
    departure = (sums - expected) @ TO_DIRECTIONS.T / sums[:, :1]
    pull = pull + np.einsum("cij,cj->ci", information, departure)
    strength, axes = np.linalg.eigh(information * np.outer(_WORTH_KNOWING, _WORTH_KNOWING))
    compound, axis = ((strength > 1) | (np.arange(COUNT) == COUNT - 1)).nonzero()
    root, direction = np.sqrt(strength[compound, axis]), axes[compound, :, axis]
    return Observed(
        compound,
        root[:, None] * direction / _WORTH_KNOWING,
        (direction * _WORTH_KNOWING * pull[compound]).sum(axis=1) / root,
    )


def _covariance(
    observed: Observed, size: Floats, kernels: tuple[Floats, Floats], own: Floats
) -> Floats:
    compound, loading, _ = observed
    scaled = loading / size[compound]
    by_size, by_shape = scaled[:, :1], scaled[:, 1:] * priors.SHAPE_SCALES
    covariance = np.empty((len(compound), len(compound)))
    for start in range(0, len(compound), 256):  # in strips, which stay in the cache
        strip = slice(start, start + 256)
        size_part, shape_part = (each[compound[strip]][:, compound] for each in kernels)
        covariance[strip] = size_part * (by_size[strip] * by_size.T)
        covariance[strip] += shape_part * (by_shape[strip] @ by_shape.T)
    for index, rows in enumerate(_rows_by_compound(compound)):
        covariance[rows, rows] += (loading[rows] * own[index]) @ loading[rows].T
    covariance[np.diag_indices_from(covariance)] += 1
    return covariance


def _left_out(
    observed: Observed, precision: Floats, weights: Floats, compounds: int
) -> tuple[Floats, Floats, Floats]:
    """For each compound: what is known along each direction, its data's noise, and its error."""
    sensitivity = np.empty((compounds, COUNT))
    level_noise, error = np.empty(compounds), np.empty(compounds)
    for index, rows in enumerate(_rows_by_compound(observed.compound)):
        loading, block = observed.loading[rows], precision[rows, rows]
        sensitivity[index] = (loading * (block @ loading)).sum(axis=0)
        level = loading[:, 0]
        level_noise[index] = 1 / (level @ level)
        error[index] = -level @ np.linalg.solve(block, weights[rows]) * level_noise[index]
    return sensitivity, level_noise, error


def _own_variances(own: Floats, pull: Floats, sensitivity: Floats, level_noise: Floats) -> Floats:
    """Widen the departures that turn out large, which keeps odd compounds from bending terms."""
    # A wrong level may be the source's fault as well as the compound's, so both count.
    noise = np.zeros_like(own)
    noise[:, 0] = level_noise
    usual, current = priors.OWN**2 + noise, own + noise
    expected = np.maximum(current * (1 + current * (pull**2 - sensitivity)), 0)
    widened: Floats = np.maximum(
        usual * tail_inflation(expected / usual) - noise, priors.OWN**2 / 2
    )
    return widened


def _rows_by_compound(compound: Ints) -> list[slice]:
    edges = [*run_starts(compound).tolist(), len(compound)]
    return [slice(start, stop) for start, stop in pairwise(edges)]
