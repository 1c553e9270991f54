"""Finds the density at which an isotherm reaches a pressure, for many states at once."""

from collections.abc import Callable

import numpy as np

from gcpredict.arrays import Floats

_HALVINGS = 52  # one for each bit of a float


def rising_root(excess: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Where `excess` rises through zero between the bounds; NaN where they bracket no root.

    SciPy's solvers take one state at a time before 1.15, and longer to import than this to run.
    """
    is_bracketed = (excess(low) <= 0) & (excess(high) >= 0)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_below = excess(middle) < 0
        low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
    return np.where(is_bracketed, (low + high) / 2, np.nan)
