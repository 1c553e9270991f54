"""Every place where each of many curves meets zero, and the stretch around it that may."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import elementwise

from gcpredict.arrays import Bools, Floats, Ints

# From the numbers of curves and a place on each: the height there, and its half-width.
# Both are NaN where a curve does not exist.
Curves = Callable[[Ints, Floats], tuple[Floats, Floats]]

_solvers: Any = elementwise  # whose stubs know no partial tolerances
_EDGE_HALVINGS = 20
_ZERO = 1e-7  # a height that counts as none
_JUMP = 1e-3  # a change of sign that leaves this height is a step from one model to another


class Crossing(NamedTuple):
    """From `lower` to `upper`, zero is within the half-width."""

    place: float
    lower: float
    upper: float
    is_exact: bool  # or else the curve only comes this near, at a turn or at its end
    is_turn: bool
    spans_turn: bool


class Survey(NamedTuple):
    """Of one curve. Its least and greatest heights are NaN if it exists nowhere."""

    crossings: list[Crossing]
    least: float
    greatest: float


class _Points:
    """What is known of the curves, in the order of curve and place."""

    def __init__(self, curves: Curves, curve: Ints, place: Floats) -> None:
        self._curves, self.curve, self.place = curves, curve, place
        self.height, self.width = curves(curve, place)
        self.is_turn: Bools = np.zeros(len(curve), bool)

    def add(self, curve: Ints, place: Floats, *, is_turn: bool = False) -> None:
        curve, place = curve[np.isfinite(place)], place[np.isfinite(place)]
        if not len(curve):
            return
        new = curve, place, *self._curves(curve, place), np.full(len(curve), is_turn)
        old = self.curve, self.place, self.height, self.width, self.is_turn
        joined: list[Any] = [np.concatenate(pair) for pair in zip(old, new, strict=True)]
        order = np.lexsort((joined[1], joined[0]))
        self.curve, self.place, self.height, self.width, self.is_turn = (c[order] for c in joined)

    def before(self, applies: Bools) -> Ints:
        """Of the steps from a point to the next that `applies` to, those within one curve."""
        return np.flatnonzero(applies & (self.curve[:-1] == self.curve[1:]))


def survey(curves: Curves, count: int, nodes: Floats) -> list[Survey]:
    """The rising `nodes` must be so close that no curve turns twice within three of them."""
    points = _Points(curves, np.repeat(np.arange(count), len(nodes)), np.tile(nodes, count))
    _add_edges(points, curves)
    _add_turns(points, curves)
    _add_roots(points, curves)
    reach = _reach(points, curves)
    starts = np.searchsorted(points.curve, np.arange(count + 1))
    return [_survey_of(points, reach, slice(*starts[curve : curve + 2])) for curve in range(count)]


def _add_edges(points: _Points, curves: Curves) -> None:
    """The last places at which the curves exist."""
    exists = np.isfinite(points.height)
    left = points.before(exists[:-1] != exists[1:])
    if not len(left):
        return
    curve, start = points.curve[left], points.place[left + ~exists[left]]
    inside, outside = start, points.place[left + exists[left]]
    for _ in range(_EDGE_HALVINGS):
        middle = (inside + outside) / 2
        is_inside = np.isfinite(curves(curve, middle)[0])
        inside, outside = np.where(is_inside, middle, inside), np.where(is_inside, outside, middle)
    points.add(curve, np.where(inside == start, np.nan, inside))


def _add_turns(points: _Points, curves: Curves) -> None:
    rise = np.where(np.diff(points.curve) == 0, np.diff(points.height), np.nan)
    left = np.flatnonzero(rise[:-1] * rise[1:] < 0)
    if len(left):
        turns = _solvers.find_minimum(
            lambda place, curve, sign: sign * curves(curve.astype(int), place)[0],
            tuple(points.place[left + step] for step in range(3)),
            args=(points.curve[left], -np.sign(rise[left])),
            tolerances={"fatol": _ZERO},
        )
        points.add(points.curve[left], turns.x, is_turn=True)


def _add_roots(points: _Points, curves: Curves) -> None:
    sign = np.sign(points.height) * (np.abs(points.height) > _ZERO)
    left = points.before(sign[:-1] * sign[1:] < 0)
    if len(left):
        roots = _solvers.find_root(
            lambda place, curve: curves(curve.astype(int), place)[0],
            (points.place[left], points.place[left + 1]),
            args=(points.curve[left],),
            tolerances={"fatol": _ZERO / 100, "xrtol": 1e-14},
        )
        points.add(points.curve[left], np.where(np.abs(roots.f_x) < _JUMP, roots.x, np.nan))


def _slack(height: Floats, width: Floats) -> Floats:
    return width + _ZERO - np.abs(height)


def _reach(points: _Points, curves: Curves) -> Floats:
    """Two rows: how far down and up from each point zero stays within the half-width."""
    reach = np.array([points.place, points.place])
    slack = _slack(points.height, points.width)
    left = points.before(slack[:-1] * slack[1:] < 0)
    if len(left):
        bounds = _solvers.find_root(
            lambda place, curve: _slack(*curves(curve.astype(int), place)),
            (points.place[left], points.place[left + 1]),
            args=(points.curve[left],),
            tolerances={"fatol": _ZERO / 2, "xrtol": 1e-7},
        )
        is_upper = slack[left] > 0
        outside = points.place[left + is_upper]
        reach[is_upper.astype(int), left + ~is_upper] = np.where(bounds.success, bounds.x, outside)
    return reach


def _survey_of(points: _Points, reach: Floats, own: slice) -> Survey:
    place, height, is_turn = points.place[own], points.height[own], points.is_turn[own]
    exists = np.isfinite(height)
    if not exists.any():
        return Survey([], np.nan, np.nan)
    is_end = np.convolve(exists, [1, 1, 1], "same") < 3
    is_near = _slack(height, points.width[own]) > 0
    crossings = []
    for start, stop in np.flatnonzero(np.diff(is_near, prepend=0, append=0)).reshape(-1, 2):
        distance = np.abs(height[start:stop])
        is_zero = distance <= _ZERO
        found = start + np.flatnonzero(np.diff(is_zero, prepend=0) > 0)
        nearest = start + distance.argmin()
        if not len(found) and (is_turn[nearest] or is_end[nearest]):
            found = [nearest]
        bounds = float(reach[0, own][start]), float(reach[1, own][stop - 1])
        spans_turn = bool(is_turn[start:stop].any())
        crossings += [
            Crossing(float(place[i]), *bounds, bool(is_zero.any()), bool(is_turn[i]), spans_turn)
            for i in found
        ]
    return Survey(crossings, float(height[exists].min()), float(height[exists].max()))
