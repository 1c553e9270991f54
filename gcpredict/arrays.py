"""Short names for the array types used throughout, and what several modules do with them."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def run_starts(numbers: Ints) -> Ints:
    """Where each run of equal, non-negative numbers begins."""
    return np.flatnonzero(np.diff(numbers, prepend=-1))
