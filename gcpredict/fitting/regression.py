"""Linear regression on terms under Gaussian priors, solved on the side of the observations.

A few hundred terms are common and the other thousands rare. The common ones are solved
directly, and conjugate gradients bring in the rest, so the work is linear in the compounds.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, cg

from gcpredict.arrays import Floats
from gcpredict.errors import ParameterSetError
from gcpredict.model.counts import TermCounts, family_of

Matrix = sparse.csr_array

# Terms in more compounds than this are multiplied as dense columns, which is much faster.
_DENSE_FROM = 60
TAIL_DEGREES = 3.0
_SOLVED_DIRECTLY = 700  # terms
_TOLERANCE = 1e-7


def count_matrix(terms: TermCounts) -> Matrix:
    shape = (terms.molecules, len(terms.names))
    return sparse.csr_array((terms.count, (terms.molecule, terms.term)), shape=shape)


def prior_variances(names: Sequence[str], deviations: Mapping[str, float]) -> Floats:
    """From each family's standard deviation. A family that is not listed stays at zero."""
    return np.array([deviations.get(family_of(name), 0.0) ** 2 for name in names])


def kernel(counts: Matrix, variances: Floats) -> Floats:
    """The prior covariance of the compounds' sums."""
    scaled = sparse.csc_array(counts * np.sqrt(variances))
    scaled.eliminate_zeros()
    is_common = np.diff(scaled.indptr) > _DENSE_FROM
    common, rare = scaled[:, is_common].toarray(), scaled[:, ~is_common]
    covariance: Floats = common @ common.T + (rare @ rare.T).toarray()
    return covariance


def inverse(covariance: Floats) -> Floats:
    """Of a positive definite matrix, which is overwritten."""
    factor = linalg.cholesky(covariance.T, lower=True, overwrite_a=True, check_finite=False)
    triangle, _ = linalg.lapack.dpotri(factor, lower=True, overwrite_c=True)
    diagonal = triangle.diagonal().copy()
    full: Floats = triangle + triangle.T
    np.fill_diagonal(full, diagonal)
    return full


def tail_inflation(expected_square: Floats) -> Floats:
    """The factor on a variance that makes its errors Student-t, given E[(error/σ)²]."""
    return (TAIL_DEGREES + expected_square) / (TAIL_DEGREES + 1)


class Solution(NamedTuple):
    coefficients: Floats
    weights: Floats  # the precision matrix times the values
    precisions: Floats  # its diagonal, approximately: as if no two compounds shared a rare term


class Ridge:
    """Solves values ≈ counts @ coefficients, for any values and variances of their noise."""

    def __init__(self, counts: Matrix, variances: Floats) -> None:
        self._deviations = np.sqrt(variances)
        self._scaled = sparse.csr_array(counts * self._deviations)
        self._scaled.eliminate_zeros()
        squares = self._scaled.power(2)
        # All that a term adds to the covariance off its diagonal, which is what slows the solve.
        coupling = abs(self._scaled).sum(axis=0) ** 2 - squares.sum(axis=0)
        order = np.argsort(-coupling, kind="stable")
        self._common = self._scaled[:, order[:_SOLVED_DIRECTLY]]
        self._rare_variance = squares[:, order[_SOLVED_DIRECTLY:]].sum(axis=1)

    def solve(self, values: Floats, noise_variance: Floats, start: Floats | None) -> Solution:
        """`start` is the weights of a like problem, if there are any."""
        scaled, common, shape = self._scaled, self._common, (len(values), len(values))
        own = 1 / (noise_variance + self._rare_variance)
        inner = (common.T @ (common * own[:, None])).toarray() + np.eye(common.shape[1])
        posterior = inverse(inner)

        def covariance(vector: Floats) -> Floats:
            product: Floats = noise_variance * vector + scaled @ (scaled.T @ vector)
            return product

        def nearly_precision(vector: Floats) -> Floats:
            """By Woodbury's identity."""
            product: Floats = own * (vector - common @ (posterior @ (common.T @ (own * vector))))
            return product

        weights, failed = cg(
            LinearOperator(shape, covariance, dtype=float),
            values,
            start,
            rtol=_TOLERANCE,
            M=LinearOperator(shape, nearly_precision, dtype=float),
        )
        if failed:
            raise ParameterSetError("The regression on terms did not converge.", "nothing_to_fit")
        explained = common.multiply(common @ posterior).sum(axis=1)
        return Solution(self._deviations * (scaled.T @ weights), weights, own - own**2 * explained)


def robust_variance(solution: Solution, noise_variance: Floats, noise: Floats) -> Floats:
    """The next round's variance of the noise: wider where a value lay far from the rest."""
    surprise = solution.weights**2 - solution.precisions
    return noise**2 * tail_inflation(noise_variance * (1 + noise_variance * surprise) / noise**2)


@dataclass(frozen=True)
class Regression:
    coefficients: Floats
    _weights: Floats
    _counts: Matrix
    _variances: Floats
    _noise_variance: Floats

    @cached_property
    def left_out_errors(self) -> Floats:
        """Each value less its prediction from the others. Exact, and so cubic in their number."""
        covariance = kernel(self._counts, self._variances)
        covariance[np.diag_indices_from(covariance)] += self._noise_variance
        return self._weights / inverse(covariance).diagonal()


def robust_regression(
    counts: Matrix, variances: Floats, values: Floats, noise: Floats, rounds: int
) -> Regression:
    """Fit values ≈ counts @ coefficients, with heavy-tailed noise of about the given size."""
    ridge, noise_variance = Ridge(counts, variances), noise**2
    solution = ridge.solve(values, noise_variance, None)
    for _ in range(rounds - 1):
        noise_variance = robust_variance(solution, noise_variance, noise)
        solution = ridge.solve(values, noise_variance, solution.weights)
    return Regression(solution.coefficients, solution.weights, counts, variances, noise_variance)
