"""Learns from all measured pairs at once what like pairs share, and each component's volume.

A pair's constants are a Gaussian process over pairs (`model.likeness`), plus a departure of its
own with heavy tails. Its two offsets are its components', plus such a departure.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg
from scipy.sparse import linalg as iterative

from gcpredict.arrays import Floats, Ints
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.mixtures.pairs import COMMON, LEARNED
from gcpredict.fitting.mixtures import pair_curves
from gcpredict.fitting.mixtures.pair_curves import DEVIATIONS_PER_HALF_WIDTH, UNKNOWNS, Curve
from gcpredict.fitting.regression import tail_inflation
from gcpredict.model import excess, likeness
from gcpredict.sets.parameter_set import members_of

# Prior deviations of what like pairs share, in the order of LEARNED; then of what all share.
_SHARED = np.array([0.07, 0.035, 0.024, 0.016, 0.1, 0.05, 0.05, 5.0])
_PLACES = [excess.NAMES.index(name) for name in (*LEARNED, *COMMON, *excess.NAMES[-2:])]
_IS_ODD = np.array([name in excess.ODD for name in LEARNED])
_ROUNDS = 3
_FIRST_INFLATION = 9.0
_TOLERANCE = 1e-2
_MAX_STEPS = 400
_RANK = 200

Singles = NDArray[np.float32]


class Kernel(NamedTuple):
    """The likeness of each two pairs, as they are and with the second turned round."""

    keys: list[str]  # of the compounds
    members: Ints  # two columns
    unlikeness: Floats
    even: Singles  # the sum of the two, times both pairs' unlikeness
    odd: Singles  # their difference, likewise


class Shared(NamedTuple):
    weights: Floats  # a row for each pair, and a column for each of LEARNED
    common: Floats
    offsets: Floats  # of each compound's volume
    offset_deviations: Floats
    expected: Floats  # each pair's unknowns, before its own departure
    inflation: Floats  # of the variance of that departure


def kernel_of(pairs: Sequence[str], components: Mapping[str, Component]) -> Kernel:
    keys, places = np.unique([members_of(pair) for pair in pairs], return_inverse=True)
    members = places.reshape(-1, 2)
    descriptors = np.array([components[key].descriptors for key in keys.tolist()])
    distances = likeness.squared_distances(descriptors, descriptors)
    first, second = members.T
    unlikeness = likeness.unlikeness(descriptors[first], descriptors[second])
    near = likeness.likeness(distances).astype(np.float32)
    of_first = near[first] * unlikeness[:, None].astype(np.float32)
    of_second = near[second]
    straight = of_first.take(first, axis=1) * of_second.take(second, axis=1)
    turned = of_first.take(second, axis=1) * of_second.take(first, axis=1)
    scale = unlikeness.astype(np.float32)
    return Kernel(
        keys.tolist(), members, unlikeness, (straight + turned) * scale, (straight - turned) * scale
    )


def shared_by(curves: Sequence[Curve], kernel: Kernel, widths: Floats) -> Shared:
    """`widths` are the half-widths of the kernel's compounds as pure liquids."""
    usual = (widths / DEVIATIONS_PER_HALF_WIDTH) ** 2
    variances, weights = usual, np.zeros((len(curves), len(_PLACES)))
    expected = np.zeros((len(curves), UNKNOWNS))
    inflation = _surprises(curves, expected, np.full(len(curves), _FIRST_INFLATION))
    for _ in range(_ROUNDS):
        weights = _solved(curves, inflation, kernel, variances, weights)
        expected[:, _PLACES] = _spread(weights, kernel, variances)
        offsets = variances * _by_compound(kernel, weights[:, -2:])
        inflation = _surprises(curves, expected, inflation)
        variances = usual * tail_inflation(1 + offsets**2 / usual)

    information = _information(curves, np.maximum(inflation, 1))[0]
    told = _by_compound(kernel, information.diagonal(0, 1, 2)[:, -2:])
    learned = len(LEARNED)
    return Shared(
        weights[:, :learned] * _SHARED[:learned] ** 2 * kernel.unlikeness[:, None],
        expected[0, _PLACES[learned:-2]],
        offsets,
        (1 / variances + told) ** -0.5,
        expected,
        inflation,
    )


def _surprises(curves: Sequence[Curve], expected: Floats, inflation: Floats) -> Floats:
    for _ in range(3):
        inflation = np.array(list(map(pair_curves.surprise, curves, expected, inflation)))
    return inflation


def _information(curves: Sequence[Curve], inflation: Floats) -> tuple[Floats, Floats]:
    """Each pair's precision and weighted observation of what it shares."""
    axes = np.array([(each.axes / each.deviations[:, None])[_PLACES] for each in curves])
    precision = np.array([each.precision for each in curves])
    weighted = axes * (precision / (1 + inflation[:, None] * precision))[:, None, :]
    seen = np.array([each.seen for each in curves])
    return weighted @ axes.transpose(0, 2, 1), np.einsum("pij,pj->pi", weighted, seen)


