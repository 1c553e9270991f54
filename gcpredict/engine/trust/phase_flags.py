"""Would it boil or freeze? The value is for the liquid in any case."""

from collections.abc import Iterator

from gcpredict.arrays import Number, Truth, is_anywhere, is_nan, negated, where
from gcpredict.engine.pure.liquid import PureState, vapour_pressure_MPa
from gcpredict.engine.pure.liquid_range import limit
from gcpredict.findings import At, Check
from gcpredict.sentences import Sentence

UNKNOWN_MELTING = "unknown melting point"  # the topic of `may_be_solid` for such a salt

_BOILING_MARGIN_K = 5.0  # on an estimate
_SURELY_SOLID_K = 20.0  # below a measured melting point

_BOILING = (
    "It may boil: keep the pressure above its vapour pressure, here about "
    "{vapour:absolute_pressure}. The value is for the liquid. {T:slip}"
)
_MELTING = (
    "It {verdict} solid: the melting point is {melting}. Keep it above that; "
    "the value is for the supercooled liquid. {T:slip}"
)


def of_compound(pure: PureState) -> Iterator[Check]:
    traits, temperature_K = pure.table.traits, pure.temperature_K
    cautious_MPa = cautious_vapour_pressure_MPa(pure)
    yield from boiling(temperature_K, pure.pressure_MPa, pure.vapour_pressure_MPa, cautious_MPa)
    is_cold = temperature_K < traits.melting_K + traits.melting_margin_K
    is_unknown = (traits.is_salt > 0) & is_nan(traits.melting_K)
    if not is_anywhere(is_cold | is_unknown):
        return

    def sentence(at: At) -> Sentence:
        melting_K, is_measured = at(traits.melting_K), at(traits.melting_is_measured)
        is_sure = is_measured and at(temperature_K) < melting_K - _SURELY_SOLID_K
        return Sentence(
            _MELTING,
            verdict="is" if is_sure else "may be",
            melting=limit(melting_K, is_measured),
            T=at(temperature_K),
        )

    is_unseen = negated((temperature_K >= traits.liquid_from_K) & (traits.melting_is_measured == 0))
    yield Check("may_be_solid", is_cold & is_unseen, sentence)
    yield unknown_melting(is_unknown & is_unseen)


def unknown_melting(applies: Truth) -> Check:
    sentence = "It may be solid: it is a salt whose melting point is unknown, so look that up."
    return Check("may_be_solid", applies, sentence, UNKNOWN_MELTING)


def cautious_vapour_pressure_MPa(pure: PureState) -> Number:
    """The vapour pressure if the boiling point is at the low end of what is known."""
    traits = pure.table.traits
    if not is_anywhere(is_estimated := traits.boiling_is_measured == 0):
        return pure.vapour_pressure_MPa
    return vapour_pressure_MPa(
        traits, pure.temperature_K, where(is_estimated, _BOILING_MARGIN_K, 0)
    )


def boiling(
    temperature_K: Number, pressure_MPa: Number, vapour_MPa: Number, cautious_MPa: Number
) -> Iterator[Check]:
    if is_anywhere(is_low := pressure_MPa < cautious_MPa):
        yield Check(
            "may_boil",
            is_low & (pressure_MPa != vapour_MPa),  # which is saturation
            lambda at: Sentence(_BOILING, vapour=at(vapour_MPa), T=at(temperature_K)),
        )
