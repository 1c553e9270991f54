"""Turns curated densities into a set's contributions, anchors and interval."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from gcpredict.arrays import Bools, Floats
from gcpredict.fitting import anchors, priors, spread
from gcpredict.fitting.observations import COUNT
from gcpredict.fitting.regression import prior_variances
from gcpredict.fitting.terms import Prior, TermFit, fit_terms
from gcpredict.fitting.training import Training
from gcpredict.parameter_set import Constant, Contribution, ParameterSet

GROSS_OUTLIER = "a lone source far from all related compounds"


def with_density_model(
    parameter_set: ParameterSet, table: pd.DataFrame, advance: Callable[[], None]
) -> tuple[ParameterSet, pd.DataFrame]:
    """Returns the fitted set, and the rows that turned out to be gross outliers."""
    training = Training.of(table, parameter_set)
    molecules, names, counts = training.molecules, training.names, training.counts
    prior = Prior(
        np.zeros((len(names), COUNT)),
        prior_variances(names, priors.SIZE),
        prior_variances(names, priors.SHAPE),
    )
    fit = fit_terms(training.guided, counts, prior, training.alone, advance)
    size = fit.sums[:, 0]
    interval = spread.fit_spread(names, counts, prior.size_variance, size, fit.left_out_error)
    is_trusted = ~anchors.is_gross_outlier(table, fit.left_out_error, interval.half_width)

    fit = _with_water_as_measured(training, fit)
    doubt = anchors.doubt_of(table, fit.left_out_error, interval.half_width)
    own = anchors.fit_anchors(training, fit.sums, counts @ fit.coefficients, doubt)
    trusted = {m.smiles for m, is_kept in zip(molecules, is_trusted, strict=True) if is_kept}
    constants = {
        "log half-width": interval.intercept,
        "novelty exponent": interval.novelty_exponent,
        **{f"unseen {family}": deviation**2 for family, deviation in priors.SIZE.items()},
    }
    fitted = replace(
        parameter_set,
        contributions=contribution_rows(
            training,
            is_trusted,
            fit.coefficients,
            spread.narrowed(prior.size_variance, counts[is_trusted], size[is_trusted]),
            interval.log_spread,
        ),
        anchors={key: anchor for key, anchor in own.items() if key in trusted},
        constants={name: Constant(significant(value, 5)) for name, value in constants.items()},
    )
    return fitted, table[~table["key"].isin(trusted)].assign(reason=GROSS_OUTLIER)


def _with_water_as_measured(training: Training, fit: TermFit) -> TermFit:
    """Water is its own group and like no other, so its own data alone decide that group."""
    keys = [molecule.smiles for molecule in training.molecules]
    if "O" not in keys:
        return fit
    coefficients, sums = fit.coefficients.copy(), fit.sums.copy()
    row = keys.index("O")
    departure = training.alone[row] - (training.counts @ coefficients)[row]
    coefficients[training.names.index("group H2O")] += departure
    is_water = [molecule.formula == "H2O" for molecule in training.molecules]
    sums[is_water] = training.alone[row]
    return fit._replace(coefficients=coefficients, sums=sums)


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
                *(round(value, 6) + 0.0 for value in coefficients[term].tolist()),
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
