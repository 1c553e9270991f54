"""What the measured pairs say of a mixture: whether it splits, and what they show of its parts."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gcpredict.arrays import Number, Truth, is_anywhere, is_nan, minimum, negated, where
from gcpredict.engine.mixtures import miscibility
from gcpredict.engine.mixtures.lineup import Lineup
from gcpredict.engine.mixtures.miscibility import DISSOLVES
from gcpredict.engine.mixtures.mixing import SeenInSolution
from gcpredict.engine.mixtures.pair_states import PairState
from gcpredict.engine.trust.pair_uncertainty import Distance
from gcpredict.findings import At, Check
from gcpredict.model import excess
from gcpredict.sentences import Sentence

# A wider stretch without a measurement may be where the pair splits.
WIDEST_ONE_PHASE_GAP = 0.35
NOTABLE_CONTACT = 0.02  # an interaction matters when its two sides meet over this much
UNFITTED = "No mixture in the fit is like this one: check the value against a measurement."

_LEAST_SUPPORT = np.log(0.3 + 1.0)  # all measured pairs together are as like it as one would be
_SAME_TEMPERATURE_K = 3.0
_MAIN_SOLVENT = 0.3
_NEAR_DATA = 0.3


def splitting(
    lineup: Lineup, pairs: Sequence[PairState], distances: Sequence[Distance], temperature_K: Number
) -> Check:
    culprits: list[tuple[Any, ...]] = []
    applies: Truth = False
    for state, distance in zip(pairs, distances, strict=True):
        if is_anywhere(splits := _may_split(state, distance, temperature_K)):
            applies = applies | (state.pair.total(1.0 * splits) > 0)
            culprits += state.pair.one_by_one(splits, *state.pair.split)

    def sentence(at: At) -> Sentence:
        i, j, _, coldest_K, warmest_K = next(each for each in reversed(culprits) if at(each[2]))
        components = lineup.components(at)
        two = components[i].text, components[j].text
        return miscibility.sentence(*two, at(coldest_K), at(warmest_K))

    return Check("may_not_mix", applies, sentence)


def _may_split(state: PairState, distance: Distance, temperature_K: Number) -> Truth:
    data, (coldest_K, warmest_K) = state.pair.measured, state.pair.split
    is_suspect = negated(is_nan(coldest_K)) | (state.pair.splitting > 0)
    if not is_anywhere(is_suspect):
        return False
    # Where a density was measured there was one phase, and so there is between that and purity.
    share, low, high = state.share, data.min_share, data.max_share
    is_wide = data.gap_to - data.gap_from > WIDEST_ONE_PHASE_GAP
    is_in_gap = is_wide & (share > data.gap_from + DISSOLVES) & (share < data.gap_to - DISSOLVES)
    is_seen_whole = (
        (distance.kelvins <= _SAME_TEMPERATURE_K)
        & ((share >= low - DISSOLVES) | (low < WIDEST_ONE_PHASE_GAP / 2))
        & ((share <= high + DISSOLVES) | (high > 1 - WIDEST_ONE_PHASE_GAP / 2))
        & negated(is_in_gap)
    )
    is_seen_split = (temperature_K >= coldest_K - 1) & (temperature_K <= warmest_K + 1)
    is_disputed = is_seen_split & negated(is_wide) & (high - low > 1 - WIDEST_ONE_PHASE_GAP)
    has_both = minimum(state.first, state.second) > DISSOLVES
    return is_suspect & (negated(is_seen_whole) | is_disputed) & has_both


def unlike_any_measured(pairs: Sequence[PairState]) -> Check:
    contact: Number = 0.0
    for pair, first, second, _ in pairs:
        is_alone = (pair.log_support < _LEAST_SUPPORT) & is_nan(pair.measured.points)
        contact = contact + pair.total(where(is_alone, first * second, 0.0 * first))
    return Check("unfitted_interaction", contact > NOTABLE_CONTACT, UNFITTED)


def seen_in_solution(
    is_known_dissolved: Sequence[Truth], pairs: Sequence[PairState], distances: Sequence[Distance]
) -> list[SeenInSolution]:
    """For each component, from the measured pairs that it makes with its main solvents."""
    seen = [SeenInSolution(is_anchored=each) for each in is_known_dissolved]
    for (pair, first, second, _), (_, remoteness) in zip(pairs, distances, strict=True):
        data = pair.measured
        if not is_anywhere(is_measured := negated(is_nan(data.points))):
            continue
        for side, share, other, melts_below_K in (
            (0, first, second, data.first_melts_below_K),
            (1, second, first, data.second_melts_below_K),
        ):
            counts = is_measured & (excess.dissolved(share, other) > _MAIN_SOLVENT)
            own = where(counts, melts_below_K, np.inf), counts, counts & (remoteness < _NEAR_DATA)
            for *positions, melts_K, is_anchored, is_near in pair.one_by_one(*own):
                so_far = seen[positions[side]]
                seen[positions[side]] = SeenInSolution(
                    minimum(so_far.melts_below_K, melts_K),
                    so_far.is_anchored | is_anchored,
                    so_far.is_within_data | is_near,
                )
    return seen
