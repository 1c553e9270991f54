"""What each compound's own measurements say about its sums, to first order.

A source's series of points shares one unknown offset, so a thousand points from one paper
do not outvote ten from another, and no compound can outweigh the rest.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats, Ints, run_starts
from gcpredict.fitting.regression import tail_inflation
from gcpredict.model import mlir, sized
from gcpredict.units import STANDARD_TEMPERATURE_K

COUNT = len(sized.COEFFICIENTS)
SCALE = 4  # the direction that changes r and the size together
UNIT_VOLUME_L_MOL = 0.028
# Steps of the golden ratio fall evenly on any grid of temperatures and pressures.
GOLDEN_STEP = 0.6180339887

_POINT_NOISE = 4e-4
_NEAR_CRITICAL_NOISE = 8e-3
_MAX_SERIES_POINTS = 30
_LARGEST_STEP = 0.1


def _directions() -> Floats:
    """Columns: changes of the sums that each alter one thing about the reference liquid.

    The size; the stiffness and its two temperature terms, at equal density; the scale of r,
    at equal density; and the three temperature terms of the density.
    """
    by_s, by_r = 0.17, 1.34  # d ln ρ / d ln s and d ln ρ / d ln r, near enough
    directions = np.eye(COUNT)
    for power in range(3):
        directions[4 + power, 1 + power] = -by_s / by_r
    directions[[0, 1, 4], SCALE] = 1.0, -2.0, 1.0
    return directions


DIRECTIONS = _directions()
TO_DIRECTIONS = np.linalg.inv(DIRECTIONS)


class Points(NamedTuple):
    """Measurements, sorted by compound and then by series."""

    compound: Ints
    series: Ints
    temperature_K: Floats
    pressure_MPa: Floats
    molar_density_mol_L: Floats
    series_deviation: Floats  # of the series' offset, relative; one for each point

    @classmethod
    def of(cls, table: pd.DataFrame, compounds: list[str]) -> "Points":
        """`table` must already be sorted by key and source, and hold each of `compounds`."""
        return cls(
            pd.Index(compounds).get_indexer(pd.Index(table["key"])).astype(np.int64),
            table.groupby(["key", "source"], sort=False).ngroup().to_numpy().astype(np.int64),
            table["temperature_K"].to_numpy(float),
            table["pressure_MPa"].to_numpy(float),
            table["molar_density_mol_L"].to_numpy(float),
            table["deviation"].to_numpy(float),
        )


def thinned(table: pd.DataFrame) -> pd.DataFrame:
    """A spread of points from each long series, with its ends."""
    ordered = table.sort_values(
        ["key", "source", "temperature_K", "pressure_MPa", "molar_density_mol_L"]
    )
    series = ordered.groupby(["key", "source"], sort=False)
    position, length = series.cumcount(), series["key"].transform("size")
    is_picked = (position * GOLDEN_STEP) % 1 < _MAX_SERIES_POINTS / length
    return ordered[is_picked | (position == length - 1)]


class Linearised(NamedTuple):
    """The data as a Gaussian in the step from the current sums, by direction and per unit size."""

    information: Floats
    pull: Floats
    residuals: Floats  # ln(measured / model), by point
    offsets: Floats  # the part of that which its whole series shares
    noise: Floats


def first_guess(points: Points) -> Floats:
    """The reference liquid, at the size that gives each compound's typical volume."""
    cooling = np.exp(-1e-3 * (points.temperature_K - STANDARD_TEMPERATURE_K))
    sizes = pd.Series(cooling / points.molar_density_mol_L / UNIT_VOLUME_L_MOL)
    size = sizes.groupby(points.compound).median().to_numpy()
    return np.outer(size, np.eye(COUNT)[0]).astype(float)


