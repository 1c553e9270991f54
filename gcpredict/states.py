"""Which temperatures and pressures can be asked for at all."""

import math

import numpy as np

from gcpredict.arrays import Floats, Number, Truth, negated
from gcpredict.errors import StateError, quoted
from gcpredict.findings import Refusal
from gcpredict.sentences import Sentence
from gcpredict.units import LIQUID_PRESSURE, SATURATION

MIN_TEMPERATURE_K = 60.0
MAX_TEMPERATURE_K = 10_000.0
MAX_PRESSURE_MPA = 1000.0


def is_possible(temperature_K: Number, pressure_MPa: Number) -> Truth:
    return (
        (temperature_K >= MIN_TEMPERATURE_K)
        & (temperature_K <= MAX_TEMPERATURE_K)
        & (pressure_MPa >= 0)
        & (pressure_MPa <= MAX_PRESSURE_MPA)
    )


def plain_state(temperature_K: float, pressure_MPa: float) -> tuple[float, float]:
    """Python's floats are the quickest. An impossible state gets NumPy's, which divide by zero."""
    if is_possible(temperature_K, pressure_MPa):
        return temperature_K, pressure_MPa
    return np.float64(temperature_K), np.float64(pressure_MPa)


def impossible_states(temperature_K: Number, pressure_MPa: Number) -> Refusal:
    return Refusal(
        negated(is_possible(temperature_K, pressure_MPa)),
        lambda at: state_error(at(temperature_K), at(pressure_MPa)),
    )


def require_possible(temperature_K: Floats, pressure_MPa: Floats) -> None:
    """Of arrays of one shape, whose pressures may be `SATURATION`."""
    extremes = [
        np.array([each.min(), each.max()]) for each in (temperature_K, pressure_MPa) if each.size
    ]
    if not extremes or np.all(is_possible(*extremes)):  # which spares long arrays several passes
        return
    possible = is_possible(temperature_K, np.where(pressure_MPa == SATURATION, 0, pressure_MPa))
    if not np.all(possible):
        first = int(np.argmin(possible))
        raise state_error(float(temperature_K.flat[first]), float(pressure_MPa.flat[first]))


def state_error(temperature_K: float, pressure_MPa: float) -> StateError:
    """Why a state is not possible."""
    limit, argument = MIN_TEMPERATURE_K, "temperature_K"
    if not math.isfinite(temperature_K):
        fault = "The temperature must be a finite number, not {T}."
    elif temperature_K <= 0:
        fault = "{T:temperature} is not above absolute zero: check its sign and its unit. {T:slip}"
    elif temperature_K < MIN_TEMPERATURE_K:
        fault = (
            "{T:temperature} is below {limit:temperature}, where all of these liquids are frozen: "
            "check its unit. {T:slip}"
        )
    elif temperature_K > (limit := MAX_TEMPERATURE_K):
        fault = "{T:temperature} is above the limit of {limit:temperature}: check its unit."
    else:
        limit, argument = MAX_PRESSURE_MPA, "pressure_MPa"
        if not math.isfinite(pressure_MPa):
            fault = "The pressure must be a finite number, not {P}."
        elif pressure_MPa < 0:
            fault = (
                "An absolute pressure cannot be negative, as {P:absolute_pressure g} is: "
                "check its sign and its unit."
            )
        else:
            fault = (
                "The pressure {P:pressure} is above the limit of {limit:pressure}: check its unit."
            )
    sentence = Sentence(fault, T=temperature_K, P=pressure_MPa, limit=limit)
    return StateError(sentence, argument=argument)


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
