"""Linear regression on terms under Gaussian priors, with one solver for every such fit.

Conjugate gradients need only products with the sparse counts, so the work is linear in the
compounds. The few terms that the data pin down tightly would make them slow, so the
preconditioner solves for those exactly.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, cg

from gcpredict.arrays import Floats
from gcpredict.errors import ParameterSetError
from gcpredict.model.counts import TermCounts, family_of

Matrix = sparse.csr_array

TAIL_DEGREES = 3.0  # of Student's t, which every robust fit assumes
_EXACT_FIRST, _EXACT_OTHERS = 1500, 500  # terms, for the first direction and for each other
# Of the residual, relative. The phase limits need the tighter one to fix their stored digits.
_TOLERANCE, _REGRESSION_TOLERANCE = 1e-7, 1e-10
_MAX_STEPS = 5000
_COMMON_TERMS = 700
# Terms in more compounds than this are multiplied as dense columns, which is much faster.
_DENSE_FROM = 60


def count_matrix(terms: TermCounts) -> Matrix:
    shape = (terms.molecules, len(terms.names))
    return sparse.csr_array((terms.count, (terms.molecule, terms.term)), shape=shape)


def prior_variances(names: Sequence[str], deviations: Mapping[str, float]) -> Floats:
    """From each family's standard deviation. A family that is not listed stays at zero."""
    return np.array([deviations.get(family_of(name), 0.0) ** 2 for name in names])


def tail_inflation(expected_square: Floats) -> Floats:
    """The factor on a variance that makes its errors Student-t, given E[(error/σ)²]."""
    return (TAIL_DEGREES + expected_square) / (TAIL_DEGREES + 1)


def most_probable(
    counts: Matrix,
    deviations: Floats,
    information: Floats,
    score: Floats,
    start: Floats,
    tolerance: float = _TOLERANCE,
) -> Floats:
    """The coefficients, by term and direction, with independent Gaussian priors about zero.

    With θ a compound's row of counts @ coefficients, its log-likelihood is
    score·θ - θ·information·θ / 2.
    """
    by_term = sparse.csr_array(counts.T)
    preconditioners = [
        _preconditioner(
            by_term, deviations[:, d], information[:, d, d], _EXACT_OTHERS if d else _EXACT_FIRST
        )
        for d in range(deviations.shape[1])
    ]

    def times(flat: Floats) -> Floats:
        sums = counts @ (deviations * flat.reshape(deviations.shape))
        weighted = np.einsum("cij,cj->ci", information, sums)
        return np.asarray(flat + (deviations * (by_term @ weighted)).ravel())

    def roughly(flat: Floats) -> Floats:
        columns = zip(preconditioners, flat.reshape(deviations.shape).T, strict=True)
        return np.column_stack([solve(column) for solve, column in columns]).ravel()

    shape = deviations.size, deviations.size
    found, failed = cg(
        LinearOperator(shape=shape, matvec=times, dtype=np.float64),
        (deviations * (by_term @ score)).ravel(),
        (start / np.where(deviations > 0, deviations, np.inf)).ravel(),
        rtol=tolerance,
        maxiter=_MAX_STEPS,
        M=LinearOperator(shape=shape, matvec=roughly, dtype=np.float64),
    )
    if failed:
        raise ParameterSetError("The regression on terms did not converge.", "nothing_to_fit")
    return np.asarray(deviations * found.reshape(deviations.shape))


def _preconditioner(
    by_term: Matrix, deviations: Floats, information: Floats, most_exact: int
) -> Callable[[Floats], Floats]:
    diagonal = 1 + deviations**2 * (by_term.power(2) @ information)
    exact = min(most_exact, max(1, int((diagonal > 2).sum())))
    tight = np.argsort(-diagonal, kind="stable")[:exact]
    rows = sparse.csr_array(by_term[tight] * deviations[tight, None])
    block = linalg.cho_factor(((rows * information) @ rows.T).toarray() + np.eye(len(tight)))

    def solve(values: Floats) -> Floats:
        solved: Floats = values / diagonal
        solved[tight] = linalg.cho_solve(block, values[tight], check_finite=False)
        return solved

    return solve


