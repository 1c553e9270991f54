import numpy as np
import pytest
from scipy import linalg, sparse

from gcpredict.fitting.regression import most_probable, robust_regression


def test_the_regression_agrees_with_the_normal_equations():
    random = np.random.default_rng(0)
    counts = (random.random((300, 1200)) < 3 / np.arange(3, 1203) ** 0.8).astype(float)
    variances, values = random.uniform(0.5, 2, 1200), random.normal(size=300)

    def direct(rows):
        normal = 4 * counts[rows].T @ counts[rows] + np.diag(1 / variances)
        return np.linalg.solve(normal, 4 * counts[rows].T @ values[rows])

    found = robust_regression(sparse.csr_array(counts), variances, values, np.full(300, 0.5), 1)
    assert found.coefficients == pytest.approx(direct(slice(None)), abs=1e-5)
    without_first = values[0] - counts[0] @ direct(slice(1, None))
    assert found.left_out_errors[0] == pytest.approx(without_first, abs=1e-4)


def test_a_misprint_hardly_moves_the_regression():
    values = np.array([10.0] * 19 + [100.0])
    counts = sparse.csr_array(np.ones((20, 1)))
    found = robust_regression(counts, np.array([1e4]), values, np.ones(20), 4)
    assert found.coefficients[0] == pytest.approx(10, abs=0.05)


def test_coupled_directions_agree_with_a_dense_solve():
    # More terms than the preconditioner takes exactly, and some that their prior holds at zero.
    random = np.random.default_rng(1)
    counts = (random.random((200, 700)) < 0.03).astype(float)
    deviations = random.uniform(0.5, 2, (700, 2)) * (random.random((700, 2)) < 0.95)
    factors, score = random.normal(size=(200, 2, 2)), random.normal(size=(200, 2))
    information = factors @ factors.transpose(0, 2, 1)

    design = np.kron(counts, np.eye(2)) * deviations.ravel()
    normal = design.T @ linalg.block_diag(*information) @ design + np.eye(1400)
    direct = deviations.ravel() * np.linalg.solve(normal, design.T @ score.ravel())
    found = most_probable(sparse.csr_array(counts), deviations, information, score, 0 * deviations)
    assert found.ravel() == pytest.approx(direct, abs=1e-4)
