"""Calibrates the interval of a density on the errors of compounds left out in turn.

The interval is for the true density. So each error is explained by the measurements' own noise
as well as the groups', and the scale is set on compounds that two sources confirm.
"""

from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from gcpredict.arrays import Bools, Floats
from gcpredict.fitting import priors
from gcpredict.fitting.pure import consensus
from gcpredict.fitting.pure.sources import SAMPLE_SCATTER
from gcpredict.fitting.regression import TAIL_DEGREES, Matrix, prior_variances
from gcpredict.model.uncertainty import NOVELTY_FLOOR

# A term is as well known as if each compound that has it measured it with this relative error.
_EVIDENCE = 0.006
T_95 = 3.18  # scales of Student's t, with three degrees of freedom, in a 95 % half-width
_COVERAGE = 0.95
# Few salts are confirmed, and those are the common ones. So theirs must also hold this share of
# all salts, allowing for the scatter between samples. The share is chosen.
_SALT_COVERAGE = 0.922
_IONS = "unit ion"  # the term that counts a salt's ions
# With fewer compounds than this, their errors cannot justify a narrow interval.
_MIN_COMPOUNDS = 100
_UNCALIBRATED_HALF_WIDTH = 0.1


class IntervalModel(NamedTuple):
    """ln(half-width) = intercept + exponent × ln(novelty + floor) + Σ count × log_spread."""

    intercept: float
    novelty_exponent: float
    log_spread: Floats  # by term
    half_width: Floats  # by compound, had it been left out


class Errors(NamedTuple):
    """By compound. Those that are not `is_used` have no prediction from groups."""

    left_out: Floats
    noise: Floats  # the scale of the measurements' part in that
    is_used: Bools
    is_confirmed: Bools


def evidence(counts: Matrix, size: Floats) -> Matrix:
    """The precision that each compound adds to each of its terms."""
    return sparse.csr_array((counts / (size[:, None] * _EVIDENCE)) ** 2)


def narrowed(variances: Floats, counts: Matrix, size: Floats) -> Floats:
    """Each term's variance after these compounds, if all other terms were known."""
    return np.asarray(variances / (1 + variances * evidence(counts, size).sum(axis=0)))


def fit_interval_model(
    names: list[str], counts: Matrix, variances: Floats, size: Floats, errors: Errors
) -> IntervalModel:
    """`variances` are the terms' priors."""
    own = evidence(counts, size).tocoo()
    prior, given = variances[own.col], own.data * errors.is_used[own.row]
    without_own = prior / (1 + prior * (np.bincount(own.col, given)[own.col] - given))
    novelty = np.sqrt(np.bincount(own.row, own.data * without_own, len(size))) * _EVIDENCE

    spread_variances = prior_variances(names, priors.SPREAD)
    used = np.flatnonzero(spread_variances)
    log_novelty = np.log(novelty + NOVELTY_FLOOR)
    centre = float(log_novelty.mean())
    fixed = sparse.csr_array(np.column_stack([np.ones(len(size)), log_novelty - centre]))
    design = sparse.csr_array(sparse.hstack([fixed, counts[:, used]]))
    mean = np.concatenate([[np.log(5e-3), 0.7], np.zeros(len(used))])
    deviations = np.concatenate([[1.0, 0.3], np.sqrt(spread_variances[used])])
    weights = _most_likely(design, mean, deviations, errors)

    shape, error = np.exp(design @ weights), np.abs(errors.left_out)
    ions = counts[:, [names.index(_IONS)]].toarray()[:, 0] if _IONS in names else 0 * size
    scale = T_95
    if (is_sure := errors.is_used & errors.is_confirmed & (ions == 0)).sum() >= _MIN_COMPOUNDS:
        scale = float(np.quantile((error / shape)[is_sure], _COVERAGE))
    if errors.is_used.sum() < _MIN_COMPOUNDS:
        scale = max(scale, _UNCALIBRATED_HALF_WIDTH / float(np.median(shape)))
    half_width, log_spread = scale * shape, np.zeros(len(names))
    log_spread[used] = weights[2:]
    if (is_salt := errors.is_used & (ions == 2)).sum() >= _MIN_COMPOUNDS:
        needed = np.sqrt(np.maximum(error**2 - SAMPLE_SCATTER**2, 0)) / half_width
        per_ion = np.log(max(float(np.quantile(needed[is_salt], _SALT_COVERAGE)), 1)) / 2
        log_spread[names.index(_IONS)] += per_ion
        half_width *= np.exp(per_ion * ions)
    intercept = weights[0] - weights[1] * centre + np.log(scale)
    half_width[~errors.is_used] = np.inf
    return IntervalModel(float(intercept), float(weights[1]), log_spread, half_width)


def _most_likely(design: Matrix, mean: Floats, deviations: Floats, errors: Errors) -> Floats:
    """The weights of ln(the groups' scale of error), under Gaussian priors."""
    design = design[np.flatnonzero(errors.is_used)]
    error, noise = errors.left_out[errors.is_used], errors.noise[errors.is_used]

    def cost(steps: Floats) -> tuple[float, Floats]:
        of_groups = np.exp(2 * np.clip(design @ (mean + deviations * steps), -20, 5))
        variance = of_groups + noise**2
        surprise = (TAIL_DEGREES + 1) * error**2 / (TAIL_DEGREES * variance + error**2)
        slope = deviations * (design.T @ ((1 - surprise) * of_groups / variance))
        log_likelihood = consensus.log_density(error, np.sqrt(variance)).sum()
        return steps @ steps / 2 - log_likelihood, steps + slope

    found = optimize.minimize(cost, np.zeros(len(mean)), jac=True, method="L-BFGS-B")
    return np.asarray(mean + deviations * found.x)
