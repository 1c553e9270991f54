"""Fits a law to each compound's own measurements, for many compounds at once."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from gcpredict.arrays import Floats, Ints
from gcpredict.fitting.regression import Matrix, tail_inflation
from gcpredict.model.properties.law import COEFFICIENTS, Known, Law

_POINTS_OF_A_SERIES = 8
_LONGEST_STEP = 3.0  # in deviations of an unseen compound
_UNRESOLVED = 0.3  # of an error's variance, which the fit has absorbed


class Points(NamedTuple):
    """A series is one compound's points from one source, which share an offset."""

    compound: Ints
    series: Ints
    temperature_K: Floats
    log_value: Floats
    point_deviation: Floats
    series_deviation: Floats

    @classmethod
    def of(cls, table: pd.DataFrame) -> "Points":
        """Long series are thinned evenly, with both their ends kept."""
        table = table.sort_values(["compound", "source", "temperature_K", "value"])
        series = table.groupby(["compound", "source"])
        place, size = series.cumcount(), series["value"].transform("size")
        step = np.maximum((size - 1) / (_POINTS_OF_A_SERIES - 1), 1)
        kept = (np.round(np.round(place / step) * step) == place).to_numpy()
        return cls(
            table["compound"].to_numpy(np.int64)[kept],
            series.ngroup().to_numpy(np.int64)[kept],
            table["temperature_K"].to_numpy(float)[kept],
            np.log(table["value"].to_numpy(float))[kept],
            table["point_deviation"].to_numpy(float)[kept],
            series["source_deviation"].transform("min").to_numpy(float)[kept],
        )


class OwnCurves(NamedTuple):
    coefficients: Floats  # a row for each compound
    covariance: Floats
    errors: Floats  # of each point, in ln(value)


def fit_own(
    law: Law,
    points: Points,
    known: Known,
    mean: Floats,
    deviation: Floats,
    start: Floats | None = None,
    rounds: int = 14,
) -> OwnCurves:
    """Gauss-Newton steps under a Gaussian prior, with heavy tails for points and for series."""
    coefficients = (mean if start is None else start).copy()
    deviation = np.maximum(np.broadcast_to(deviation, mean.shape), 1e-6)
    by_series = _adder(points.series, points.series.max(initial=-1) + 1)
    first = np.unique(points.series, return_index=True)[1]
    by_compound = _adder(points.compound[first], len(mean))
    at_points = points.temperature_K, known.take(points.compound)
    point_variance, series_variance = points.point_deviation**2, points.series_deviation[first] ** 2
    weight, offset_variance = 1 / point_variance, series_variance

    def errors() -> Floats:
        return points.log_value - law.log_value(coefficients[points.compound].T, *at_points)

    for done in range(rounds):
        error = errors()
        if start is not None or done >= 3:  # before then, every point lies far from the curve
            offset = by_series @ (weight * error) / (by_series @ weight + 1 / offset_variance)
            offset_variance = _inflated(series_variance, offset)
            weight = 1 / _inflated(point_variance, error - offset[points.series])
        slopes = law.slopes(coefficients[points.compound].T, *at_points)[:COEFFICIENTS]
        design = np.column_stack([*slopes, error])
        weighted = design * weight[:, None]
        # Each series' offset is integrated out.
        shared = by_series @ weighted
        absorbed = shared / (by_series @ weight + 1 / offset_variance)[:, None]
        normal = by_compound @ (by_series @ _outer(weighted, design) - _outer(absorbed, shared))
        normal = normal.reshape(len(mean), COEFFICIENTS + 1, COEFFICIENTS + 1)
        prior = np.eye(COEFFICIENTS) / deviation[:, :, None] ** 2
        covariance = np.linalg.inv(normal[:, :-1, :-1] + prior)
        score = normal[:, :-1, -1] + (mean - coefficients) / deviation**2
        step = np.einsum("nij,nj->ni", covariance, score)
        length = np.abs(step / np.maximum(law.molecules.unseen, 1e-3)).max(axis=1, keepdims=True)
        coefficients += step / np.maximum(length / _LONGEST_STEP, 1)
    return OwnCurves(coefficients, covariance, errors())


def _adder(owner: Ints, owners: int) -> Matrix:
    items = np.arange(len(owner))
    return sparse.csr_array((np.ones(len(owner)), (owner, items)), shape=(owners, len(owner)))


def _outer(left: Floats, right: Floats) -> Floats:
    return (left[:, :, None] * right[:, None, :]).reshape(len(left), left.shape[1] ** 2)


def _inflated(variance: Floats, error: Floats) -> Floats:
    return variance * tail_inflation(error**2 / variance + _UNRESOLVED)
