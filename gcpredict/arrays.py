"""Short names for the array types used throughout, and arithmetic for one number or many.

The engine's equations take a `Number`, so the same code serves one state and a million. The
functions here stand in for NumPy's own, which are ten times slower on a single number.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import mul, or_
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Number: TypeAlias = float | Floats  # one value for all rows, or one for each
Truth: TypeAlias = bool | np.bool_ | Bools  # likewise

COMPLEX_STEP = 1e-20  # f(x + ih) has the imaginary part h f′(x), to the last digit


def run_starts(numbers: Ints) -> Ints:
    """Where each run of equal, non-negative numbers begins."""
    return np.flatnonzero(np.diff(numbers, prepend=-1))


def where(condition: Truth, if_so: Number, otherwise: Number) -> Number:
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_so, otherwise)
    return if_so if condition else otherwise


def is_anywhere(condition: Truth | Number) -> bool:
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def is_any(conditions: Iterable[Truth]) -> Truth:
    """Row by row."""
    return reduce(or_, conditions, False)


def negated(condition: Truth) -> Truth:
    return ~condition if isinstance(condition, np.ndarray) else not condition


def is_nan(values: Number) -> Truth:
    found: Truth = values != values
    return found


def blanked(values: Number, condition: Truth) -> Number:
    """With NaN where the condition holds, which it seldom does."""
    return np.where(condition, np.nan, values)[()] if is_anywhere(condition) else values


def maximum(values: Number, floor: Number) -> Number:
    """NaN if either is."""
    if isinstance(values, np.ndarray) or isinstance(floor, np.ndarray):
        return np.maximum(values, floor)
    return values if values > floor or values != values else floor


def minimum(values: Number, ceiling: Number) -> Number:
    """NaN if either is."""
    if isinstance(values, np.ndarray) or isinstance(ceiling, np.ndarray):
        return np.minimum(values, ceiling)
    return values if values < ceiling or values != values else ceiling


def exp(values: Number) -> Number:
    """NumPy's, to the last digit; but Python's own floats are quicker to go on with."""
    return np.exp(values) if isinstance(values, np.ndarray) else float(np.exp(values))


def log(values: Number) -> Number:
    return np.log(values) if isinstance(values, np.ndarray) else float(np.log(values))


def magnitude(values: Number) -> Number:
    """`abs`, whose type mypy loses on a union."""
    return values.__abs__()


def unless_nan(values: Number, otherwise: Number) -> Number:
    return where(is_nan(values), otherwise, values)


def root_sum_square(*parts: Number) -> Number:
    """How independent uncertainties add."""
    total: Number = np.sqrt(sum([part * part for part in parts]))
    return total


def dot(these: Sequence[Number], those: Sequence[Number]) -> Number:
    """Term by term, so that a row is rounded alike whatever its neighbours are.

    Whatever follows in the longer of the two is passed over.
    """
    total: Number = sum(map(mul, these, those))
    return total


def shares_of(amounts: Sequence[Number]) -> list[Number]:
    total = sum(amounts)
    return [amount / total for amount in amounts]


def stepped(values: Number, slope: Number = 1.0) -> Number:
    """Moved by an imaginary step. Plain arithmetic carries it to `slope_of`."""
    moved: Any = values + 1j * COMPLEX_STEP * slope
    return moved  # type: ignore[no-any-return]  # complex, for functions that do not mind


def slope_of(result: Number) -> Number:
    return result.imag / COMPLEX_STEP


def value_at(values: Number | Truth | Ints, row: int) -> float:
    if isinstance(values, np.ndarray):
        return float(values.item(row if values.size > 1 else 0))
    return float(values)


def rows_where(condition: Truth, rows: int) -> Sequence[int]:
    if isinstance(condition, np.ndarray) and condition.size != 1:
        return list(condition.nonzero()[0].tolist())
    return range(rows) if condition else ()
