"""Estimates by the published method."""

from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Floats, Number
from gcpredict.engine.pure import liquid_range
from gcpredict.engine.pure.method import Estimate, lacking_groups
from gcpredict.errors import ParameterSetError
from gcpredict.findings import Finding
from gcpredict.groups.batch import Batch, read_batch
from gcpredict.groups.ten_groups import (
    TEN_GROUPS,
    count_ten_groups,
    resembles_basic_compounds,
    ten_group_of,
)
from gcpredict.model import mlir, ten_groups, uncertainty
from gcpredict.model.mlir import Liquid
from gcpredict.sets.parameter_set import Anchor, ParameterSet

_UNFAMILIAR = Finding(
    "wide_interval",
    "The ten groups are often over 10 % off for such a molecule: use the set 'general'.",
)


class TenGroupMethod:
    sum_count = 1 + len(TEN_GROUPS)
    takes_anchors = False
    reach = liquid_range.TEN_GROUPS
    slopes_of = staticmethod(mlir.slopes_of)
    half_width = staticmethod(uncertainty.half_width)
    _DATA_RANGE = (293.0, 353.0, 140.0)

    def __init__(self, parameter_set: ParameterSet) -> None:
        self._set = parameter_set
        basic = read_batch(list(parameter_set.basic_compounds))
        column = ten_group_of(basic.grouping)
        counts = count_ten_groups(basic.grouping, column)
        if (
            basic.errors
            or (column < 0).any()
            or not len(counts) == len(TEN_GROUPS) == np.linalg.matrix_rank(counts)
        ):
            raise ParameterSetError(
                f"The basic compounds of {parameter_set.label} do not determine the ten groups."
            )
        constants = list(parameter_set.basic_compounds.values())
        self.equation = ten_groups.TenGroupEquation(constants, counts)

    def use_anchor(self, estimate: Estimate, row: int, anchor: Anchor) -> None:
        raise ParameterSetError(f"{self._set.label} has basic compounds, so it takes no anchors.")

    def isotherm(self, sums: Sequence[Number], temperature_K: Number) -> Liquid:
        return self.liquid(sums, temperature_K)

    def totals(self, sums: Sequence[Number], temperature_K: Number) -> Sequence[Number]:
        return sums

    def liquid(self, totals: Sequence[Number], temperature_K: Number) -> Liquid:
        return self.equation.liquid(totals, temperature_K)

    def group_names(self, batch: Batch) -> list[str]:
        return [TEN_GROUPS[c] for c in ten_group_of(batch.grouping)[batch.grouping.centres]]

    def estimate(self, batch: Batch, estimated_boiling_K: Floats, critical_K: Floats) -> Estimate:
        column = ten_group_of(batch.grouping)
        counts = count_ten_groups(batch.grouping, column)
        groups = [
            {name: int(count) for name, count in zip(TEN_GROUPS, row, strict=True) if count}
            for row in counts.tolist()
        ]
        is_familiar = resembles_basic_compounds(batch.grouping, counts)
        estimate = Estimate(
            self.equation.sums(counts),
            np.where(
                is_familiar,
                self._set.constant("half-width, familiar", 0.2),
                self._set.constant("half-width, other", 0.2),
            ),
            np.tile(self._DATA_RANGE, (len(counts), 1)),
            groups,
        )
        for molecule in np.flatnonzero(~is_familiar).tolist():
            estimate.findings[molecule].append(_UNFAMILIAR)

        def remedy(molecule: int) -> str:
            matched = ", ".join(f"{count} × {name}" for name, count in groups[molecule].items())
            return f"Its ten groups matched {matched or 'nothing here'}; use the set 'general'."

        estimate.errors = lacking_groups(batch, column < 0, self._set, remedy)
        return estimate
