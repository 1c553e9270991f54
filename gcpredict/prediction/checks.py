"""Is it a liquid, and are there data nearby? Refusals and flags for a batch of states."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, is_anywhere, where
from gcpredict.errors import GCPredictError, NoLiquidError
from gcpredict.model import phase
from gcpredict.model.properties.vapour_pressure import log_atmospheres
from gcpredict.model.uncertainty import Doubts
from gcpredict.prediction.compounds import Traits
from gcpredict.states import celsius_hint
from gcpredict.units import ATMOSPHERE_MPA

UNKNOWN_MELTING = "It may be solid: it is a salt whose melting point is unknown."

_BOILING_MARGIN_K = 5.0  # on an estimate
_NEAR_CRITICAL = 0.9
_NEAR_CRITICAL_REFUSAL = 0.98
_SALT_CEILING_K = 700.0
# Extrapolating this far from the data adds little to the error.
_TEMPERATURE_REACH_K = 50.0
_PRESSURE_REACH_MPA = 40.0


class Check(NamedTuple):
    """A flag, the rows that it applies to, and its sentence for such a row."""

    flag: str
    applies: Bools
    sentence: Callable[[int], str]


def liquid_window(traits: Traits, critical_margin: float) -> tuple[Floats, Floats]:
    """The temperatures outside which there is clearly no liquid."""
    floor = np.fmin(0.6 * traits.melting_K, 150.0)
    ceiling = traits.critical_K * where(traits.critical_is_measured, 1, 1 + critical_margin)
    return floor, where(ceiling > 0, ceiling, _SALT_CEILING_K)  # a salt's is NaN


def no_liquid_error(
    temperature_K: float,
    pressure_MPa: float,
    traits: Traits,
    row: int,
    window: tuple[Floats, Floats],
) -> GCPredictError:
    floor, ceiling = window
    if temperature_K < floor[row]:
        return NoLiquidError(
            f"{temperature_K:g} K is far below the melting point.{celsius_hint(temperature_K)}",
            "frozen",
        )
    if _NEAR_CRITICAL_REFUSAL * traits.critical_K[row] < temperature_K <= ceiling[row]:
        critical = _limit(traits.critical_K, traits.critical_is_measured, row)
        return NoLiquidError(
            f"{temperature_K:g} K is too near the critical temperature ({critical}) for an answer "
            f"at {pressure_MPa:g} MPa: lower the temperature."
        )
    if temperature_K <= ceiling[row]:
        return no_root_error(temperature_K, pressure_MPa)
    if np.isnan(traits.critical_K[row]):
        return NoLiquidError(
            f"Above {_SALT_CEILING_K:g} K this compound would not last as a liquid."
        )
    critical = _limit(traits.critical_K, traits.critical_is_measured, row)
    return NoLiquidError(
        f"{temperature_K:g} K is above the critical temperature ({critical}), "
        "so there is no liquid at any pressure.",
        "supercritical",
    )


def no_root_error(temperature_K: float, pressure_MPa: float) -> NoLiquidError:
    return NoLiquidError(
        f"The equation has no liquid root at {temperature_K:g} K and {pressure_MPa:g} MPa: "
        "raise the pressure or lower the temperature."
    )


def vapour_pressure(traits: Traits, temperature_K: Floats, margin_K: Floats | float = 0) -> Floats:
    """In MPa, and exactly 1 atm at the boiling point less the margin.

    Where the set has no law for the compound, a rough curve stands in.
    """
    boiling_K, has_law = traits.boiling_K - margin_K, np.isfinite(traits.vapour_c1)
    coefficients = np.array([boiling_K, traits.vapour_c1, traits.vapour_c2, traits.vapour_c3])
    by_law: Floats = ATMOSPHERE_MPA * np.exp(log_atmospheres(coefficients, temperature_K))
    if not is_anywhere(~has_law):
        return by_law
    rough = phase.vapour_pressure(temperature_K, boiling_K, traits.association)
    return np.where(has_law, by_law, rough)


def cautious_vapour_pressure(traits: Traits, temperature_K: Floats) -> Floats:
    """The vapour pressure if the boiling point is at the low end of what is known."""
    margin = where(traits.boiling_is_measured, 0.0, _BOILING_MARGIN_K)
    return vapour_pressure(traits, temperature_K, margin)


def boiling_check(pressure_MPa: Floats, cautious_MPa: Floats, estimate_MPa: Floats) -> Check:
    return Check(
        "may_boil",
        (pressure_MPa < cautious_MPa) & (pressure_MPa != estimate_MPa),  # which is saturation
        lambda row: (
            f"It may boil: its vapour pressure here is about {estimate_MPa[row]:.2g} MPa. "
            "The value is for the liquid."
        ),
    )


def melting_check(traits: Traits, temperature_K: Floats) -> Check:
    trusts_data = (temperature_K >= traits.liquid_from_K) & (traits.melting_is_measured == 0)
    is_cold = temperature_K < traits.melting_K + traits.melting_margin_K
    is_unknown = (traits.is_salt > 0) & np.isnan(traits.melting_K)

    def sentence(row: int) -> str:
        if is_unknown[row]:
            return UNKNOWN_MELTING
        melting = _limit(traits.melting_K, traits.melting_is_measured, row)
        return (
            f"It may be solid: the melting point is {melting}. The value is for the "
            f"supercooled liquid.{celsius_hint(temperature_K[row])}"
        )

    return Check("may_be_solid", (is_cold | is_unknown) & ~trusts_data, sentence)


def doubts_of(traits: Traits, temperature_K: Floats, pressure_MPa: Floats) -> Doubts:
    is_anchored = traits.anchor_points > 0
    own = (
        traits.anchor_min_temperature_K,
        traits.anchor_max_temperature_K,
        traits.anchor_max_pressure_MPa,
    )
    data_range = where(is_anchored, own, _data_range(traits))
    return Doubts(
        traits.half_width,
        is_anchored,
        temperature_K,
        pressure_MPa,
        *_outside(data_range, temperature_K, pressure_MPa),
        traits.critical_K,
        traits.critical_is_measured > 0,
    )


def _data_range(traits: Traits) -> Sequence[Floats]:
    return traits.min_temperature_K, traits.max_temperature_K, traits.max_pressure_MPa


def _outside(
    data_range: Sequence[Floats], temperature_K: Floats, pressure_MPa: Floats
) -> tuple[Floats, Floats]:
    """How many K and MPa a state lies beyond the data."""
    coldest_K, warmest_K, highest_MPa = data_range
    kelvins = np.maximum(coldest_K - temperature_K, temperature_K - warmest_K)
    return np.maximum(kelvins, 0), np.maximum(pressure_MPa - highest_MPa, 0)


def range_checks(traits: Traits, temperature_K: Floats, pressure_MPa: Floats) -> list[Check]:
    kelvins, megapascals = _outside(_data_range(traits), temperature_K, pressure_MPa)

    def source(row: int) -> str:
        return "the data behind its " + ("anchor" if traits.anchor_points[row] else "groups")

    def near_critical(row: int) -> str:
        critical = _limit(traits.critical_K, traits.critical_is_measured, row)
        return f"It is near its critical temperature ({critical}), where errors grow quickly."

    return [
        Check(
            "phase_unknown",
            np.isnan(traits.boiling_K) & (traits.is_salt == 0),
            lambda _: "Its melting and boiling points are not known: check that it is a liquid.",
        ),
        Check("near_critical", temperature_K > _NEAR_CRITICAL * traits.critical_K, near_critical),
        Check(
            "temperature_outside_data",
            kelvins > _TEMPERATURE_REACH_K,
            lambda row: f"The temperature is {kelvins[row]:.0f} K outside {source(row)}.",
        ),
        Check(
            "pressure_outside_data",
            megapascals > _PRESSURE_REACH_MPA,
            lambda row: f"The pressure is {megapascals[row]:.0f} MPa above {source(row)}.",
        ),
    ]


def _limit(values_K: Floats, is_measured: Floats, row: int) -> str:
    if is_measured[row]:
        return f"{values_K[row]:.1f} K"
    return f"about {values_K[row]:.0f} K, by estimate"
