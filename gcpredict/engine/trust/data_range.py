"""How far a state lies from the data behind a compound: for its interval, and for its flags."""

from collections.abc import Iterator
from functools import partial

from gcpredict.arrays import Number, is_anywhere, is_nan, maximum, where
from gcpredict.engine.pure.compounds import Traits
from gcpredict.engine.pure.liquid_range import NEAR_CRITICAL, limit
from gcpredict.findings import At, Check
from gcpredict.model.uncertainty import Circumstances
from gcpredict.sentences import Sentence

# Extrapolating this far from the data adds little to the error.
_TEMPERATURE_REACH_K = 50.0
_PRESSURE_REACH_MPA = 40.0

_PHASE_UNKNOWN = "Its melting and boiling points are not known: check that it is a liquid."
_NEAR_CRITICAL = (
    "It is near its critical temperature ({critical}), where errors grow quickly: "
    "allow for the whole interval."
)
_TOO_FAR = "{beyond} the data behind its {source}: allow for the whole interval, or measure it."


def circumstances_of(traits: Traits, temperature_K: Number, pressure_MPa: Number) -> Circumstances:
    is_anchored = traits.anchor_points > 0
    coldest_K = where(is_anchored, traits.anchor_min_temperature_K, traits.min_temperature_K)
    warmest_K = where(is_anchored, traits.anchor_max_temperature_K, traits.max_temperature_K)
    highest_MPa = where(is_anchored, traits.anchor_max_pressure_MPa, traits.max_pressure_MPa)
    return Circumstances(
        traits.half_width,
        is_anchored,
        temperature_K,
        pressure_MPa,
        outside(temperature_K, coldest_K, warmest_K),
        maximum(pressure_MPa - highest_MPa, 0.0),
        traits.critical_K,
        traits.critical_is_measured > 0,
    )


def outside(value: Number, lowest: Number, highest: Number) -> Number:
    """How far beyond a range; 0 within it."""
    return maximum(maximum(lowest - value, value - highest), 0.0)


def checks(traits: Traits, temperature_K: Number, pressure_MPa: Number) -> Iterator[Check]:
    if is_anywhere(is_unknown := is_nan(traits.boiling_K) & (traits.is_salt == 0)):
        yield Check("phase_unknown", is_unknown, _PHASE_UNKNOWN)

    def near_critical(at: At) -> Sentence:
        critical = limit(at(traits.critical_K), at(traits.critical_is_measured))
        return Sentence(_NEAR_CRITICAL, critical=critical)

    if is_anywhere(is_near := temperature_K > NEAR_CRITICAL * traits.critical_K):
        yield Check("near_critical", is_near, near_critical)

    def too_far(template: str, gap: Number, at: At) -> Sentence:
        source = "anchor" if at(traits.anchor_points) else "groups"
        return Sentence(_TOO_FAR, beyond=Sentence(template, gap=at(gap)), source=source)

    kelvins = outside(temperature_K, traits.min_temperature_K, traits.max_temperature_K)
    if is_anywhere(is_far := kelvins > _TEMPERATURE_REACH_K):
        template = "The temperature is {gap:temperature_gap} outside"
        yield Check("temperature_outside_data", is_far, partial(too_far, template, kelvins))
    megapascals = pressure_MPa - traits.max_pressure_MPa
    if is_anywhere(is_far := megapascals > _PRESSURE_REACH_MPA):
        template = "The pressure is {gap:pressure_gap .3g} above"
        yield Check("pressure_outside_data", is_far, partial(too_far, template, megapascals))
