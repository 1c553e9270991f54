"""Calibrates a property's intervals from structure on the errors of compounds left out."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.engine.properties.curves import Subjects
from gcpredict.fitting.properties.compound_curves import Points
from gcpredict.fitting.regression import count_matrix, prior_variances, robust_regression
from gcpredict.model.counts import family_of
from gcpredict.model.properties import intervals, sums
from gcpredict.model.properties.law import Known, Law

COVERAGE = 0.95
MIN_COMPOUNDS = 30  # fewer cannot calibrate an interval
# Deviations of the effects on ln(half-width).
_OF_TERMS, _OF_TRAITS, _OF_RARITY = {"first": 0.3, "salt-first": 0.3, "element": 0.3}, 0.2, 0.5
_SCATTER = 0.7  # of the logarithm of an error about its expectation


class IntervalModel(NamedTuple):
    """ln(factor) is a sum over terms and traits, plus the exponent times ln(rarity)."""

    of_terms: Floats
    of_traits: Floats
    rarity_exponent: float
    factor: Floats  # of each compound, on the half-widths of its coefficients
    typical_error: float  # of the first coefficient, for a factor of one


def fit_interval_model(
    subjects: Subjects, compounds: Floats, rows: Ints, errors: Floats
) -> IntervalModel:
    """`errors` are of the first coefficients of `rows`; `compounds` counts those with each term."""
    description, terms = subjects.batch.description, subjects.terms
    counts = np.array([family_of(name) in sums.RARITY_FAMILIES for name in terms.names])
    once = terms._replace(count=np.ones_like(terms.count))
    rarity = once.total(sums.rarity_of(compounds - 1) * counts)  # without the compound itself
    blocks: list[Any] = [
        count_matrix(sums.presence(terms, subjects.units)),
        np.nan_to_num(sums.trait_counts(subjects.known, description.is_salt)),
        np.log(rarity + sums.RARITY_FLOOR)[:, None],
    ]
    design = sparse.csr_array(sparse.hstack([sparse.csr_array(block) for block in blocks]))
    variances = np.concatenate(
        [
            prior_variances(terms.names, _OF_TERMS),
            [1.0, *[_OF_TRAITS**2] * (len(sums.TRAITS) - 1), _OF_RARITY**2],
        ]
    )
    typical = float(np.median(np.abs(errors))) or 1.0
    # The floor keeps chance agreements from dominating the logarithms.
    sizes = np.log(np.abs(errors) / typical + 0.4)
    used, weights = np.flatnonzero(variances), np.zeros(len(variances))
    noise = np.full(len(rows), _SCATTER)
    found = robust_regression(design[rows][:, used], variances[used], sizes, noise, 1)
    weights[used] = found.coefficients
    of_terms, of_traits, exponent = np.split(weights, [len(terms.names), -1])
    return IntervalModel(of_terms, of_traits, float(exponent[0]), np.exp(design @ weights), typical)


def calibrated(
    law: Law,
    points: Points,
    known: Known,
    critical_is_measured: Bools,
    coefficients: Floats,
    half_widths: Floats,
) -> float:
    """The factor on each compound's `half_widths` that makes its intervals hold."""
    at = coefficients[points.compound].T, points.temperature_K, known.take(points.compound)
    errors = np.abs(points.log_value - law.log_value(*at))
    slopes, widths = law.slopes(*at), half_widths[points.compound].T
    is_measured = critical_is_measured[points.compound]
    fixed = intervals.from_structure(slopes, 0 * widths, is_measured) ** 2
    scaled = intervals.from_structure(slopes, widths, is_measured) ** 2 - fixed
    return covering(np.sqrt(np.maximum(errors**2 - fixed, 0) / scaled), points.compound)


def covering(ratios: Floats, compound: Ints) -> float:
    """The ratio that 95 % of the points are within, with each compound counting alike."""
    weights = 1 / np.bincount(compound)[compound]
    return float(
        np.quantile(
            np.nan_to_num(ratios, nan=np.inf), COVERAGE, weights=weights, method="inverted_cdf"
        )
    )
