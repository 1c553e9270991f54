"""Fits the melting point, boiling point and critical temperature to the same terms."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.fitting import priors
from gcpredict.fitting.data import LIMIT_COLUMNS, identified
from gcpredict.fitting.regression import count_matrix, prior_variances, robust_regression
from gcpredict.groups.batch import Batch, read_batch
from gcpredict.model import phase
from gcpredict.parameter_set import ParameterSet, PhaseShift, PhaseTerm
from gcpredict.prediction.phase_limits import estimate_limits

MIN_COMPOUNDS = 30  # for each of the three limits; fewer would only mislead
_MELTING_NOISE_K, _BOILING_NOISE_K, _CRITICAL_NOISE_K = 24.0, 5.0, 4.0


def measured_limits(table: pd.DataFrame) -> pd.DataFrame:
    """One row for each neutral compound, by key, without values that contradict each other."""
    table = identified(table)
    table = table[(table["fault"] == "") & ~table["key"].str.contains(".", regex=False)]
    limits = table[LIMIT_COLUMNS[1:]].astype(float).groupby(table["key"]).median()
    melting, boiling, critical = (limits[name] for name in LIMIT_COLUMNS[1:])
    return limits.assign(
        melting_point_K=melting.where(melting.between(50, 900)),
        boiling_point_K=boiling.where(boiling.between(50, 1000) & ~(boiling < melting - 40)),
        critical_temperature_K=critical.where(
            critical.between(100, 1300) & ~(critical < 1.08 * boiling) & ~(critical < melting)
        ),
    )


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
    liquid_at = liquid_at[~liquid_at.index.str.contains(".", regex=False)]
    batch = read_batch(sorted({*limits.index, *liquid_at.index}))
    keys = [molecule.smiles for molecule in batch.molecules]
    limits = limits.reindex(keys)
    melting, boiling, critical = limits.to_numpy().T

    # Each sum is scaled by its slope in K, so that errors are weighed in K.
    per_sum = 1 / (phase.boiling_sum(boiling + 0.5) - phase.boiling_sum(boiling - 0.5))
    ratio = boiling / (critical - boiling)
    coefficients = np.column_stack(
        [
            _fit_melting(batch, melting, liquid_at.reindex(keys).to_numpy(float)),
            _fit(batch, priors.BOILING, phase.boiling_sum(boiling), per_sum, _BOILING_NOISE_K),
            _fit(batch, priors.CRITICAL, ratio, boiling / ratio**2, _CRITICAL_NOISE_K),
        ]
    )
    terms = {
        name: PhaseTerm(round(row[0], 2) + 0.0, round(row[1], 4) + 0.0, round(row[2], 6) + 0.0)
        for name, row in zip(batch.description.terms.names, coefficients.tolist(), strict=True)
        if any(row)
    }
    return with_shifts(replace(parameter_set, phase_terms=terms), limits, batch)


def with_shifts(parameter_set: ParameterSet, limits: pd.DataFrame, batch: Batch) -> ParameterSet:
    gaps = limits.to_numpy() - np.column_stack(estimate_limits(parameter_set, batch).limits)
    shifts = {
        molecule.smiles: PhaseShift(
            molecule.formula, *(None if np.isnan(gap) else round(gap, 2) + 0.0 for gap in row)
        )
        for molecule, row in zip(batch.molecules, gaps.tolist(), strict=True)
        if not np.isnan(row).all()
    }
    return replace(parameter_set, phase_shifts=shifts)


def _fit_melting(batch: Batch, melting_K: Floats, liquid_at_K: Floats) -> Floats:
    """Tables of melting points lean towards solids, so known liquids count too.

    One that a first fit would freeze is put a typical error below where it was seen as a liquid.
    """
    terms, bulk = batch.description.terms, batch.description.bulk
    divisor = phase.melting_divisor(bulk)

    def fit(values_K: Floats, rounds: int) -> Floats:
        return _fit(
            batch, priors.MELTING, values_K * divisor, 1 / divisor, _MELTING_NOISE_K, rounds
        )

    estimate_K = phase.melting_point(terms.total(fit(melting_K, 1)), bulk)
    bound_K = liquid_at_K - _MELTING_NOISE_K
    return fit(np.where(np.isnan(melting_K) & (estimate_K > bound_K), bound_K, melting_K), 3)


def _fit(
    batch: Batch,
    deviations: Mapping[str, float],
    sums: Floats,
    kelvins_per_sum: Floats,
    noise_K: float,
    rounds: int = 4,
) -> Floats:
    known = np.flatnonzero(np.isfinite(sums))
    terms = batch.description.terms
    counts = count_matrix(terms)[known] * kelvins_per_sum[known, None]
    return robust_regression(
        counts.tocsr(),
        prior_variances(terms.names, deviations),
        (sums * kelvins_per_sum)[known],
        np.full(len(known), noise_K),
        rounds,
    ).coefficients