def _spread(weights: Floats, kernel: Kernel, variances: Floats) -> Floats:
    """The prior covariance of all that is shared, times `weights`."""
    found, learned = np.empty_like(weights), np.arange(len(LEARNED))
    for columns, matrix in ((learned[~_IS_ODD], kernel.even), (learned[_IS_ODD], kernel.odd)):
        found[:, columns] = (weights[:, columns].T.astype(np.float32) @ matrix).T
    found[:, len(LEARNED) : -2] = weights[:, len(LEARNED) : -2].sum(axis=0)
    found[:, :-2] *= _SHARED**2
    totals = _by_compound(kernel, weights[:, -2:])
    found[:, -2:] = (variances * totals)[kernel.members]
    return found


def _solved(
    curves: Sequence[Curve], inflation: Floats, kernel: Kernel, variances: Floats, start: Floats
) -> Floats:
    """Solves (1 + Λ K) weights = η by conjugate gradients, made symmetric with a root of Λ."""
    information, observed = _information(curves, inflation)
    scale = np.append(_SHARED, [0.01, 0.01])
    values, vectors = np.linalg.eigh(information * np.outer(scale, scale))
    values = np.sqrt(np.maximum(values, 1e-8))
    root = vectors * values[:, None, :] / scale[:, None]

    def unrooted(weights: Floats) -> Floats:
        found: Floats = (np.einsum("pij,pi->pj", vectors, weights * scale) / values).ravel()
        return found

    def rooted(flat: Floats) -> Floats:
        found: Floats = np.einsum("pij,pj->pi", root, flat.reshape(start.shape))
        return found

    def apply(flat: Floats) -> Floats:
        spread = _spread(rooted(flat), kernel, variances)
        found: Floats = flat + np.einsum("pij,pi->pj", root, spread).ravel()
        return found

    shape = start.size, start.size
    solution, _ = iterative.cg(
        iterative.LinearOperator(shape, apply, dtype=float),
        unrooted(observed),
        unrooted(start),
        rtol=_TOLERANCE,
        maxiter=_MAX_STEPS,
        M=iterative.LinearOperator(shape, _rough_inverse(root, kernel, variances), dtype=float),
    )
    return rooted(solution)


def _rough_inverse(root: Floats, kernel: Kernel, variances: Floats) -> Callable[[Floats], Floats]:
    """Of the same system, with the kernel cut to a low rank and the rest of its diagonal."""
    even, odd = (_low_rank(matrix) for matrix in (kernel.even, kernel.odd))
    chosen = [odd if is_odd else even for is_odd in _IS_ODD]
    bases = [basis * scale for (basis, _), scale in zip(chosen, _SHARED, strict=False)]
    bases += [np.full((len(root), 1), scale) for scale in _SHARED[len(LEARNED) :]]
    rest = np.zeros(root.shape[:2])
    rest[:, : len(LEARNED)] = (
        np.transpose([own for _, own in chosen]) * _SHARED[: len(LEARNED)] ** 2
    )
    rest[:, -2:] = variances[kernel.members]
    local = np.linalg.inv(
        np.eye(root.shape[1]) + root.transpose(0, 2, 1) @ (rest[..., None] * root)
    )
    carried = root @ local
    coupling = carried @ root.transpose(0, 2, 1)
    upper = np.block(
        [
            [
                (one.T * coupling[:, i, j]) @ other
                if i <= j
                else np.zeros((len(one.T), len(other.T)))
                for j, other in enumerate(bases)
            ]
            for i, one in enumerate(bases)
        ]
    )
    factor = linalg.cho_factor(upper + np.eye(len(upper)), check_finite=False)
    ends = np.cumsum([basis.shape[1] for basis in bases])[:-1]

    def apply(flat: Floats) -> Floats:  # by Woodbury's identity
        vector = flat.reshape(rest.shape)
        lifted = np.einsum("pij,pj->ip", carried, vector)
        coarse = np.concatenate([row @ basis for row, basis in zip(lifted, bases, strict=False)])
        parts = np.split(linalg.cho_solve(factor, coarse, check_finite=False), ends)
        back = np.array([basis @ part for basis, part in zip(bases, parts, strict=True)])
        found: Floats = np.einsum("pij,pj->pi", local, vector)
        found -= np.einsum("pij,ip->pj", carried[:, : len(bases)], back)
        return found.ravel()

    return apply


def _low_rank(matrix: Singles) -> tuple[Floats, Floats]:
    """Pivoted Cholesky: columns whose products come near the matrix, and the diagonal left."""
    rest = matrix.diagonal().astype(float)
    rows = np.zeros((min(_RANK, len(rest)), len(rest)))
    for step, row in enumerate(rows):
        pivot = int(np.argmax(rest))
        row[:] = (matrix[pivot] - rows[:step, pivot] @ rows[:step]) / np.sqrt(rest[pivot] + 1e-4)
        rest = np.maximum(rest - row**2, 0)
    return rows.T, rest


def _by_compound(kernel: Kernel, values: Floats) -> Floats:
    """Sums of a value for each member of each pair."""
    return np.bincount(kernel.members.ravel(), values.ravel(), len(kernel.keys)).astype(float)
