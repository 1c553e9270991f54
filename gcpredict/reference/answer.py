"""What a model for metals says of a batch of states."""

from collections.abc import Callable
from typing import NamedTuple

from gcpredict.arrays import Bools, Floats
from gcpredict.errors import GCPredictError, UnsupportedError
from gcpredict.prediction.checks import Check


class Refusal(NamedTuple):
    """The rows that get no answer, and the error for such a row."""

    applies: Bools
    error: Callable[[int], GCPredictError]


class Answer(NamedTuple):
    """`derivatives` are keyed by their names in a `Prediction`."""

    molar_density_mol_L: Floats
    relative_half_width: Floats
    derivatives: dict[str, Floats]
    refusals: list[Refusal]
    checks: list[Check]


def temperature_refusal(applies: Bools, temperature_K: Floats, reason: str) -> Refusal:
    return Refusal(
        applies,
        lambda row: UnsupportedError(
            f"{temperature_K[row]:g} K is out of range: {reason}.", "temperature_outside_model"
        ),
    )


def pressure_refusal(applies: Bools, pressure_MPa: Floats, reason: str) -> Refusal:
    return Refusal(
        applies,
        lambda row: UnsupportedError(
            f"{pressure_MPa[row]:g} MPa is out of range: {reason}.", "pressure_outside_model"
        ),
    )
