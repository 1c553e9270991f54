"""Turns curated densities into a set's contributions, anchors and interval."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from gcpredict.arrays import Bools, Floats
from gcpredict.fitting import priors
from gcpredict.fitting.pure import anchors, consensus, intervals
from gcpredict.fitting.pure.contributions import ROUNDS, Prior, TermFit, fit_terms, left_out_errors
from gcpredict.fitting.pure.equations import TERM_SUMS
from gcpredict.fitting.pure.sources import HANDBOOK_SOURCES
from gcpredict.fitting.pure.training import Training
from gcpredict.fitting.regression import prior_variances
from gcpredict.sets.parameter_set import Constant, Contribution, ParameterSet

GROSS_OUTLIER = "a lone source far from all related compounds"
OUTVOTED = "disagrees with another source and the groups"
STEPS = 2 * ROUNDS


def with_density_model(
    parameter_set: ParameterSet, table: pd.DataFrame, advance: Callable[[], None]
) -> tuple[ParameterSet, pd.DataFrame]:
    """Returns the fitted set, and the rows that turned out to be gross outliers.

    A first fit shows how far each source can be trusted, and the second weighs them so.
    """
    training = Training.of(table, parameter_set)
    prior = Prior(
        np.zeros((len(training.names), TERM_SUMS)),
        prior_variances(training.names, priors.SIZE),
        prior_variances(training.names, priors.SHAPE),
    )
    _, errors, interval = _fit(training, prior, advance)
    table, outvoted = _weighed(table, training, anchors.level_prior_of(errors, interval.half_width))

    training = Training.of(table, parameter_set)
    fit, errors, interval = _fit(training, prior, advance)
    is_trusted = ~anchors.is_gross_outlier(table, errors, interval.half_width)
    expected = training.equation.padded(training.counts @ fit.coefficients)
    level_prior = anchors.level_prior_of(errors, interval.half_width)
    own = anchors.fit_anchors(training, expected, training.is_in_groups, level_prior)
    sources = anchors.source_lines(table)
    kept = {
        key: anchor._replace(
            sources=sources[key],
            left_out_error=round(float(np.expm1(-error)), 4) + 0.0 if is_in_groups else None,
        )
        for (key, anchor), error, is_in_groups, is_kept in zip(
            own.items(), errors, training.is_in_groups, is_trusted, strict=True
        )
        if is_kept
    }

    is_behind, size = is_trusted & training.is_in_groups, training.alone[:, 0]
    variances = intervals.narrowed(prior.size_variance, training.counts[is_behind], size[is_behind])
    numbers = {
        "log half-width": interval.intercept,
        "novelty exponent": interval.novelty_exponent,
        **{f"unseen {family}": deviation**2 for family, deviation in priors.SIZE.items()},
    }
    constants = {name: Constant(significant(value, 5)) for name, value in numbers.items()}
    fitted = replace(
        parameter_set,
        contributions=contribution_rows(
            training, is_behind, fit.coefficients, variances, interval.log_spread
        ),
        anchors=kept,
        constants={**parameter_set.constants, **constants},
    )
    outliers = table[~table["key"].isin(list(kept))].assign(reason=GROSS_OUTLIER)
    return fitted, pd.concat([outvoted, outliers])


def _weighed(
    table: pd.DataFrame, training: Training, level_prior: consensus.LevelPrior
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows with each source's own deviation, and those to leave out."""
    series = consensus.series_of(training.picked, training.points, training.alone)
    factors = table["source"].map(consensus.source_factors(series, level_prior))
    deviation = table["deviation"] * factors.mask(table["source"].isin(HANDBOOK_SOURCES), 1)
    outvoted = series[anchors.is_outvoted(series, level_prior)].set_index(["key", "source"]).index
    is_out = table.set_index(["key", "source"]).index.isin(outvoted)
    return table.assign(deviation=deviation)[~is_out], table[is_out].assign(reason=OUTVOTED)


def _fit(
    training: Training, prior: Prior, advance: Callable[[], None]
) -> tuple[TermFit, Floats, intervals.IntervalModel]:
    """The terms, each compound's error had it been left out, and the interval."""
    fit = fit_terms(training, prior, advance)
    errors = left_out_errors(training, fit, prior.size_variance)
    noise = fit.level_information**-0.5
    found = intervals.Errors(
        errors, noise, training.is_in_groups, anchors.is_confirmed(training.picked)
    )
    size = training.alone[:, 0]
    interval = intervals.fit_interval_model(
        training.names, training.counts, prior.size_variance, size, found
    )
    return fit, errors, interval


def contribution_rows(
    training: Training, is_trusted: Bools, coefficients: Floats, variances: Floats, spreads: Floats
) -> dict[str, Contribution]:
    """A row for each term that a trusted compound has, with the extent of those compounds' data."""
    by_term = sparse.csc_array(training.counts[is_trusted])
    by_term.eliminate_zeros()
    ranges = training.ranges[is_trusted].to_numpy()
    rows = {}
    for term, name in enumerate(training.names):
        behind = ranges[by_term.indices[by_term.indptr[term] : by_term.indptr[term + 1]]]
        if len(behind) and (variances[term] or coefficients[term].any()):
            values = (
                *(round(value, 5) + 0.0 for value in coefficients[term].tolist()),
                significant(variances[term], 2),
                round(float(spreads[term]), 3) + 0.0,
                len(behind),
                float(behind[:, 1].min()),
                float(behind[:, 2].max()),
                float(behind[:, 3].max()),
            )
            rows[name] = Contribution._make(values)
    return rows


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
