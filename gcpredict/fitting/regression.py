"""Linear regression on terms under Gaussian priors, solved on the side of the observations.

There are more terms than observations, and this way the inverse that the solve needs also
gives every compound's leave-one-out prediction.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from gcpredict.arrays import Floats
from gcpredict.model.counts import TermCounts, family_of

Matrix = sparse.csr_array

# Terms in more compounds than this are multiplied as dense columns, which is much faster.
_DENSE_FROM = 60
_TAIL_DEGREES = 3.0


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
    return (_TAIL_DEGREES + expected_square) / (_TAIL_DEGREES + 1)


class Regression(NamedTuple):
    coefficients: Floats
    left_out_errors: Floats


def robust_regression(
    counts: Matrix, variances: Floats, values: Floats, noise: Floats, rounds: int
) -> Regression:
    """Fit values ≈ counts @ coefficients, with heavy-tailed noise of about the given size."""
    prior = kernel(counts, variances)
    noise_variance = noise**2
    for _ in range(rounds):
        covariance = prior.copy()
        covariance[np.diag_indices_from(covariance)] += noise_variance
        precision = inverse(covariance)
        weights = precision @ values
        unexplained = noise_variance * (1 + noise_variance * (weights**2 - precision.diagonal()))
        noise_variance = noise**2 * tail_inflation(unexplained / noise**2)
    return Regression(variances * (counts.T @ weights), weights / precision.diagonal())
