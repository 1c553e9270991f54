"""Short names for the array types used throughout, and what several modules do with them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Number = Any  # what an equation takes alike: an array, or one real or complex number


def run_starts(numbers: Ints) -> Ints:
    """Where each run of equal, non-negative numbers begins."""
    return np.flatnonzero(np.diff(numbers, prepend=-1))


# These take one number as well as an array, for which NumPy's own are ten times slower.
def where(condition: Number, if_so: Number, otherwise: Number) -> Number:
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_so, otherwise)
    return if_so if condition else otherwise


def is_anywhere(condition: Number) -> bool:
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def blanked(values: Floats, condition: Number) -> Floats:
    """With NaN where the condition holds, which it seldom does."""
    return np.where(condition, np.nan, values) if is_anywhere(condition) else values
