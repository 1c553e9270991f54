"""Checks on the arguments that the reference models share."""

from collections.abc import Collection

import numpy as np

from gcpredict.errors import StateError, UnsupportedError, quoted
from gcpredict.states import as_numbers, is_possible, state_error


def model_named(name: object, models: Collection[str]) -> str:
    """The standard spelling of a model's name."""
    folded = str(name).strip().lower().replace("_", "-").replace("ized", "ised")
    if folded not in models:
        raise UnsupportedError(
            f"There is no model {quoted(name)}: choose from {', '.join(models)}.", "unknown_model"
        )
    return folded


def one_number(value: object, name: str) -> float:
    numbers = as_numbers(value, name)
    if numbers.ndim:
        raise StateError(f"{name} takes one number here, not an array.")
    return float(numbers)


def one_state(temperature_K: object, pressure_MPa: object) -> tuple[float, float]:
    state = one_number(temperature_K, "temperature_K"), one_number(pressure_MPa, "pressure_MPa")
    if not is_possible(np.array(state[0]), np.array(state[1])):
        raise state_error(*state)
    return state
