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

# Relative errors at 95 %: for a liquid with measurements of its own, and for any other.
_EXPANSION_ERROR = 0.05, 0.12
_COMPRESSION_ERROR = 0.15, 0.25
_LEAST_EXPANSION_PER_K = 3e-4  # water's is near zero, but its error is not


def half_width_kg_m3(filled: Columns, final: Columns) -> Floats:
    """Of the difference between the densities at the two states."""

    def change(name: str) -> Floats:
        difference: Floats = final[name] - filled[name]
        return difference

    def mean(name: str) -> Floats:
        size: Floats = np.abs(final[name] + filled[name]) / 2
        return size

    is_anchored = final["basis"] == "anchored"
    expansion = np.maximum(mean("thermal_expansion_per_K"), _LEAST_EXPANSION_PER_K)
    compressibility = mean("isothermal_compressibility_per_MPa")
    usual = filled["density_kg_m3"] * np.hypot(
        np.where(is_anchored, *_EXPANSION_ERROR) * expansion * change("temperature_K"),
        np.where(is_anchored, *_COMPRESSION_ERROR) * compressibility * change("pressure_MPa"),
    )
    # Far from the data, or near the critical point, the prediction's own interval grows faster.
    width: Floats = np.maximum(usual, np.abs(change("uncertainty_kg_m3")))
    return width
