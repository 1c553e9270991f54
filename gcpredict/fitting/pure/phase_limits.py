"""Fits the melting point, boiling point and critical temperature to the same terms."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special

from gcpredict.arrays import Floats
from gcpredict.engine.pure.phase_limits import LIQUID_POINTS, MELTING_MARGIN, estimate_limits
from gcpredict.fitting import priors
from gcpredict.fitting.data import LIMIT_COLUMNS, identified
from gcpredict.fitting.regression import (
    Regression,
    count_matrix,
    prior_variances,
    robust_regression,
)
from gcpredict.groups.batch import Batch, read_batch
from gcpredict.model import phase
from gcpredict.sets.parameter_set import Constant, ParameterSet, PhaseShift, PhaseTerm

MIN_COMPOUNDS = 30  # for each of the three limits; fewer would only mislead
_MELTING_NOISE_K, _BOILING_NOISE_K, _CRITICAL_NOISE_K = 24.0, 5.0, 3.0
_AGREEMENT = 0.04  # with the median of a compound's values
_ROUNDS = 4

# A liquid is taken to melt at least this far below where it was measured, give or take the blur.
_BELOW_LIQUID_K, _BLUR_K = 15.0, 12.0
# With this margin, few left-out liquids are called solid, and still few solids pass.
_FLAG_RULES = {MELTING_MARGIN: Constant(-15.0), LIQUID_POINTS: Constant(1.0)}


def measured_limits(table: pd.DataFrame) -> pd.DataFrame:
    """One row for each compound, by key, without values that contradict each other.

    Of values that agree, the first counts, so the best table should come first.
    """
    table = identified(table.reset_index(drop=True))
    table = table[table["fault"] == ""]
    limits = _agreed(table[LIMIT_COLUMNS[1:]].astype(float), table["key"])
    # What is listed as a salt's boiling point is where it decomposes.
    limits.loc[limits.index.str.contains(".", regex=False), LIMIT_COLUMNS[2:]] = np.nan
    melting, boiling, critical = (limits[name] for name in LIMIT_COLUMNS[1:])
    return limits.assign(
        melting_point_K=melting.where(melting.between(50, 900)),
        boiling_point_K=boiling.where(boiling.between(50, 1000) & ~(boiling < melting - 40)),
        critical_temperature_K=critical.where(
            critical.between(100, 1300) & ~(critical < 1.08 * boiling) & ~(critical < melting)
        ),
    )


def _agreed(values: pd.DataFrame, keys: "pd.Series[str]") -> pd.DataFrame:
    """The mean of a right value and a misprint would be a second misprint."""
    median = values.groupby(keys).transform("median")
    close = values.where((values - median).abs() <= _AGREEMENT * median).groupby(keys)
    return close.first().where(2 * close.count() > values.groupby(keys).count())


def has_enough(limits: pd.DataFrame) -> bool:
    with_critical = limits.dropna(subset=LIMIT_COLUMNS[2:])
    return min(len(with_critical), int(limits["melting_point_K"].count())) >= MIN_COMPOUNDS


def with_phase_model(
    parameter_set: ParameterSet, limits: pd.DataFrame, densities: pd.DataFrame
) -> ParameterSet:
    """The set with terms fitted to `measured_limits`, and each compound's shift to them.

    The curated `densities` show at what temperatures some more compounds are liquid.
    """
    liquid_at = densities.groupby("key")["temperature_K"].min()
    batch = read_batch(sorted({*limits.index, *liquid_at.index}))
    keys = [molecule.smiles for molecule in batch.molecules]
    limits = limits.reindex(keys)
    has_terms = batch.grouping.is_organic & ~batch.description.is_salt
    known = np.column_stack([limits.to_numpy(), liquid_at.reindex(keys).to_numpy(float)])
    melting, boiling, critical, liquid_at_K = np.where(has_terms, known.T, np.nan)

    ratio = boiling / (critical - boiling)
    coefficients = np.column_stack(
        [
            _fit_melting(batch, melting, liquid_at_K),
            _fit_boiling(batch, boiling).coefficients,
            _fit(batch, priors.CRITICAL, ratio, boiling / ratio**2, _CRITICAL_NOISE_K).coefficients,
        ]
    )
    terms = {
        name: PhaseTerm(round(row[0], 2) + 0.0, round(row[1], 4) + 0.0, round(row[2], 6) + 0.0)
        for name, row in zip(batch.description.terms.names, coefficients.tolist(), strict=True)
        if any(row)
    }
    constants = {**parameter_set.constants, **_FLAG_RULES}
    fitted = replace(parameter_set, phase_terms=terms, constants=constants)
    return with_shifts(fitted, limits, batch)


def with_shifts(parameter_set: ParameterSet, limits: pd.DataFrame, batch: Batch) -> ParameterSet:
    estimates = np.column_stack(estimate_limits(parameter_set, batch).limits)
    gaps = limits.to_numpy() - np.nan_to_num(estimates)
    shifts = {
        molecule.smiles: PhaseShift(
            molecule.formula, *(None if np.isnan(gap) else round(gap, 2) + 0.0 for gap in row)
        )
        for molecule, row in zip(batch.molecules, gaps.tolist(), strict=True)
        if not np.isnan(row).all()
    }
    return replace(parameter_set, phase_shifts=shifts)


def _fit_melting(batch: Batch, melting_K: Floats, liquid_at_K: Floats) -> Floats:
    """Tables of melting points list mostly solids, so known liquids count too.

    A liquid gives only an upper bound. Each round stands a value and a variance in for it,
    from Newton's step on a logistic loss.
    """
    terms = batch.description.terms
    known = np.flatnonzero(np.isfinite(melting_K) | np.isfinite(liquid_at_K))
    divisor = phase.melting_divisor(batch.description.mcgowan_volume[known])
    counts = (count_matrix(terms)[known] / divisor[:, None]).tocsr()
    measured_K, bound_K = melting_K[known], liquid_at_K[known] - _BELOW_LIQUID_K
    is_bound, noise = np.isnan(measured_K), np.full(len(known), _MELTING_NOISE_K)

    fit = Regression(
        counts,
        prior_variances(terms.names, priors.MELTING),
        np.where(is_bound, bound_K - noise, measured_K),
        np.where(is_bound, 3 * noise, noise) ** 2,
    )
    for _ in range(_ROUNDS):
        estimate_K = counts @ fit.coefficients
        frozen = special.expit((estimate_K - bound_K) / _BLUR_K)
        # The floor keeps the step within a few times the blur.
        curvature = np.maximum(frozen * np.maximum(1 - frozen, 0.25), 1e-4)
        fit = fit.refitted(
            np.where(is_bound, estimate_K - _BLUR_K * frozen / curvature, measured_K),
            np.where(is_bound, _BLUR_K**2 / curvature, fit.robust_variance(noise)),
        )
    return fit.coefficients


def left_out_boiling_points(parameter_set: ParameterSet) -> "pd.Series[float]":
    """By key, the estimate that each compound with a measured one would get without it."""
    shifts = {
        k: row.boiling_K
        for k, row in parameter_set.phase_shifts.items()
        if row.boiling_K is not None
    }
    batch = read_batch(sorted(shifts))
    keys = pd.Index([molecule.smiles for molecule in batch.molecules])
    boiling_K = estimate_limits(parameter_set, batch).limits.boiling_K + keys.map(shifts).to_numpy(
        float
    )
    known = np.isfinite(boiling_K)
    errors = _fit_boiling(batch, boiling_K).left_out_errors / _kelvins_per_sum(boiling_K[known])
    return pd.Series(phase.boiling_point(phase.boiling_sum(boiling_K[known]) - errors), keys[known])


def _kelvins_per_sum(boiling_K: Floats) -> Floats:
    return 1 / (phase.boiling_sum(boiling_K + 0.5) - phase.boiling_sum(boiling_K - 0.5))


def _fit_boiling(batch: Batch, boiling_K: Floats) -> Regression:
    sums, slopes = phase.boiling_sum(boiling_K), _kelvins_per_sum(boiling_K)
    return _fit(batch, priors.BOILING, sums, slopes, _BOILING_NOISE_K)


def _fit(
    batch: Batch,
    deviations: Mapping[str, float],
    sums: Floats,
    kelvins_per_sum: Floats,
    noise_K: float,
) -> Regression:
    """Each sum is scaled by its slope in K, so that errors are weighed in K."""
    known = np.flatnonzero(np.isfinite(sums))
    terms = batch.description.terms
    counts = count_matrix(terms)[known] * kelvins_per_sum[known, None]
    return robust_regression(
        counts.tocsr(),
        prior_variances(terms.names, deviations),
        (sums * kelvins_per_sum)[known],
        np.full(len(known), noise_K),
        _ROUNDS,
    )
