"""Estimates from fitted groups and the critical temperature, for the whole liquid range."""

from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Floats, Number
from gcpredict.engine.pure import liquid_range
from gcpredict.engine.pure.method import Estimate
from gcpredict.engine.pure.sized_method import SizedMethod
from gcpredict.groups.batch import Batch
from gcpredict.model import full_range, mlir, sized, uncertainty
from gcpredict.model.mlir import Liquid, Response
from gcpredict.sets.parameter_set import Anchor

_UNKNOWN_CRITICAL_K = 650.0  # of a typical liquid, for a set that has no phase limits
_OWN_SUMS = full_range.Sums._fields.index("critical_K") - len(sized.COEFFICIENTS)
_WATER_HALF_WIDTH = 5e-3  # which covers the volumes of its isotopologues


class FullRangeMethod(SizedMethod):
    sum_count = len(full_range.Sums._fields)
    reach = liquid_range.FULL_RANGE
    slopes_of = staticmethod(mlir.slopes_by_difference)

    def isotherm(self, sums: Sequence[Number], temperature_K: Number) -> Liquid:
        return full_range.isotherm(sums, temperature_K)

    def totals(self, sums: Sequence[Number], temperature_K: Number) -> Sequence[Number]:
        return full_range.totals(sums, temperature_K)

    def liquid(self, totals: Sequence[Number], temperature_K: Number) -> Liquid:
        return full_range.liquid(totals, temperature_K)

    def half_width(self, given: uncertainty.Circumstances, response: Response) -> Number:
        return uncertainty.full_range_half_width(given, response)

    def use_anchor(self, estimate: Estimate, row: int, anchor: Anchor) -> None:
        estimate.sums[row, :-1] = *anchor.sums, *anchor.own_sums, anchor.critical_K
        if not (anchor.size and anchor.critical_K):  # as a hand edit may leave them
            estimate.sums[row] = np.nan
        # Beyond its own data an anchor has its groups' shape, and so their data behind it.
        theirs = anchor.data_range if row in estimate.errors else estimate.data_range[row]
        lowest, highest = np.sort([anchor.data_range, theirs], axis=0)
        estimate.data_range[row] = lowest[0], *highest[1:]

    def estimate(self, batch: Batch, estimated_boiling_K: Floats, critical_K: Floats) -> Estimate:
        estimate = super().estimate(batch, estimated_boiling_K, critical_K)
        own = np.zeros((len(critical_K), _OWN_SUMS))
        estimate.sums = np.column_stack([estimate.sums, own, *fixed_sums(batch, critical_K)])
        if water := self._set.anchors.get("O"):  # it is one group, which only it can measure
            for row in np.flatnonzero(~batch.grouping.is_organic).tolist():
                if batch.molecules[row].formula == "H2O":
                    self.use_anchor(estimate, row, water)
                    estimate.anchor(row, "O", _WATER_HALF_WIDTH)
        return estimate


def fixed_sums(batch: Batch, critical_K: Floats) -> tuple[Floats, Floats]:
    """The last two of `full_range.Sums`, which no density is fitted to."""
    pieces = batch.description.pieces
    known_K = np.nan_to_num(critical_K, nan=_UNKNOWN_CRITICAL_K)
    return np.where(pieces > 1, full_range.SALT_CRITICAL_K, known_K), np.maximum(pieces / 2, 1)
