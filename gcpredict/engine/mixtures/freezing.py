"""Whether a component may crystallise out of its mixture."""

from collections.abc import Iterator, Sequence

import numpy as np

from gcpredict.arrays import Number, dot, is_anywhere, is_nan, maximum, negated, where
from gcpredict.engine.mixtures.lineup import Blend
from gcpredict.engine.pure.compounds import CompoundTable
from gcpredict.engine.trust.phase_flags import unknown_melting
from gcpredict.findings import At, Check
from gcpredict.sentences import Sentence

# Pure liquids are often measured supercooled, so a richer mixture says nothing of freezing.
RICHEST_EVIDENCE = 0.9  # in mole fraction

_ENTROPY_OF_MELTING = 6.8  # over R, by Walden's rule
_ICE_K = 103.0  # the depression for each unit of -ln(activity): R Tm² over the heat of melting
_DISSOLVED = 0.5  # mole fraction, up to which a salt with no melting point is taken to dissolve
_CRYSTALLISES = (
    "It may crystallise from this mixture: keep it above about {freezing:temperature .0f}, "
    "by estimate. The value is for the liquid. {T:slip}"
)


def depressions(tables: Sequence[CompoundTable], blend: Blend) -> list[Number]:
    """Each component's melting point over the temperature at which it crystallises here.

    Solubility is ideal, with a salt's two ions counted apart. Water's activity is Flory and
    Huggins', since its molecules are much the smallest.
    """
    counts = [1 + table.traits.is_salt for table in tables]
    among, found = dot(blend.mole_fractions, counts), []
    for table, count, x, share in zip(tables, counts, *blend[:2], strict=True):
        depression: Number = 1 - count * np.log(x * count / among) / _ENTROPY_OF_MELTING
        if is_anywhere(is_water := table.water > 0):
            melting_K, log_activity = table.traits.melting_K, np.log(share) + 1 - share * among / x
            of_ice = melting_K / maximum(melting_K + _ICE_K * log_activity, 1.0)
            depression = where(is_water, of_ice, depression)
        found.append(depression)
    return found


def checks(
    table: CompoundTable,
    mole_fraction: Number,
    depression: Number,
    melts_below_K: Number,
    temperature_K: Number,
) -> Iterator[Check]:
    """For one component. Measured mixtures that were liquid outweigh the estimate."""
    traits, as_if_pure_K = table.traits, temperature_K * depression
    is_cold = as_if_pure_K < traits.melting_K + traits.melting_margin_K
    is_unknown = (traits.is_salt > 0) & is_nan(traits.melting_K) & (mole_fraction > _DISSOLVED)
    if not is_anywhere(is_cold | is_unknown):
        return
    is_seen_pure = (as_if_pure_K >= traits.liquid_from_K) & (traits.melting_is_measured == 0)
    is_seen_mixed = (
        (as_if_pure_K >= melts_below_K - 1)
        & (mole_fraction <= RICHEST_EVIDENCE)
        & (table.water == 0)
    )

    def sentence(at: At) -> Sentence:
        freezing_K = at(traits.melting_K) / at(depression)
        return Sentence(_CRYSTALLISES, freezing=freezing_K, T=at(temperature_K))

    is_unseen = negated(is_seen_pure | is_seen_mixed)
    yield Check("may_be_solid", is_cold & is_unseen, sentence)
    yield unknown_melting(is_unknown & is_unseen)
