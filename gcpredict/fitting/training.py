"""Curated densities laid out for a fit."""

from typing import NamedTuple

import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.fitting.guides import guide_points
from gcpredict.fitting.observations import Points, fit_alone, thinned
from gcpredict.fitting.regression import Matrix, count_matrix
from gcpredict.groups.batch import read_batch
from gcpredict.model import phase
from gcpredict.parameter_set import ParameterSet
from gcpredict.prediction.phase_limits import LimitFinder, estimate_limits
from gcpredict.structures.identity import Identity


class Training(NamedTuple):
    """Compounds are in the order of their keys."""

    molecules: list[Identity]
    measured: Points
    guided: Points  # the measurements, and guide points beyond them
    alone: Floats  # each compound's sums from its own data
    ranges: pd.DataFrame
    names: list[str]
    counts: Matrix

    @classmethod
    def of(cls, table: pd.DataFrame, parameter_set: ParameterSet) -> "Training":
        keys = sorted(set(table["key"]))
        batch = read_batch(keys)
        estimated = estimate_limits(parameter_set, batch)
        terms = phase.with_volatility(
            batch.description.terms, estimated.limits.boiling_K, batch.description.bulk
        )
        limits = LimitFinder(parameter_set).with_measured(batch, estimated).limits

        ranges = table.groupby("key").agg(
            points=("temperature_K", "size"),
            min_temperature_K=("temperature_K", "min"),
            max_temperature_K=("temperature_K", "max"),
            max_pressure_MPa=("pressure_MPa", "max"),
        )
        picked = thinned(table)
        measured = Points.of(picked, keys)
        guides = guide_points(ranges, fit_alone(measured), limits.boiling_K, limits.critical_K)
        together = pd.concat([picked, guides]).sort_values(["key", "source"], kind="stable")
        guided = Points.of(together, keys)
        return cls(
            batch.molecules,
            measured,
            guided,
            fit_alone(guided),
            ranges.round(1),
            terms.names,
            count_matrix(terms),
        )
