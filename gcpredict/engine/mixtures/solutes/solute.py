"""What the mixture model asks of a solute. Amounts are for each mol of the liquids."""

from collections.abc import Iterable
from typing import Protocol

from gcpredict.arrays import Number
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.mixtures.lineup import Blend, Lineup
from gcpredict.findings import Check, Refusal
from gcpredict.sets.parameter_set import ParameterSet


class Dissolved(Protocol):
    """An amount of a solute in one blend."""

    moles: Number
    mass_g: Number

    def refusals(self) -> Iterable[Refusal]:
        """Where the blend cannot hold it."""

    def volume_cm3(self, temperature_K: Number, pressure_MPa: Number) -> Number:
        """What it adds. In plain arithmetic, which then gives the slopes too."""

    def judge(self, temperature_K: Number, pressure_MPa: Number) -> tuple[Number, list[Check]]:
        """The half-width of that volume in cm³, and the findings."""


class Solute(Protocol):
    """Resolved once for the liquids that it is in."""

    def __init__(self, parameter_set: ParameterSet, lineup: Lineup) -> None: ...

    @staticmethod
    def is_carrier(component: Component) -> bool:
        """Whether its loading is per mol of this component."""

    def dissolve(self, blend: Blend, loading: Number, carriers: Number) -> Dissolved:
        """`carriers` are the mol of them as given, before any has reacted."""
