"""A liquid shut in a rigid vessel keeps its density.

An error in that density is the same before and after, and cancels. What remains is the error of
the expansion and of the compression between the two states.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gcpredict.arrays import Floats

Columns = Mapping[str, NDArray[Any]]
COLUMNS = (
    "temperature_K", "pressure_MPa", "density_kg_m3", "uncertainty_kg_m3", "basis",
    "thermal_expansion_per_K", "isothermal_compressibility_per_MPa",
)  # fmt: skip

# Chosen relative errors at 95 %: within a liquid's own measurements, and from its groups.
_EXPANSION_ERROR = 0.04, 0.10
_COMPRESSION_ERROR = 0.10, 0.20
_GROWTH_SHARE = 1.5
_LEAST_EXPANSION_PER_K = 3e-4  # water's is near zero, but its error is not


def half_width_kg_m3(filled: Columns, final: Columns) -> Floats:
    """Of the difference between the densities at the two states."""

    def change(name: str) -> Floats:
        difference: Floats = final[name] - filled[name]
        return difference

    def mean(name: str) -> Floats:
        size: Floats = np.abs(final[name] + filled[name]) / 2
        return size

    expansion = np.maximum(mean("thermal_expansion_per_K"), _LEAST_EXPANSION_PER_K)
    compression = mean("isothermal_compressibility_per_MPa") * change("pressure_MPa")
    measured, unmeasured = (
        filled["density_kg_m3"]
        * np.hypot(warming * expansion * change("temperature_K"), squeezing * compression)
        for warming, squeezing in zip(_EXPANSION_ERROR, _COMPRESSION_ERROR, strict=True)
    )
    # An anchor's own interval grows between the states as far as they lie beyond its data.
    growth = np.sqrt(2 * mean("uncertainty_kg_m3") * np.abs(change("uncertainty_kg_m3")))
    anchored = np.clip(_GROWTH_SHARE * growth, measured, unmeasured)
    usual = np.where(final["basis"] == "anchored", anchored, unmeasured)
    # Far from all data, or near the critical point, that growth is larger still.
    width: Floats = np.maximum(usual, np.abs(change("uncertainty_kg_m3")))
    return width
