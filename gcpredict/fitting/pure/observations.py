"""What each compound's own measurements say about its sums, to first order.

A source's series of points shares one unknown offset, so a thousand points from one paper
do not outvote ten from another, and no compound can outweigh the rest.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Bools, Floats, Ints, run_starts
from gcpredict.fitting.pure.equations import Equation
from gcpredict.fitting.pure.sources import REFERENCE
from gcpredict.fitting.regression import tail_inflation
from gcpredict.model import mlir
from gcpredict.model.full_range import UNIT_VOLUME_L_MOL
from gcpredict.units import STANDARD_TEMPERATURE_K

# Steps of the golden ratio fall evenly on any grid of temperatures and pressures.
GOLDEN_STEP = 0.6180339887
FIXED_SUMS = ["critical_K", "molecules"]

_MAX_SERIES_POINTS = 30
_LARGEST_STEP = 0.5  # in deviations of any liquid
_DIFFERENCE = 1e-6
# The equation's own error, relative, against T/Tc.
_EQUATION_ERROR = (0.57, 0.6, 0.7, 0.85, 0.95, 0.98), (0, 5e-5, 1.5e-4, 5e-4, 2e-3, 5e-3)
_EQUATION_ERROR_PER_MPA = 1.5e-6


class Points(NamedTuple):
    """Measurements, sorted by compound and then by series."""

    equation: Equation
    compound: Ints
    series: Ints
    temperature_K: Floats
    pressure_MPa: Floats
    molar_density_mol_L: Floats
    series_deviation: Floats  # of the series' offset, relative; one for each point
    noise: Floats  # of the point within its series, the equation's own error included
    fixed: Floats
    is_water: Bools

    @classmethod
    def of(cls, table: pd.DataFrame, equation: Equation) -> "Points":
        """`table` must already be sorted by key and source, and have FIXED_SUMS."""
        state = table["temperature_K"].to_numpy(float), table["pressure_MPa"].to_numpy(float)
        fixed = table[FIXED_SUMS].to_numpy(float)
        of_equation = np.interp(state[0] / fixed[:, 0], *_EQUATION_ERROR)
        of_equation += _EQUATION_ERROR_PER_MPA * state[1]
        return cls(
            equation,
            pd.factorize(table["key"])[0].astype(np.int64),
            table.groupby(["key", "source"], sort=False).ngroup().to_numpy().astype(np.int64),
            *state,
            table["molar_density_mol_L"].to_numpy(float),
            table["deviation"].to_numpy(float),
            np.hypot(table["scatter"].to_numpy(float), of_equation),
            fixed,
            table["is_water"].to_numpy(bool),
        )

    def any_liquid(self) -> Floats:
        """By compound and direction."""
        is_water = self.is_water[run_starts(self.compound), None]
        return np.where(is_water, self.equation.water, self.equation.any_liquid)


def thinned(table: pd.DataFrame) -> pd.DataFrame:
    """A spread of points from each long series, with its ends."""
    ordered = table.sort_values(
        ["key", "source", "temperature_K", "pressure_MPa", "molar_density_mol_L"]
    )
    series = ordered.groupby(["key", "source"], sort=False)
    position, length = series.cumcount(), series["key"].transform("size")
    is_picked = (position * GOLDEN_STEP) % 1 < _MAX_SERIES_POINTS / length
    return ordered[is_picked | (position == length - 1) | (ordered["source"] == REFERENCE)]


class Linearised(NamedTuple):
    """The data as a Gaussian in the step from the current sums, by direction and per unit size."""

    information: Floats
    score: Floats  # the gradient of the log-likelihood
    residuals: Floats  # ln(measured / model), by point
    offsets: Floats  # the part of that which its whole series shares


def linearise(points: Points, sums: Floats, tolerance: float = 1.0) -> Linearised:
    """A `tolerance` above 1 is slower to call a point an outlier, for early rounds."""
    residuals, gradient = _residuals(points, sums[points.compound])
    series_starts = run_starts(points.series)
    usual_variance = points.series_deviation[series_starts] ** 2

    def by_series(values: Floats) -> Floats:
        return np.add.reduceat(values, series_starts)

    weights, offset_variance = points.noise**-2, usual_variance
    for _ in range(4):
        shrunk = 1 / (by_series(weights) + 1 / offset_variance)
        offsets = shrunk * by_series(weights * residuals)
        scatter = (residuals - offsets[points.series]) / (points.noise * tolerance)
        weights = 1 / (points.noise**2 * tail_inflation(1 + scatter**2))
        surprise = (offsets**2 + shrunk) / (usual_variance * tolerance**2)
        offset_variance = usual_variance * tail_inflation(1 + surprise)

    shrunk = 1 / (by_series(weights) + 1 / offset_variance)
    offsets = shrunk * by_series(weights * residuals)
    weighted = gradient * weights[:, None]
    shared = by_series(weighted)
    information = np.stack([by_series(weighted * column[:, None]) for column in gradient.T], 1)
    information -= shrunk[:, None, None] * shared[:, :, None] * shared[:, None, :]
    score = by_series(weighted * residuals[:, None]) - shared * offsets[:, None]
    starts = run_starts(points.compound[series_starts])
    return Linearised(
        np.add.reduceat(information, starts),
        np.add.reduceat(score, starts),
        residuals,
        offsets[points.series],
    )


def _residuals(points: Points, sums: Floats) -> tuple[Floats, Floats]:
    """The error in ln ρ, and its gradient by implicit differentiation.

    Where the root is lost, the pressure's error at the measured density stands in, which
    pulls the parameters back towards having one.
    """
    equation = points.equation
    with np.errstate(all="ignore"):
        liquid = equation.liquid(sums, points.fixed, points.temperature_K)
        root = mlir.molar_density(liquid, points.temperature_K, points.pressure_MPa)
        density = np.where(np.isnan(root), points.molar_density_mol_L, root)
        g = liquid.n * density
        attraction, repulsion = liquid.Am * g * g * g, liquid.Bm * np.square(g * g) * g
        stiffness = np.maximum(g + 3 * attraction + 5 * repulsion, 0.5 * g)
        excess = g + attraction + repulsion - points.pressure_MPa / (mlir.R * points.temperature_K)
        residuals = np.log(points.molar_density_mol_L / density) + excess / stiffness
        by_s, by_r = -2 * (attraction + repulsion) / stiffness, -2 * attraction / stiffness

        gradient = np.zeros(sums.shape)
        for d, direction in enumerate(equation.directions.T):
            is_free = (
                np.where(points.is_water, equation.water[d], equation.any_liquid[d]) > _DIFFERENCE
            )
            rows = slice(None) if is_free.all() else is_free
            moved = sums[rows] + sums[rows, :1] * (_DIFFERENCE * direction)
            after = equation.liquid(moved, points.fixed[rows], points.temperature_K[rows])
            n, s, r = (
                new / np.asarray(old)[rows] - 1 for new, old in zip(after, liquid, strict=True)
            )
            gradient[rows, d] = (by_s[rows] * s + by_r[rows] * r - n) / _DIFFERENCE
    is_lost = ~np.isfinite(residuals + gradient.sum(axis=1))
    residuals[is_lost], gradient[is_lost] = 1.0, 0.0
    return residuals, gradient


def refine(
    points: Points, sums: Floats, mean: Floats, deviations: Floats, rounds: int, tolerance: float
) -> Floats:
    """Fit each compound by itself, from `sums`, under a prior around `mean`.

    `deviations` are by compound and direction, per unit size. `tolerance` falls to 1.
    """
    equation, limit = points.equation, _LARGEST_STEP * np.maximum(points.any_liquid(), 0.1)
    for done in range(rounds):
        information, score, *_ = linearise(points, sums, max(1.0, tolerance / 3**done))
        information += np.eye(sums.shape[1]) / deviations[:, :, None] ** 2
        score -= equation.in_directions(sums - mean, sums[:, 0]) / deviations**2
        step = np.linalg.solve(information, score[:, :, None])[..., 0]
        step /= np.maximum(1, np.abs(step / limit).max(axis=1, keepdims=True))
        sums = sums + sums[:, :1] * step @ equation.directions.T
    return sums


def fit_alone(points: Points) -> Floats:
    """Each compound's sums from its own data, with no help from the groups."""
    cooling = np.exp(-1e-3 * (points.temperature_K - STANDARD_TEMPERATURE_K))
    sizes = pd.Series(cooling / points.molar_density_mol_L / UNIT_VOLUME_L_MOL)
    size = sizes.groupby(points.compound).median().to_numpy()
    start = np.outer(size, np.eye(len(points.equation.directions))[0]).astype(float)
    # Sizes first: far from the data, the other directions would only wander.
    size_only = points.any_liquid() * np.where(np.arange(start.shape[1]), 1e-6, 10)
    start = refine(points, start, start, size_only, rounds=3, tolerance=1e4)
    return refine(points, start, start, points.any_liquid(), rounds=10, tolerance=700)
