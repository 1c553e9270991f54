"""Which temperatures and pressures can be asked for at all."""

import math

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.errors import StateError, quoted
from gcpredict.units import LIQUID_PRESSURE, SATURATION

MIN_TEMPERATURE_K = 60.0
MAX_TEMPERATURE_K = 10_000.0
MAX_PRESSURE_MPA = 1000.0


def is_possible(temperature_K: Floats, pressure_MPa: Floats) -> Bools:
    return (
        (temperature_K >= MIN_TEMPERATURE_K)
        & (temperature_K <= MAX_TEMPERATURE_K)
        & (pressure_MPa >= 0)
        & (pressure_MPa <= MAX_PRESSURE_MPA)
    )


def require_possible(temperature_K: Floats, pressure_MPa: Floats) -> None:
    """Of arrays of one shape, whose pressures may be `SATURATION`."""
    possible = is_possible(temperature_K, np.where(pressure_MPa == SATURATION, 0, pressure_MPa))
    if not possible.all():
        first = int(np.argmin(possible))
        raise state_error(float(temperature_K.flat[first]), float(pressure_MPa.flat[first]))


def state_error(temperature_K: float, pressure_MPa: float) -> StateError:
    """Why a state is not possible."""
    if not math.isfinite(temperature_K):
        return StateError(f"The temperature must be a finite number, not {temperature_K}.")
    if temperature_K < MIN_TEMPERATURE_K:
        fault = (
            "is not above absolute zero"
            if temperature_K <= 0
            else f"is below {MIN_TEMPERATURE_K:g} K, where all of these liquids are frozen"
        )
        return StateError(f"{temperature_K:g} K {fault}.{celsius_hint(temperature_K)}")
    if temperature_K > MAX_TEMPERATURE_K:
        return StateError(f"{temperature_K:g} K is above the limit of {MAX_TEMPERATURE_K:g} K.")
    if not math.isfinite(pressure_MPa):
        return StateError(f"The pressure must be a finite number, not {pressure_MPa}.")
    if pressure_MPa < 0:
        return StateError(f"The pressure is absolute and cannot be negative: {pressure_MPa:g} MPa.")
    return StateError(
        f"The pressure {pressure_MPa:g} MPa is above the limit of {MAX_PRESSURE_MPA:g} MPa. "
        "Was it meant in Pa, kPa or psi?"
    )


def celsius_hint(temperature_K: float) -> str:
    """For temperatures so low that they were probably meant in °C."""
    if not -200 < temperature_K <= 150:
        return ""
    return f" Did you mean {temperature_K:g}C, which is {temperature_K + 273.15:g} K?"


def as_numbers(values: object, name: str) -> Floats:
    """A temperature or pressure argument as an array of floats."""
    try:
        array = np.asarray(values)
        if array.dtype.kind in "fiu" or (array.dtype.kind == "O" and values is not None):
            return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    raise StateError(f"{name} takes numbers, in the unit of its name; got {type(values).__name__}.")


def as_pressures(values: object) -> Floats:
    """As `as_numbers`; but the argument, or an item of its list, may be 'saturation'."""
    if isinstance(values, list | tuple) and str in map(type, values):
        values = [as_pressures(value) for value in values]
    elif isinstance(values, str):
        if (word := LIQUID_PRESSURE.word(values)) is None:
            raise StateError(
                f"pressure_MPa takes numbers in MPa, or 'saturation'; got {quoted(values)}."
            )
        values = word
    return as_numbers(values, "pressure_MPa")
