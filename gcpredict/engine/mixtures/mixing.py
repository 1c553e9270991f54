"""What a way of mixing liquids must give. A set has one: by pairs, or by groups."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from gcpredict.arrays import Number, Truth
from gcpredict.engine.mixtures.lineup import Blend
from gcpredict.engine.pure.liquid import PureState
from gcpredict.findings import Check


class SeenInSolution(NamedTuple):
    """What measured mixtures show of one component in this one."""

    melts_below_K: Number = float("inf")  # as `Pair` has it
    is_anchored: Truth = False
    is_within_data: Truth = False


class Mixed(NamedTuple):
    """A mol of the liquids together."""

    volume_L_mol: Number
    expansion_per_K: Number
    compressibility_per_MPa: Number
    size: Number  # n of the equation
    half_width: Number  # relative
    of_unmeasured: Number  # the part of it, in quadrature, that is for want of measured pairs
    checks: list[Check]
    seen: Sequence[SeenInSolution]  # for each position


class Mixing(Protocol):
    def volume_L_mol(self, blend: Blend, temperature_K: Number, pressure_MPa: Number) -> Number:
        """The first step of `mix` alone. NaN where a component is no liquid."""

    def mix(self, blend: Blend, parts: Sequence[PureState]) -> Mixed:
        """`parts` are the components by themselves, at the mixture's state."""


def ideal_volumes_L_mol(blend: Blend, parts: Sequence[PureState]) -> list[Number]:
    """What each component would fill by itself."""
    return [
        x / part.molar_density_mol_L for x, part in zip(blend.mole_fractions, parts, strict=True)
    ]
