"""What one pair's own measurements say of its constants, and the row that they come to."""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.trust.pair_uncertainty import BETWEEN_LABORATORIES
from gcpredict.fitting.mixtures.points import Points
from gcpredict.fitting.regression import tail_inflation
from gcpredict.model import excess, likeness
from gcpredict.sets.parameter_set import MixingDescriptors, Pair, members_of

# Two more unknowns follow the constants: each sample's departure from its pure liquid.
UNKNOWNS = len(excess.NAMES) + 2
DEVIATIONS_PER_HALF_WIDTH = 2.5  # errors have heavy tails
# Data are taken to be wrong if they are this far beyond the interval that was predicted for them.
MAX_DEPARTURE = 0.02

# How far a pair's constants lie from those that like pairs give, by empirical Bayes.
_OWN = np.array([8, 5, 3.3, 2, 1.7, 1.1, 30, 18, 16, 8, 110, 50, 20, 16, 40, 700]) / 1000
_OWN_AQUEOUS = np.array([16, 16, 8, 5, 4, 3, 45, 48, 60, 40, 170, 140, 25, 16, 40, 700]) / 1000
_LEAST_UNLIKENESS = 0.15
_LEAST_SAMPLE, _MOST_SAMPLE = 5e-5, 3e-3
_WIDE = 6.0  # times those, before anything is known of like pairs
_USUAL_SCATTER, _LEAST_SCATTER = 2e-4, 3e-5
_WORTH = 50  # independent points, however many there are
_WORTH_PER_COMPOSITION = 2.0  # its isotherms share the error of one sample
_ROUNDS = 7
_LEAST_SQUEEZE_MPA = 3.0  # at less, a pressure only marks another laboratory
_IS_SQUEEZE = np.array([name.startswith("squeeze") for name in excess.NAMES])
_NO_EVIDENCE_K = 10_000.0


class Curve(NamedTuple):
    """The measurements as a Gaussian likelihood, in units of `deviations`.

    Along each column of `axes`, the unknowns were observed as `seen` with that `precision`.
    """

    key: str
    rows: Ints
    deviations: Floats  # of the unknowns about what like pairs give
    axes: Floats
    precision: Floats
    seen: Floats


def curve_of(points: Points, key: str, rows: Ints, start: Floats, deviations: Floats) -> Curve:
    """Points that a smooth surface near `start` cannot follow lose their weight."""
    one, other = (points.components[member] for member in members_of(key))
    design, values = _design(points, rows) * deviations, points.excess[rows]
    wide = np.full(UNKNOWNS, _WIDE)
    wide[-4:-2] += np.array([one.half_width, other.half_width]) / deviations[-4:-2]
    wide[-2:] = 2
    centre = start / deviations
    _, sample, repeats = np.unique(points.share[rows], return_inverse=True, return_counts=True)
    worth = np.minimum(_WORTH_PER_COMPOSITION / repeats[sample], min(1.0, _WORTH / len(rows)))
    weights = worth / (10 * _USUAL_SCATTER) ** 2
    for _ in range(_ROUNDS):
        weighted = design.T * weights
        normal = weighted @ design
        covariance = np.linalg.inv(normal + np.diag(wide**-2))
        misfit = values - design @ (centre + covariance @ (weighted @ (values - design @ centre)))
        free = max(len(rows) - float(np.sum(covariance * normal)), 0.0)
        squares = len(rows) * (1.48 * float(np.median(np.abs(misfit)))) ** 2
        variance = (squares + 3 * _USUAL_SCATTER**2) / (free + 3) + _LEAST_SCATTER**2
        weights = worth / variance / tail_inflation(misfit**2 / variance)
    weighted = design.T * weights
    precision, axes = np.linalg.eigh(weighted @ design)
    precision = np.maximum(precision, 1e-6)
    return Curve(key, rows, deviations, axes, precision, axes.T @ (weighted @ values) / precision)


def own_deviations(one: Component, other: Component) -> Floats:
    is_aqueous = any(MixingDescriptors(*each.descriptors).water for each in (one, other))
    unlikeness = likeness.unlikeness(one.descriptors[None], other.descriptors[None])[0]
    shape = (_OWN_AQUEOUS if is_aqueous else _OWN) * np.clip(unlikeness, _LEAST_UNLIKENESS, 1)
    widths = np.array([one.half_width, other.half_width]) / DEVIATIONS_PER_HALF_WIDTH
    samples = np.clip(widths, _LEAST_SAMPLE, _MOST_SAMPLE)
    return np.concatenate([shape, samples, samples / 3 + _LEAST_SAMPLE])


def surprise(curve: Curve, expected: Floats, inflation: float) -> float:
    """The next factor on the variance of a pair's own departure, which makes it Student-t."""
    gap = curve.seen - curve.axes.T @ (expected / curve.deviations)
    gain = inflation * curve.precision / (1 + inflation * curve.precision)
    return float((3 + np.sum((gain * gap) ** 2)) / (3 + gain.sum()))


def refined(curve: Curve, expected: Floats, inflation: float) -> Floats:
    """The unknowns, from those that were expected and the pair's own measurements."""
    gap = curve.seen - curve.axes.T @ (expected / curve.deviations)
    gain = inflation * curve.precision / (1 + inflation * curve.precision)
    return expected + curve.deviations * (curve.axes @ (gain * gap))


def misfits(points: Points, rows: Ints, unknowns: Floats) -> Floats:
    """Of a prediction, which knows nothing of the samples."""
    return points.excess[rows] - points.factors[rows] @ unknowns[: len(excess.NAMES)]


def row_of(points: Points, curve: Curve, constants: Floats, uncertainty: float) -> Pair:
    """`uncertainty` is a half-width for the chance that smooth data are wrong."""
    rows, table = curve.rows, points.table
    one, other = (points.components[member] for member in members_of(curve.key))
    share, misfit = points.share[rows], np.abs(misfits(points, rows, constants))
    # The half-width is for even shares, and shrinks towards either end.
    scatter = float(misfit.mean() / np.sqrt(4 * share * (1 - share)).mean())
    temperature_K = table["temperature_K"].to_numpy(float)[rows]
    gap_from, gap_to = widest_gap(share)
    values = [
        *rounded(constants[: len(excess.NAMES)], 5),
        *rounded([one.volume_cm3_mol, other.volume_cm3_mol], 3),
        *rounded([np.sqrt(BETWEEN_LABORATORIES**2 + (2.5 * scatter) ** 2 + uncertainty**2)], 5),
        len(rows),
        *rounded([temperature_K.min(), temperature_K.max()], 2),
        *rounded([table["pressure_MPa"].to_numpy(float)[rows].max()], 1),
        *rounded([share.min(), share.max(), gap_from, gap_to], 3),
        *rounded(np.fmin(points.melts_below_K[rows], _NO_EVIDENCE_K).min(axis=0), 0),
    ]
    return Pair._make(values)


def widest_gap(shares: Floats) -> tuple[float, float]:
    ordered = np.sort(np.append(shares, shares[0]))
    place = int(np.argmax(np.diff(ordered)))
    return float(ordered[place]), float(ordered[place + 1])


def rounded(values: Floats | list[float], decimals: int) -> list[float]:
    return [round(float(value), decimals) + 0.0 for value in values]


def _design(points: Points, rows: Ints) -> Floats:
    share = points.share[rows]
    is_mild = points.table["pressure_MPa"].to_numpy(float)[rows, None] < _LEAST_SQUEEZE_MPA
    return np.column_stack(
        [np.where(is_mild & _IS_SQUEEZE, 0, points.factors[rows]), share, 1 - share]
    )
