"""What a model for metals says of a batch of states."""

from typing import NamedTuple

from gcpredict.arrays import Bools, Floats
from gcpredict.errors import UnsupportedError
from gcpredict.findings import Check, Refusal
from gcpredict.sentences import Sentence


class Answer(NamedTuple):
    """`derivatives` are keyed by their names in a `Prediction`."""

    molar_density_mol_L: Floats
    relative_half_width: Floats
    derivatives: dict[str, Floats]
    refusals: list[Refusal]
    checks: list[Check]


def temperature_refusal(applies: Bools, temperature_K: Floats, reason: Sentence) -> Refusal:
    template = "{T:temperature} is out of range: {reason}. Keep within that. {T:slip}"
    return Refusal(
        applies,
        lambda at: UnsupportedError(
            Sentence(template, T=at(temperature_K), reason=reason), "temperature_outside_model"
        ),
    )


def pressure_refusal(applies: Bools, pressure_MPa: Floats, reason: Sentence) -> Refusal:
    template = "{P:pressure} is out of range: {reason}. Lower the pressure."
    return Refusal(
        applies,
        lambda at: UnsupportedError(
            Sentence(template, P=at(pressure_MPa), reason=reason), "pressure_outside_model"
        ),
    )
