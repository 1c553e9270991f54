"""Solves for the terms' coefficients, at a cost in proportion to the number of compounds.

Conjugate gradients need only products with the sparse counts. The few terms that the data pin
down tightly would make them slow, so the preconditioner solves for those exactly.
"""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, cg

from gcpredict.arrays import Floats
from gcpredict.fitting.regression import Matrix

_EXACT_SIZES, _EXACT_SHAPES = 1500, 500  # terms, for the first direction and for each other
_TOLERANCE = 1e-7
_MAX_STEPS = 400


def most_probable(
    counts: Matrix, deviations: Floats, information: Floats, pull: Floats, start: Floats
) -> Floats:
    """The coefficients, by term and direction, with independent Gaussian priors about zero.

    With θ a compound's row of counts @ coefficients, its log-likelihood is
    pull·θ - θ·information·θ / 2.
    """
    by_term = sparse.csr_array(counts.T)
    solvers = [
        _rough_solver(by_term, deviations[:, d], information[:, d, d], is_size=d == 0)
        for d in range(deviations.shape[1])
    ]

    def times(flat: Floats) -> Floats:
        sums = counts @ (deviations * flat.reshape(deviations.shape))
        weighted = np.einsum("cij,cj->ci", information, sums)
        return np.asarray(flat + (deviations * (by_term @ weighted)).ravel())

    def roughly(flat: Floats) -> Floats:
        columns = zip(solvers, flat.reshape(deviations.shape).T, strict=True)
        return np.column_stack([solve(column) for solve, column in columns]).ravel()

    shape = deviations.size, deviations.size
    found, _ = cg(
        LinearOperator(shape=shape, matvec=times, dtype=np.float64),
        (deviations * (by_term @ pull)).ravel(),
        (start / np.where(deviations > 0, deviations, np.inf)).ravel(),
        rtol=_TOLERANCE,
        maxiter=_MAX_STEPS,
        M=LinearOperator(shape=shape, matvec=roughly, dtype=np.float64),
    )
    return np.asarray(deviations * found.reshape(deviations.shape))


def _rough_solver(
    by_term: Matrix, deviations: Floats, information: Floats, is_size: bool
) -> Callable[[Floats], Floats]:
    diagonal = 1 + deviations**2 * (by_term.power(2) @ information)
    most = _EXACT_SIZES if is_size else _EXACT_SHAPES
    tight = np.argsort(-diagonal, kind="stable")[: min(most, max(1, int((diagonal > 2).sum())))]
    rows = sparse.csr_array(by_term[tight] * deviations[tight, None])
    block = linalg.cho_factor(((rows * information) @ rows.T).toarray() + np.eye(len(tight)))

    def solve(values: Floats) -> Floats:
        solved: Floats = values / diagonal
        solved[tight] = linalg.cho_solve(block, values[tight], check_finite=False)
        return solved

    return solve
