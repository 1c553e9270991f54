"""What several sources and the groups together say of the level of a compound's density.

Levels are relative to a curve through all of the compound's data. Errors are Student-t and now
and then gross, so the posterior may have several peaks: it is worked out on a grid.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats, run_starts
from gcpredict.fitting.pure.observations import Points, linearise
from gcpredict.fitting.pure.sources import REFERENCE
from gcpredict.fitting.regression import TAIL_DEGREES

_GROSS_SHARE, _GROSS_SCALE = 0.03, 0.06
_GROSS_SHARE_OF_REFERENCE = 1e-5
_GRID = 2e-4 * np.sinh(np.linspace(-8, 8, 641))
_CELLS = np.gradient(_GRID)
_FACTORS = np.exp(np.linspace(-1, 3, 17))  # by which a source may be better or worse than its kind
_SPREAD_OF_FACTORS = 0.8  # of their logarithm


class LevelPrior(NamedTuple):
    """By compound, what the groups predict of its level. An infinite scale is a flat prior."""

    level: Floats
    scale: Floats


def series_of(picked: pd.DataFrame, points: Points, sums: Floats) -> pd.DataFrame:
    """A row for each series: whose it is, its `deviation`, `level` and `misfit` in shape."""
    residuals = pd.Series(linearise(points, sums).residuals)
    weights = pd.Series(points.noise**-2)
    middle = residuals.groupby(points.series).transform("median")
    weights /= 1 + ((residuals - middle) / points.noise) ** 2 / TAIL_DEGREES
    starts, total = run_starts(points.series), weights.groupby(points.series).sum()
    level = (weights * residuals).groupby(points.series).sum() / total
    scatter = (residuals - level.to_numpy()[points.series]).abs()
    return pd.DataFrame(
        {
            "compound": points.compound[starts],
            "key": picked["key"].to_numpy()[starts],
            "source": picked["source"].to_numpy()[starts],
            "deviation": points.series_deviation[starts],
            "level": level,
            "misfit": (weights * scatter).groupby(points.series).sum() / total,
        }
    )


def log_density(error: Floats, scale: Floats) -> Floats:
    """Student-t with three degrees of freedom, up to a constant."""
    return np.asarray(-np.log(scale) - 2 * np.log1p((error / scale) ** 2 / TAIL_DEGREES))


def _of_source(series: pd.DataFrame, error: Floats, deviation: Floats) -> Floats:
    share = np.where(series[["source"]] == REFERENCE, _GROSS_SHARE_OF_REFERENCE, _GROSS_SHARE)
    gross = np.log(share) + log_density(error, np.array(_GROSS_SCALE))
    return np.asarray(np.logaddexp(log_density(error, deviation), gross))


def _log_posterior(series: pd.DataFrame, level_prior: LevelPrior) -> tuple[Floats, Floats]:
    """On the grid: each compound's, and each series' part in that."""
    level, deviation = (series[[name]].to_numpy(float) for name in ("level", "deviation"))
    parts = _of_source(series, level - _GRID, deviation)
    prior = log_density(
        level_prior.level[:, None] - _GRID, np.minimum(level_prior.scale, 1)[:, None]
    )
    return prior + np.add.reduceat(parts, run_starts(series["compound"].to_numpy())), parts


def _probabilities(log_posterior: Floats) -> Floats:
    weights = np.exp(log_posterior - log_posterior.max(axis=1, keepdims=True)) * _CELLS
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _quantile(probabilities: Floats, share: float) -> Floats:
    return np.asarray(_GRID[(probabilities.cumsum(axis=1) >= share).argmax(axis=1)])


def bounds(series: pd.DataFrame, level_prior: LevelPrior) -> tuple[Floats, Floats, Floats]:
    """By compound: the median level, and the two ends of its 95 % interval."""
    found = _probabilities(_log_posterior(series, level_prior)[0])
    return _quantile(found, 0.5), _quantile(found, 0.025), _quantile(found, 0.975)


def source_factors(series: pd.DataFrame, level_prior: LevelPrior) -> "pd.Series[float]":
    """By source, the factor on its deviation that its record against everything else supports."""
    whole, parts = _log_posterior(series, level_prior)
    others = _probabilities(whole[series["compound"].to_numpy()] - parts)
    typical = np.column_stack([_quantile(others, share) for share in np.arange(0.02, 1, 0.04)])
    gaps = series[["level"]].to_numpy(float) - typical
    # The floor stands for the gaps between the quantiles.
    floor = 0.1 * (typical[:, 18:19] - typical[:, 6:7])
    deviation = series[["deviation"]].to_numpy(float)
    evidence = [
        np.log(np.exp(_of_source(series, gaps, np.hypot(factor * deviation, floor))).mean(axis=1))
        for factor in _FACTORS
    ]
    by_source = pd.DataFrame(np.transpose(evidence)).groupby(series["source"].to_numpy()).sum()
    log_posterior = by_source.to_numpy() - (np.log(_FACTORS) / _SPREAD_OF_FACTORS) ** 2 / 2
    weights = np.exp(log_posterior - log_posterior.max(axis=1, keepdims=True))
    return pd.Series(np.exp(weights @ np.log(_FACTORS) / weights.sum(axis=1)), by_source.index)
