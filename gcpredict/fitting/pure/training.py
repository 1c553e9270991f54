"""Curated densities laid out for a fit."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Bools, Floats
from gcpredict.engine.pure.full_range_method import fixed_sums
from gcpredict.engine.pure.phase_limits import LimitFinder
from gcpredict.fitting.pure.equations import Equation, equation_of
from gcpredict.fitting.pure.observations import Points, fit_alone, thinned
from gcpredict.fitting.regression import Matrix, count_matrix
from gcpredict.groups.batch import read_batch
from gcpredict.model import phase
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.structures.identity import Identity

_NEAREST_TO_UNKNOWN_CRITICAL = 0.9


class Training(NamedTuple):
    """Compounds are in the order of their keys."""

    molecules: list[Identity]
    picked: pd.DataFrame  # the rows behind the points
    points: Points
    alone: Floats  # each compound's sums from its own data
    ranges: pd.DataFrame
    names: list[str]
    counts: Matrix
    is_in_groups: Bools  # the others are anchored, but say nothing of any term

    @property
    def equation(self) -> Equation:
        return self.points.equation

    @classmethod
    def of(cls, table: pd.DataFrame, parameter_set: ParameterSet) -> "Training":
        """`table` comes from `with_fixed_sums`."""
        batch = read_batch(sorted(set(table["key"])))
        boiling_K = LimitFinder(parameter_set).of(batch).estimated_boiling_K
        terms = phase.with_volatility(
            batch.description.terms, boiling_K, batch.description.mcgowan_volume
        )
        ranges = table.groupby("key").agg(
            points=("temperature_K", "size"),
            min_temperature_K=("temperature_K", "min"),
            max_temperature_K=("temperature_K", "max"),
            max_pressure_MPa=("pressure_MPa", "max"),
        )
        picked = thinned(table)
        points = Points.of(picked, equation_of(parameter_set))
        is_methane = np.array([molecule.formula == "CH4" for molecule in batch.molecules])
        return cls(
            batch.molecules,
            picked,
            points,
            fit_alone(points),
            ranges.round(1),
            terms.names,
            count_matrix(terms),
            batch.grouping.is_organic & ~is_methane,
        )


def with_fixed_sums(table: pd.DataFrame, parameter_set: ParameterSet) -> pd.DataFrame:
    """Adds the sums that no density is fitted to: `critical_K` and `molecules`."""
    warmest_K = table.groupby("key")["temperature_K"].max()
    batch = read_batch(list(warmest_K.index))
    known_K = LimitFinder(parameter_set).of(batch).limits.critical_K
    critical_K, molecules = fixed_sums(batch, known_K)
    lowest_K = np.where(np.isnan(known_K), warmest_K / _NEAREST_TO_UNKNOWN_CRITICAL, 0)
    sums = {"critical_K": np.maximum(critical_K, lowest_K).round(2), "molecules": molecules}
    return table.join(pd.DataFrame(sums, warmest_K.index), on="key")
