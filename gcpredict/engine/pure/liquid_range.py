"""Every limit of the liquid range, and the refusal for a state beyond each."""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Number, Truth, is_anywhere, unless_nan, where
from gcpredict.engine.pure.compounds import CompoundTable, Traits
from gcpredict.errors import GCPredictError, NoLiquidError, UnsupportedError
from gcpredict.findings import At
from gcpredict.sentences import Sentence


class Reach(NamedTuple):
    """How far a method answers."""

    critical_margin: float  # above an estimated critical temperature, which may be that wrong
    max_reduced_temperature: float = np.inf  # T/Tc, beyond which its equation goes astray
    max_temperature_K: float = np.inf


SIZED = Reach(0.03)
FULL_RANGE = Reach(0.0, max_reduced_temperature=0.985)
# It ends at the critical temperature of propane, one of its ten basic compounds.
TEN_GROUPS = Reach(0.03, max_temperature_K=369.0)

NEAR_CRITICAL = 0.9  # T/Tc, from which an answer is flagged
_TOO_NEAR_CRITICAL = 0.98
_FROZEN_SHARE, _FROZEN_K = 0.6, 150.0  # of the melting point; below both it is refused
_SALT_CEILING_K = 700.0
# Beyond either T/Tc or this pressure, an equation may turn round and grow denser on warming.
_HOT_SHARE, _COMPRESSED_MPA = 0.7, 100.0
_COLD_WATER_K = 290.0  # below which water and heavy water may truly do so


def is_outside(reach: Reach, traits: Traits, temperature_K: Number) -> Truth:
    return (
        (temperature_K < _floor_K(traits))
        | (temperature_K > _ceiling_K(reach, traits))
        | (temperature_K > reach.max_reduced_temperature * traits.critical_K)
        | (temperature_K > reach.max_temperature_K)
    )


def may_turn(table: CompoundTable, temperature_K: Number, pressure_MPa: Number) -> Truth:
    """Where it is worth a second solution to see that the density still falls on warming."""
    is_extreme = (temperature_K > _HOT_SHARE * table.traits.critical_K) | (
        pressure_MPa > _COMPRESSED_MPA
    )
    if not is_anywhere(is_extreme):
        return False
    return is_extreme & ((table.water == 0) | (temperature_K > _COLD_WATER_K))


def _floor_K(traits: Traits) -> Number:
    share_K = _FROZEN_SHARE * traits.melting_K
    return where(share_K < _FROZEN_K, share_K, _FROZEN_K)


def _ceiling_K(reach: Reach, traits: Traits) -> Number:
    margin = where(traits.critical_is_measured > 0, 1.0, 1 + reach.critical_margin)
    return unless_nan(traits.critical_K * margin, _SALT_CEILING_K)


class Unanswered(NamedTuple):
    """Possible states at which there is no density, and what tells why."""

    set_label: str
    reach: Reach
    traits: Traits
    temperature_K: Number
    pressure_MPa: Number
    vapour_pressure_MPa: Number
    has_turned: Truth

    def error(self, at: At) -> GCPredictError:
        traits = Traits(*map(at, self.traits))
        temperature_K, critical_K = at(self.temperature_K), at(self.traits.critical_K)
        values = {
            "T": temperature_K,
            "P": at(self.pressure_MPa),
            "vapour": at(self.vapour_pressure_MPa),
            "melting": limit(traits.melting_K, traits.melting_is_measured),
            "critical": limit(critical_K, traits.critical_is_measured),
        }
        if temperature_K > (end_K := self.reach.max_temperature_K):
            sentence = Sentence(_SET_ENDS, set=self.set_label, end=end_K, T=temperature_K)
            return UnsupportedError(sentence, "temperature_outside_model")
        if temperature_K < _floor_K(traits):
            template = _FROZEN_UNKNOWN if np.isnan(traits.melting_K) else _FROZEN
            return NoLiquidError(Sentence(template, **values), "frozen")
        if temperature_K > _ceiling_K(self.reach, traits):
            if np.isnan(critical_K):
                return NoLiquidError(Sentence(_DECOMPOSED, ceiling=_SALT_CEILING_K, **values))
            return NoLiquidError(Sentence(_SUPERCRITICAL, **values), "supercritical")
        if at(self.has_turned):
            return NoLiquidError(Sentence(_TURNED, **values))
        is_reached = not temperature_K > self.reach.max_reduced_temperature * critical_K
        if is_reached and at(self.pressure_MPa) < at(self.vapour_pressure_MPa):
            return NoLiquidError(Sentence(_GAS, **values))
        if temperature_K > _TOO_NEAR_CRITICAL * critical_K:
            return NoLiquidError(Sentence(_TOO_NEAR, **values))
        return no_root_error(temperature_K)


def limit(kelvins: Number, is_measured: Number) -> Sentence:
    """A melting point or a critical temperature, in words."""
    template = "{T:temperature .1f}" if is_measured else "about {T:temperature .0f}, by estimate"
    return Sentence(template, T=kelvins)


def no_root_error(temperature_K: float) -> NoLiquidError:
    return NoLiquidError(Sentence(_NO_ROOT, T=temperature_K))


_SET_ENDS = (
    "The set {set} ends at {end:temperature}, the critical temperature of propane; "
    "for {T:temperature} use the set 'general'. {T:slip}"
)
_FROZEN = "It is solid at {T:temperature}: warm it above its melting point ({melting}). {T:slip}"
_FROZEN_UNKNOWN = "It would be frozen at {T:temperature}: raise the temperature. {T:slip}"
_DECOMPOSED = (
    "Above {ceiling:temperature} this compound would not last as a liquid: "
    "lower the temperature. {T:slip}"
)
_SUPERCRITICAL = (
    "{T:temperature} is above the critical temperature ({critical}), so there is no liquid at "
    "any pressure: cool it below that. {T:slip}"
)
_TURNED = (
    "At {T:temperature} and {P:pressure} the equation grows denser on warming, which no such "
    "liquid does: lower the temperature or the pressure."
)
_TOO_NEAR = (
    "{T:temperature} is too near the critical temperature ({critical}) for an answer: "
    "lower the temperature. {T:slip}"
)
_GAS = (
    "It is a gas at {T:temperature} and {P:pressure}: raise the pressure above its vapour "
    "pressure, about {vapour:absolute_pressure}, or lower the temperature. {T:slip}"
)
_NO_ROOT = (
    "The equation has no liquid at {T:temperature} and this pressure: raise the pressure or "
    "lower the temperature. {T:slip}"
)
