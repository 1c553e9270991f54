"""The temperature above which a measurement is not of a liquid."""

import math

import numpy as np

from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.measurements.thermoml_saturation import VAPOUR_PRESSURE_SET, SetLoader
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K


def measured_critical_K(load_set: SetLoader, smiles: str) -> float:
    """NaN for an estimate, which is no ground for passing over a measurement."""
    state = np.array([STANDARD_TEMPERATURE_K]), np.array([ATMOSPHERE_MPA])
    found = predict_batch([smiles], *state, Options(load_set(VAPOUR_PRESSURE_SET))).columns
    is_measured = "critical_temperature_K" in found["measured_limits"][0]
    return float(found["critical_temperature_K"][0]) if is_measured else math.nan
