"""The pressure of points that were measured under their own vapour, and so state none."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.measurements.points import Point
from gcpredict.measurements.stored import substances_of
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.units import SATURATION

SetLoader = Callable[[str], ParameterSet]

# Not the default set: a file that is imported again must give the same points.
VAPOUR_PRESSURE_SET = "general@2"
_MAX_DENSITY_ERROR = 0.001  # chosen: what the error of the pressure may do to a density


def vapour_pressures_MPa(points: Sequence[Point], load_set: SetLoader) -> list[float]:
    """Predicted, to three figures. NaN where there is none, or it is too rough for a density."""
    results = predict_batch(
        substances_of(pd.DataFrame(points, columns=list(Point._fields))),
        np.array([point.temperature_K for point in points]),
        np.full(len(points), SATURATION),
        Options(load_set(VAPOUR_PRESSURE_SET), properties=("vapour_pressure",)),
    )
    columns = results.columns
    pressure_MPa = columns["pressure_MPa"]
    # Raoult's law has no interval, and may be out by as much as it gives.
    error_MPa = columns["vapour_pressure_high_MPa"] - pressure_MPa
    error_MPa = np.where(np.isnan(error_MPa), pressure_MPa, error_MPa)
    is_rough = error_MPa * columns["isothermal_compressibility_per_MPa"] > _MAX_DENSITY_ERROR
    return [
        math.nan
        if row in results.errors or (is_rough[row] and not point.property)
        else float(f"{pressure_MPa[row]:.3g}")
        for row, point in enumerate(points)
    ]
