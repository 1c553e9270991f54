"""Learns how wide each interval must be, from the errors of compounds left out in turn."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gcpredict.arrays import Floats
from gcpredict.fitting import priors
from gcpredict.fitting.regression import Matrix, prior_variances
from gcpredict.model.uncertainty import NOVELTY_FLOOR

# A term is as well known as if each compound that has it measured it with this relative error.
_EVIDENCE = 0.01
_ERROR_FLOOR = 1.5e-3  # keeps chance agreements from dominating the logarithms
_SCATTER = 0.7  # of the logarithm of an error about its expectation
_COVERAGE = 0.95
# With fewer compounds than this, their errors cannot vouch for a narrow interval.
_MIN_COMPOUNDS = 100
_UNVOUCHED_HALF_WIDTH = 0.1


class Spread(NamedTuple):
    """ln(half-width) = intercept + exponent × ln(novelty + floor) + Σ count × log_spread."""

    intercept: float
    novelty_exponent: float
    log_spread: Floats  # by term
    half_width: Floats  # by compound, had it been left out


def evidence(counts: Matrix, size: Floats) -> Matrix:
    """The precision that each compound adds to each of its terms."""
    return sparse.csr_array((counts / (size[:, None] * _EVIDENCE)) ** 2)


def narrowed(variances: Floats, counts: Matrix, size: Floats) -> Floats:
    """Each term's variance after these compounds, if all other terms were known."""
    return np.asarray(variances / (1 + variances * evidence(counts, size).sum(axis=0)))


def fit_spread(
    names: list[str], counts: Matrix, variances: Floats, size: Floats, errors: Floats
) -> Spread:
    """`variances` are the terms' priors, and `errors` the compounds' leave-one-out errors."""
    own = evidence(counts, size).tocoo()
    prior = variances[own.col]
    without_own = prior / (1 + prior * (own.sum(axis=0)[own.col] - own.data))
    novelty = np.sqrt(np.bincount(own.row, own.data * without_own, len(size))) * _EVIDENCE

    spread_variances = prior_variances(names, priors.SPREAD)
    used = np.flatnonzero(spread_variances)
    log_novelty = np.log(novelty + NOVELTY_FLOOR)
    design = np.column_stack([np.ones(len(size)), log_novelty, counts[:, used].toarray()])
    precision = np.concatenate([[1e-4, 1 / 0.3**2], 1 / spread_variances[used]])
    mean = np.concatenate([[0.0, 0.5], np.zeros(len(used))])
    normal = design.T @ design / _SCATTER**2 + np.diag(precision)
    target = np.log(np.abs(errors) + _ERROR_FLOOR) - design @ mean
    weights = mean + np.linalg.solve(normal, design.T @ target / _SCATTER**2)

    shape = np.exp(design @ weights)
    scale = np.quantile(np.abs(errors) / shape, _COVERAGE) if errors.any() else 1.0
    if len(size) < _MIN_COMPOUNDS:
        scale = max(scale, _UNVOUCHED_HALF_WIDTH / np.median(shape))
    log_spread = np.zeros(len(names))
    log_spread[used] = weights[2:]
    return Spread(float(weights[0] + np.log(scale)), float(weights[1]), log_spread, scale * shape)
