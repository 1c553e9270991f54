"""Fits the terms' coefficients to all compounds at once.

Each compound's sums are those of its terms plus a heavy-tailed departure of its own. What its
data say of them is linearised once, where they fit that compound alone.
"""

import zlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from gcpredict.arrays import Floats
from gcpredict.fitting.folds import isomer_group
from gcpredict.fitting.pure.equations import TERM_SUMS
from gcpredict.fitting.pure.observations import linearise
from gcpredict.fitting.pure.training import Training
from gcpredict.fitting.regression import Matrix, most_probable, tail_inflation

ROUNDS = 5
_FOLDS = 10
_TYPICAL_SIZE = 5.0


class Prior(NamedTuple):
    """For each term: its expected coefficients, and the variances of its size and its shape."""

    mean: Floats
    size_variance: Floats
    shape_variance: Floats


class TermFit(NamedTuple):
    coefficients: Floats  # by term
    level_weight: Floats  # by compound: its weight in the fit of the terms' sizes
    level_error: Floats  # by compound: ln(measured / from its terms)
    level_information: Floats  # by compound: the precision of its own data's level


def fit_terms(training: Training, prior: Prior, advance: Callable[[], None]) -> TermFit:
    equation, size = training.equation, training.alone[:, 0]
    counts = _per_size(training)
    information, score, *_ = linearise(training.points, training.alone)
    departure = equation.in_directions(
        training.alone - equation.padded(training.counts @ prior.mean), size
    )
    score = score + np.einsum("cij,cj->ci", information, departure)
    level_information = information[:, 0, 0].copy()
    level_noise = 1 / level_information
    information[~training.is_in_groups], score[~training.is_in_groups] = 0, 0

    shapes = np.outer(np.sqrt(prior.shape_variance), equation.shape_scales)
    deviations = np.column_stack([np.sqrt(prior.size_variance), shapes])
    usual = np.tile(equation.own, (len(size), 1))
    usual[:, 0] *= _TYPICAL_SIZE / size  # a large molecule departs by no more cm³/mol than a small
    own, change = usual**2, np.zeros(deviations.shape)
    for _ in range(ROUNDS):
        # The likelihood of the terms, with each compound's own departure integrated out.
        damping = np.linalg.inv(np.eye(len(equation.own)) + information * own[:, None, :])
        marginal, marginal_score = damping @ information, np.einsum("cij,cj->ci", damping, score)
        of_terms = marginal[:, :TERM_SUMS, :TERM_SUMS], marginal_score[:, :TERM_SUMS]
        change = most_probable(counts, deviations, *of_terms, change)

        residual_score = marginal_score - np.einsum(
            "cij,cj->ci", marginal, equation.padded(counts @ change)
        )
        weights = np.einsum("cii->ci", marginal)
        unknown = equation.padded(_unknown_without(counts, deviations**2, weights[:, :TERM_SUMS]))
        own = _own_variances(
            usual, own, residual_score, weights / (1 + weights * unknown), level_noise
        )
        advance()
    coefficients = prior.mean + change @ equation.directions[:TERM_SUMS, :TERM_SUMS].T
    level_error = -residual_score[:, 0] / np.maximum(weights[:, 0], 1e-9)
    return TermFit(coefficients, weights[:, 0], level_error, level_information)


def left_out_errors(training: Training, fit: TermFit, size_variance: Floats) -> Floats:
    """ln(measured / predicted), each from sizes refitted without a tenth of the compounds."""
    counts, sizes = _per_size(training), fit.coefficients[:, :1]
    levels = (counts @ sizes)[:, 0] - fit.level_error
    # Not by `fold_of`, so that these are independent of a cross-validation around this fit.
    groups = (isomer_group(molecule.smiles) for molecule in training.molecules)
    folds = np.array([zlib.crc32(group.encode()) % _FOLDS for group in groups])
    errors = np.empty(len(levels))
    for fold in np.unique(folds):
        weights = fit.level_weight * (folds != fold)
        data = weights[:, None, None], (weights * levels)[:, None]
        refitted = most_probable(counts, np.sqrt(size_variance)[:, None], *data, sizes)
        errors[folds == fold] = ((counts @ refitted)[:, 0] - levels)[folds == fold]
    return np.log(np.maximum(1 + errors, 0.01))


def _per_size(training: Training) -> Matrix:
    return sparse.csr_array(training.counts / training.alone[:, :1])


def _unknown_without(counts: Matrix, variances: Floats, weights: Floats) -> Floats:
    """The variance of each compound's sums were it left out, taking its terms one by one."""
    squares = counts.power(2).tocoo()
    unknown = np.empty(weights.shape)
    for d in range(weights.shape[1]):
        own = squares.data * weights[squares.row, d]
        others = np.bincount(squares.col, own, len(variances))[squares.col] - own
        prior = variances[squares.col, d]
        remaining = squares.data * prior / (1 + prior * np.maximum(others, 0))
        unknown[:, d] = np.bincount(squares.row, remaining, len(weights))
    return unknown


def _own_variances(
    usual_own: Floats, own: Floats, residual_score: Floats, sensitivity: Floats, level_noise: Floats
) -> Floats:
    """Widen the departures that turn out large, which keeps odd compounds from bending terms."""
    # A wrong level may be the source's fault as well as the compound's, so both count.
    noise = np.zeros_like(own)
    noise[:, 0] = level_noise
    usual, current = usual_own**2 + noise, own + noise
    expected = np.maximum(current * (1 + current * (residual_score**2 - sensitivity)), 0)
    widened: Floats = np.maximum(usual * tail_inflation(expected / usual) - noise, usual_own**2 / 2)
    return widened
