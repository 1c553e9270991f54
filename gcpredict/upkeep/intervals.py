"""Finds the compounds whose 95 % interval one set makes much wider than others do."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.measurements.stored import substances_of, systems_of
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.units import ATMOSPHERE_MPA

_MUCH_WIDER = 2.0
_STATE = ["smiles", "temperature_K", "pressure_MPa", "substance"]


@dataclass(frozen=True)
class Widening:
    """Half-widths at the state where they differ most. `before` is the set with the narrower."""

    smiles: str
    temperature_K: float
    pressure_MPa: float
    before: str
    before_kg_m3: float
    after_kg_m3: float
    factor: float


def widened(
    earlier: Sequence[ParameterSet], after: ParameterSet, measurements: pd.DataFrame
) -> list[Widening]:
    """Worst first. Looks at the measured states, and within the range of each changed anchor."""
    measured = list(
        dict.fromkeys(
            zip(
                systems_of(measurements),
                measurements["temperature_K"],
                measurements["pressure_MPa"],
                substances_of(measurements),
                strict=True,
            )
        )
    )
    found = []
    for before in earlier:
        states = pd.DataFrame(measured + _changed_anchors(before, after), columns=_STATE)
        old, new = _half_widths(before, states), _half_widths(after, states)
        rows = states[_STATE[:3]].assign(before=before.label, old=old, new=new, factor=new / old)
        wider = rows[rows["factor"] >= _MUCH_WIDER]
        found += [Widening(*row) for row in wider.itertuples(index=False)]
    worst: dict[str, Widening] = {}
    for each in sorted(found, key=lambda each: each.factor, reverse=True):
        worst.setdefault(each.smiles, each)
    return list(worst.values())


def _changed_anchors(before: ParameterSet, after: ParameterSet) -> list[tuple[Any, ...]]:
    return [
        (smiles, (anchor.min_temperature_K + anchor.max_temperature_K) / 2, ATMOSPHERE_MPA, smiles)
        for smiles, anchor in before.anchors.items()
        if after.anchors.get(smiles) != anchor
    ]


def _half_widths(parameter_set: ParameterSet, states: pd.DataFrame) -> Floats:
    results = predict_batch(
        list(states["substance"]),
        states["temperature_K"].to_numpy(float),
        states["pressure_MPa"].to_numpy(float),
        Options(parameter_set),
    )
    return np.asarray(results.columns["uncertainty_kg_m3"], float)