def linearise(points: Points, sums: Floats, tolerance: float = 1.0) -> Linearised:
    """A `tolerance` above 1 is slower to call a point an outlier, for early rounds."""
    residuals, gradient, looseness = _residuals(points, sums[points.compound])
    noise = np.hypot(_POINT_NOISE, _NEAR_CRITICAL_NOISE * np.maximum(looseness - 0.25, 0))
    series_starts = run_starts(points.series)
    usual_variance = points.series_deviation[series_starts] ** 2

    def by_series(values: Floats) -> Floats:
        return np.add.reduceat(values, series_starts)

    weights, offset_variance = noise**-2, usual_variance
    for _ in range(4):
        shrunk = 1 / (by_series(weights) + 1 / offset_variance)
        offsets = shrunk * by_series(weights * residuals)
        scatter = (residuals - offsets[points.series]) / (noise * tolerance)
        weights = 1 / (noise**2 * tail_inflation(1 + scatter**2))
        surprise = (offsets**2 + shrunk) / (usual_variance * tolerance**2)
        offset_variance = usual_variance * tail_inflation(1 + surprise)

    shrunk = 1 / (by_series(weights) + 1 / offset_variance)
    offsets = shrunk * by_series(weights * residuals)
    weighted = gradient * weights[:, None]
    shared = by_series(weighted)
    information = by_series(weighted[:, :, None] * gradient[:, None, :])
    information -= shrunk[:, None, None] * shared[:, :, None] * shared[:, None, :]
    pull = by_series(weighted * residuals[:, None]) - shared * offsets[:, None]
    starts = run_starts(points.compound[series_starts])
    return Linearised(
        np.add.reduceat(information, starts),
        np.add.reduceat(pull, starts),
        residuals,
        offsets[points.series],
        noise,
    )


def _residuals(points: Points, sums: Floats) -> tuple[Floats, Floats, Floats]:
    """The error in ln ρ, its gradient by implicit differentiation, and the looseness.

    Where the root is lost, the pressure's error at the measured density stands in, which
    pulls the parameters back towards having one.
    """
    liquid = sized.liquid(tuple(sums.T), points.temperature_K)
    root = mlir.molar_density(liquid, points.temperature_K, points.pressure_MPa)
    density = np.where(np.isnan(root), points.molar_density_mol_L, root)
    g = liquid.n * density
    attraction, repulsion = liquid.Am * g**3, liquid.Bm * g**5
    stiffness = np.maximum(g + 3 * attraction + 5 * repulsion, 0.5 * g)
    excess = g + attraction + repulsion - points.pressure_MPa / (mlir.R * points.temperature_K)
    residuals = np.log(points.molar_density_mol_L / density) + excess / stiffness
    by_s, by_r = -2 * (attraction + repulsion) / stiffness, -2 * attraction / stiffness

    gradient = np.empty(sums.shape)
    for column, step in enumerate(1e-6 * np.eye(COUNT)):
        moved = sized.liquid(tuple((sums + sums[:, :1] * step).T), points.temperature_K)
        n, s, r = (np.log(after / before) for after, before in zip(moved, liquid, strict=True))
        gradient[:, column] = (by_s * s + by_r * r - n) / 1e-6
    return residuals, gradient @ DIRECTIONS, 2 * g / stiffness


def refine(
    points: Points, sums: Floats, mean: Floats, deviations: Floats, rounds: int, tolerance: float
) -> Floats:
    """Fit each compound by itself, from `sums`, under a prior around `mean`.

    `deviations` are by direction and per unit size. `tolerance` falls to 1 over the rounds.
    """
    prior_precision = np.broadcast_to(deviations**-2, sums.shape)
    for done in range(rounds):
        information, pull, *_ = linearise(points, sums, max(1.0, tolerance / 3**done))
        departure = (sums - mean) @ TO_DIRECTIONS.T / sums[:, :1]
        information += np.eye(COUNT) * prior_precision[:, :, None]
        step = np.linalg.solve(information, (pull - departure * prior_precision)[:, :, None])[
            ..., 0
        ]
        step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / _LARGEST_STEP)
        sums = sums + sums[:, :1] * step @ DIRECTIONS.T
    return sums


# Wide enough for any liquid, water included.
_ANY_LIQUID = np.array([0.3, 0.15, 0.15, 0.15, 0.01, 0.1, 0.1, 0.06])


def fit_alone(points: Points) -> Floats:
    """Each compound's sums from its own data, with no help from the groups."""
    start = first_guess(points)
    return refine(points, start, start, _ANY_LIQUID, rounds=14, tolerance=300)