@dataclass(frozen=True)
class Regression:
    """values ≈ counts @ coefficients, for given variances of the coefficients and of the noise."""

    counts: Matrix
    variances: Floats
    values: Floats
    noise_variance: Floats
    start: Floats | None = None  # the coefficients of a similar problem

    @cached_property
    def coefficients(self) -> Floats:
        information = 1 / self.noise_variance[:, None]
        start = np.zeros(len(self.variances)) if self.start is None else self.start
        return most_probable(
            self.counts,
            np.sqrt(self.variances)[:, None],
            information[:, :, None],
            information * self.values[:, None],
            start[:, None],
            _REGRESSION_TOLERANCE,
        )[:, 0]

    @cached_property
    def left_out_errors(self) -> Floats:
        """Each value less its prediction from the others. Exact, and so cubic in their number."""
        scaled = sparse.csc_array(self._scaled_counts())
        is_common = np.diff(scaled.indptr) > _DENSE_FROM
        common, rare = scaled[:, is_common].toarray(), scaled[:, ~is_common]
        covariance = common @ common.T + (rare @ rare.T).toarray()
        covariance[np.diag_indices_from(covariance)] += self.noise_variance
        return self._weighted_residuals() / _inverse(covariance).diagonal()

    def refitted(self, values: Floats, noise_variance: Floats) -> "Regression":
        return Regression(self.counts, self.variances, values, noise_variance, self.coefficients)

    def robust_variance(self, noise: Floats) -> Floats:
        """The next round's variance of the noise: wider where a value lay far from the rest."""
        surprise = self._weighted_residuals() ** 2 - self._left_out_precisions()
        expected_square = self.noise_variance * (1 + self.noise_variance * surprise)
        return noise**2 * tail_inflation(expected_square / noise**2)

    def _weighted_residuals(self) -> Floats:
        return np.asarray((self.values - self.counts @ self.coefficients) / self.noise_variance)

    def _scaled_counts(self) -> Matrix:
        scaled = sparse.csr_array(self.counts * np.sqrt(self.variances))
        scaled.eliminate_zeros()
        return scaled

    def _left_out_precisions(self) -> Floats:
        """By Woodbury's identity, and as if no two compounds shared a rare term."""
        scaled = self._scaled_counts()
        squares = scaled.power(2)
        shared = abs(scaled).sum(axis=0) ** 2 - squares.sum(axis=0)
        order = np.argsort(-shared, kind="stable")
        common = scaled[:, order[:_COMMON_TERMS]]
        own = 1 / (self.noise_variance + squares[:, order[_COMMON_TERMS:]].sum(axis=1))
        inner = (common.T @ (common * own[:, None])).toarray() + np.eye(common.shape[1])
        explained = common.multiply(common @ _inverse(inner)).sum(axis=1)
        return np.asarray(own - own**2 * explained)


def robust_regression(
    counts: Matrix, variances: Floats, values: Floats, noise: Floats, rounds: int
) -> Regression:
    """Fit values ≈ counts @ coefficients, with heavy-tailed noise of about the given size."""
    fit = Regression(counts, variances, values, noise**2)
    for _ in range(rounds - 1):
        fit = fit.refitted(values, fit.robust_variance(noise))
    return fit


def _inverse(covariance: Floats) -> Floats:
    """Of a positive definite matrix, which is overwritten."""
    factor = linalg.cholesky(covariance.T, lower=True, overwrite_a=True, check_finite=False)
    triangle, _ = linalg.lapack.dpotri(factor, lower=True, overwrite_c=True)
    diagonal = triangle.diagonal().copy()
    full: Floats = triangle + triangle.T
    np.fill_diagonal(full, diagonal)
    return full
