"""Whether a component may crystallise out of its mixture."""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.prediction.checks import UNKNOWN_MELTING, Check
from gcpredict.prediction.components import Blend
from gcpredict.states import celsius_hint

# Pure liquids are often measured supercooled, so a richer mixture says nothing of freezing.
RICHEST_EVIDENCE = 0.9  # in mole fraction

_ENTROPY_OF_MELTING = 6.8  # over R, by Walden's rule
_ICE_K = 103.0  # the depression for each unit of -ln(activity): R Tm² over the heat of melting
_DISSOLVED = 0.5  # mole fraction, up to which a salt with no melting point is taken to dissolve


def depression(blend: Blend) -> Floats:
    """Each component's melting point over the temperature at which it crystallises here.

    Solubility is ideal, with a salt's two ions counted apart. Water's activity is Flory and
    Huggins', since its molecules are much the smallest.
    """
    columns, x, share = blend.solved.columns, blend.mole_fraction, blend.bulk_fractions()
    particles = 1 + columns.traits.is_salt
    among = blend.total(x * particles)[blend.mixture]
    ideal = 1 - particles * np.log(x * particles / among) / _ENTROPY_OF_MELTING
    log_activity = np.log(share) + 1 - share * among / x
    melting_K = columns.traits.melting_K
    of_ice = melting_K / np.maximum(melting_K + _ICE_K * log_activity, 1.0)
    return np.where(columns.shares[:, CHARACTERS.index("water")] > 0, of_ice, ideal)


def check(blend: Blend, melts_below_K: Floats) -> Check:
    """For each component. Measured mixtures that were liquid outweigh the estimate."""
    traits, temperature_K = blend.solved.columns.traits, blend.of_parts("temperature_K")
    lowering = depression(blend)
    freezing_K = (traits.melting_K + traits.melting_margin_K) / lowering
    is_unknown = (traits.is_salt > 0) & np.isnan(freezing_K) & (blend.mole_fraction > _DISSOLVED)
    is_seen_pure = (temperature_K * lowering >= traits.liquid_from_K) & (
        traits.melting_is_measured == 0
    )
    is_seen_mixed = (
        (temperature_K * lowering >= melts_below_K - 1)
        & (blend.mole_fraction <= RICHEST_EVIDENCE)
        & (blend.solved.columns.shares[:, CHARACTERS.index("water")] == 0)
    )

    def sentence(part: int) -> str:
        if is_unknown[part]:
            return UNKNOWN_MELTING
        return (
            "It may crystallise from this mixture below about "
            f"{traits.melting_K[part] / lowering[part]:.0f} K, by estimate. The value is for the "
            f"liquid.{celsius_hint(temperature_K[part])}"
        )

    is_cold = (temperature_K < freezing_K) | is_unknown
    return Check("may_be_solid", is_cold & ~is_seen_pure & ~is_seen_mixed, sentence)
