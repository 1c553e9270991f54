"""The published method: at each temperature, ten basic compounds give the ten groups."""

from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Floats, Number
from gcpredict.model.mlir import Liquid
from gcpredict.sets.parameter_set import BasicCompound


class TenGroupEquation:
    """The mixing rule is linear in s and r, so a molecule is a weighted sum of the compounds.

    Its sums are n, then the weight of each compound.
    """

    def __init__(self, compounds: Sequence[BasicCompound], group_counts: Floats) -> None:
        """`group_counts` has a row for each compound and a column for each group."""
        self._constants = np.array(compounds, float).T
        self._weights = np.linalg.inv(group_counts / group_counts.sum(axis=1, keepdims=True))

    def sums(self, group_counts: Floats) -> Floats:
        weights = (group_counts[:, :, None] * self._weights).sum(axis=1)
        return np.column_stack([group_counts.sum(axis=1), weights])

    def liquid(self, sums: Sequence[Number], temperature_K: Number) -> Liquid:
        n, *weights = sums
        a2, a1, b2, b1 = self._constants
        with np.errstate(all="ignore"):
            inverse = 1 / np.asarray(temperature_K)[..., None]
            a, b = a2 + a1 * inverse, b2 + b1 * inverse
            shares = np.array(weights).T
            s, r = ((shares * each).sum(axis=-1) / n for each in (np.sqrt(b), np.sqrt(-a / b)))
        return Liquid(n, s, r)
