"""The half-width of a mixture's 95 % interval, from its components and from each two of them.

Within a pair's own data only their uncertainty counts. Away from them, that of the pure liquids
and of an unmeasured pair comes back. Half-widths are relative to the density, and the constants
here are chosen.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import (
    Number,
    dot,
    is_nan,
    magnitude,
    maximum,
    minimum,
    negated,
    root_sum_square,
    unless_nan,
)
from gcpredict.engine.mixtures.lineup import Blend, Lineup
from gcpredict.engine.mixtures.mixing import ideal_volumes_L_mol
from gcpredict.engine.mixtures.pair_states import PairState
from gcpredict.engine.pure.liquid import PureState
from gcpredict.engine.trust.data_range import outside
from gcpredict.model import excess
from gcpredict.units import STANDARD_TEMPERATURE_K

BETWEEN_LABORATORIES = 1.2e-3  # no pair is known better than this, at even shares

# This far from its data, a pair is as good as unmeasured.
_REACH_SHARE, _REACH_K, _REACH_MPA = 0.5, 120.0, 150.0
_GROWTH_K = 150.0  # from room temperature, over which an unmeasured pair's width grows by √2
_BY_CONTRAST = 5.0  # the excess of a liquid near its critical point is known only roughly
_THREE_BODY, _THREE_BODY_WITH_SALT = 2.5e-3, 1.2e-2  # with three components in even shares


class Distance(NamedTuple):
    """Of a pair's state from its own data."""

    kelvins: Number  # NaN without any
    remoteness: Number  # from 0 within them, to 1 far from any


class HalfWidths(NamedTuple):
    """They add in quadrature."""

    settled: Number  # all but the next
    unmeasured: Number  # of pairs, or states of them, that were not measured


def distance_from_data(state: PairState, temperature_K: Number, pressure_MPa: Number) -> Distance:
    data, share = state.pair.measured, state.share
    in_gap = minimum(share - data.gap_from, data.gap_to - share)
    shares = maximum(outside(share, data.min_share, data.max_share), in_gap - 0.1)
    kelvins = outside(temperature_K, data.min_temperature_K, data.max_temperature_K)
    megapascals = maximum(pressure_MPa - data.max_pressure_MPa, 0.0)
    away = root_sum_square(shares / _REACH_SHARE, kelvins / _REACH_K, megapascals / _REACH_MPA)
    return Distance(kelvins, minimum(unless_nan(away, 1.0), 1.0))


class PairUncertainty:
    def __init__(self, lineup: Lineup) -> None:
        self._lineup = lineup
        self._as_pure = lineup.each(lambda each: each.half_width)
        self._as_dissolved = lineup.each(lambda each: each.solute_half_width or np.nan)
        self.is_known_dissolved = [negated(is_nan(each)) for each in self._as_dissolved]

    def half_widths(
        self,
        blend: Blend,
        parts: Sequence[PureState],
        pairs: Sequence[PairState],
        distances: Sequence[Distance],
    ) -> HalfWidths:
        free_volumes = self._lineup.free_volumes([1 / each.molar_density_mol_L for each in parts])
        of_contrast: Number = 0.0
        own_variance: Number = 0.0
        unmeasured: Number = 0.0
        for (pair, first, second, _), (_, remoteness) in zip(pairs, distances, strict=True):
            both, (one, other) = first * second, pair.ends(free_volumes)
            contrast = magnitude(one - other)
            of_contrast = of_contrast + pair.total(
                remoteness * both * contrast * contrast * contrast
            )
            own = unless_nan(pair.measured.relative_half_width, BETWEEN_LABORATORIES)
            own_variance = own_variance + pair.total(own * own * 4 * both)
            unmeasured = unmeasured + pair.total(remoteness * 4 * both * pair.half_width)
        settled = root_sum_square(
            self._of_components(blend, parts, pairs, distances),
            _BY_CONTRAST * of_contrast,
            np.sqrt(own_variance),
            _of_three_bodies(blend, parts),
        )
        warming = (parts[0].temperature_K - STANDARD_TEMPERATURE_K) / _GROWTH_K
        return HalfWidths(settled, unmeasured * root_sum_square(1.0, warming))

    def _of_components(
        self,
        blend: Blend,
        parts: Sequence[PureState],
        pairs: Sequence[PairState],
        distances: Sequence[Distance],
    ) -> Number:
        alone, as_solute = [part.half_width for part in parts], []
        for width, own, dissolved in zip(alone, self._as_pure, self._as_dissolved, strict=True):
            # Solutions tell a solute's volume, and nothing of how it changes with the state.
            told = np.sqrt(maximum(width * width - own * own, 0.0) + dissolved * dissolved)
            as_solute.append(minimum(width, unless_nan(told, width)))
        widths = list(alone)
        for (pair, first, second, _), (_, remoteness) in zip(pairs, distances, strict=True):
            (alone_1, alone_2), (solute_1, solute_2) = pair.ends(alone), pair.ends(as_solute)
            for i, j, relief_1, relief_2 in pair.one_by_one(
                excess.dissolved(first, second) * (alone_1 - remoteness * solute_1),
                excess.dissolved(second, first) * (alone_2 - remoteness * solute_2),
            ):
                widths[i], widths[j] = widths[i] - relief_1, widths[j] - relief_2
        volumes = ideal_volumes_L_mol(blend, parts)
        return root_sum_square(*(v * w for v, w in zip(volumes, widths, strict=True))) / sum(
            volumes
        )


def _of_three_bodies(blend: Blend, parts: Sequence[PureState]) -> Number:
    shares = blend.volume_shares
    if len(shares) < 3:
        return 0.0
    # Six times the sum of the products of three shares, by Newton's identities.
    triples = 1 - 3 * dot(shares, shares) + 2 * dot(shares, [each * each for each in shares])
    salts = minimum(dot(shares, [part.table.traits.is_salt for part in parts]) / 0.02, 1.0)
    width = _THREE_BODY + salts * (_THREE_BODY_WITH_SALT - _THREE_BODY)
    evenness: Number = np.sqrt(minimum(maximum(4.5 * triples, 0.0), 1.0))
    return width * evenness
