"""The vapour pressure, from Clapeyron's equation through the normal boiling point."""

from collections.abc import Iterable, Sequence

import numpy as np

from gcpredict.arrays import Floats, Number, dot, unless_nan
from gcpredict.model.properties.law import Known, Law, Priors
from gcpredict.units import ATMOSPHERE_MPA, PRESSURE

_ABSOLUTE = [unit for unit in PRESSURE.units.values() if not unit.offset]


def log_atmospheres(coefficients: Iterable[Number], temperature_K: Number) -> Number:
    """ln(p / 1 atm). With y = T/Tb, and Z the compressibility factor, its slope follows

        ΔH / (ΔZ R Tb) = S (1 − a (y − 1) + b (y − 1)²)

    The coefficients are Tb, ln S, artanh(a / 2√b) and ln b, which keep the curve rising.
    """
    boiling_K, log_entropy, tilt, log_bend = coefficients
    y, b = temperature_K / boiling_K, np.exp(log_bend)
    a, x, log_y = 2 * np.sqrt(b) * np.tanh(tilt), 1 - 1 / y, np.log(y)
    shape = x - a * (log_y - x) + b * (y - 1 - 2 * log_y + x)
    logarithm: Number = np.exp(log_entropy) * shape
    return logarithm


def log_vapour_pressure(coefficients: Floats, temperature_K: Floats, _: Known) -> Floats:
    log_MPa: Floats = np.log(ATMOSPHERE_MPA) + log_atmospheres(coefficients, temperature_K)
    return log_MPa


def raoult(mole_fractions: Sequence[Number], pressures_MPa: Sequence[Number]) -> Number:
    return dot(mole_fractions, [unless_nan(each, 0.0) for each in pressures_MPa])  # salts have none


def _difficulty(pressure_MPa: Floats) -> Floats:
    """Low pressures are hard to measure."""
    return np.hypot(1, np.maximum(np.log(0.01 / pressure_MPa), 0) / 2.5)


LAW = Law(
    name="vapour_pressure",
    symbol="Psat",
    units={"MPa": 1, "mPa": 1e-9} | {unit.name: unit.scale for unit in _ABSOLUTE},
    suffix="MPa",
    thermoml_name="Vapor or sublimation pressure, kPa",
    log_value=log_vapour_pressure,
    molecules=Priors(
        start=(0.0, 2.47, 0.2, -0.1),
        terms=(0.0, 0.005, 0.008, 0.0),
        presence=0.0,
        own=(0.0, 0.025, 0.1, 0.4),
        unseen=(12.0, 0.045, 0.15, 0.45),
        source=0.01,
        point=0.006,
    ),
    salts=None,
    values=(1e-7, 100.0),
    max_reduced_temperature=1.0,
    max_pressure_MPa=np.inf,
    mixing_rule=raoult,
    is_in_every_answer=True,
    starts_at_boiling_point=True,
    difficulty=_difficulty,
)
