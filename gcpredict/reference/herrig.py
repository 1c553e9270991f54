"""Values from the reference equation for heavy water (Herrig et al. 2018), to judge ours by."""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.reference.data import table

MIN_TEMPERATURE_K, CRITICAL_TEMPERATURE_K, MAX_TEMPERATURE_K = 276.97, 643.85, 825.0


def second_virial_cm3_mol(temperature_K: float) -> float:
    temperatures, values = _column("second_virial_cm3_mol")
    return -float(np.exp(np.interp(-1 / temperature_K, -1 / temperatures, np.log(-values))))


def third_virial_cm6_mol2(temperature_K: float) -> float:
    return float(np.interp(temperature_K, *_column("third_virial_cm6_mol2")))


def vapour_pressure_MPa(temperature_K: float) -> float:
    """Infinite above the critical temperature, where no pressure condenses it."""
    if temperature_K > CRITICAL_TEMPERATURE_K:
        return np.inf
    temperatures, values = _column("vapour_pressure_MPa")
    return float(np.exp(np.interp(-1 / temperature_K, -1 / temperatures, np.log(values))))


def _column(name: str) -> tuple[Floats, Floats]:
    rows = np.array([(float(T), row[name]) for T, row in table("heavy_water_reference").items()])
    temperatures, values = rows[~np.isnan(rows[:, 1])].T
    return temperatures, values
