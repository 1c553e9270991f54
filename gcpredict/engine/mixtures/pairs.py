"""Finds the interaction parameters of each two components: their own, or those of like pairs."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints
from gcpredict.cache import BoundedCache
from gcpredict.engine.mixtures import miscibility
from gcpredict.engine.mixtures.components import Component
from gcpredict.model import excess, likeness
from gcpredict.sets.parameter_set import (
    MixingDescriptors,
    Pair,
    PairWeights,
    ParameterSet,
    Split,
    members_of,
    pair_key,
)

LEARNED = PairWeights._fields[:-1]  # the constants that like pairs share
COMMON = ("contrast2",)  # those that all pairs share; each is a constant "mixing NAME" of the set
# The logarithm of an unmeasured pair's half-width is linear in these, by "mixing width NAME".
WIDTH_TERMS = (
    "base", "water", "aqueous amine", "salt", "aqueous salt", "two salts", "solid",
    "solid with salt", "small solid", "unlikeness", "support",
)  # fmt: skip

_REMEMBERED_COMPOUNDS = 512
_UNCALIBRATED_WIDTH = {"base": np.log(0.02), "unlikeness": 1.0}
_SMALL_LOG_VOLUME = np.log(1.25)  # up to a hexose
_CONSTANTS = len(excess.NAMES)
_FIRST_OFFSET = excess.NAMES.index("first_offset")


class PairTable(NamedTuple):
    """A row for each two components, in the order of `two_of`."""

    constants: Floats  # a column for each of excess.NAMES
    sides: Floats  # a pair's asymmetry is its row times the components' shares
    half_width: Floats  # at even shares, had the pair not been measured
    width_terms: Floats
    splitting: Floats  # positive if they are expected to split
    measured: Floats  # the columns of `Pair`, or NaN
    split: Floats  # the columns of `Split`, or NaN


class _Support(NamedTuple):
    """The measured pairs that others are likened to."""

    descriptors: Floats
    first: Ints
    second: Ints
    weights: Floats  # a column for each field of PairWeights, and a last that counts densities


class PairFinder:
    """A parameter set's tables of pairs, made ready for look-up. Safe to share."""

    def __init__(self, parameter_set: ParameterSet) -> None:
        self._set = parameter_set
        self._likenesses = BoundedCache[bytes, Floats](_REMEMBERED_COMPOUNDS)
        self._width_factors = width_factors(parameter_set)

    @cached_property
    def _support(self) -> _Support:
        place = {key: row for row, key in enumerate(self._set.natures)}
        members = {key: members_of(key) for key in self._set.pair_weights}
        usable = {key: two for key, two in members.items() if two[0] in place and two[1] in place}
        places = np.array([place[key] for two in usable.values() for key in two], np.int64)
        weights = np.array([self._set.pair_weights[key] for key in usable], float)
        weights = weights.reshape(-1, len(PairWeights._fields))
        weights = np.asfortranarray(np.column_stack([weights, weights[:, 0] != 0]))
        return _Support(
            np.array(list(self._set.natures.values())), places[::2], places[1::2], weights
        )

    def table(self, components: Sequence[Component]) -> PairTable:
        """For two or more, in the order of their `sort_key`."""
        first, second = two_of(len(components))
        descriptors = np.array([each.descriptors for each in components])
        distances = likeness.squared_distances(descriptors, descriptors)
        unlikeness = likeness.unlikeness(descriptors[first], descriptors[second])
        *learned, splitting, support = self._likened(components, first, second)

        constants = np.zeros((len(first), _CONSTANTS))
        for name, values in zip(LEARNED, learned, strict=True):
            constants[:, excess.NAMES.index(name)] = values * unlikeness
        for name in COMMON:
            constants[:, excess.NAMES.index(name)] = self._set.constant(f"mixing {name}", 0.0)
        offsets = np.array([each.solute_offset for each in components])
        constants[:, _FIRST_OFFSET], constants[:, -1] = offsets[first], offsets[second]

        terms = _width_terms(components, first, second, unlikeness, support)
        repulsions = np.array([each.repulsions for each in components])
        pairs = PairTable(
            constants,
            likeness.sides(distances, first, second),
            np.exp((terms * self._width_factors).sum(axis=1)),
            terms,
            miscibility.prior_splitting(repulsions[first], repulsions[second])
            + splitting * unlikeness,
            np.full((len(first), len(Pair._fields)), np.nan),
            np.full((len(first), len(Split._fields)), np.nan),
        )
        self._put_in_measured(pairs, components)
        return pairs

    def _likened(self, components: Sequence[Component], first: Ints, second: Ints) -> Floats:
        """Σ weight × likeness over the measured pairs: a row for each kind of weight."""
        support = self._support
        near = np.array([self._likeness_to_support(each.descriptors) for each in components])
        to_firsts, to_seconds = near.take(support.first, axis=1), near.take(support.second, axis=1)
        sums = np.array([(row * to_seconds) @ support.weights for row in to_firsts])
        signs = [-1 if name in excess.ODD else 1 for name in (*PairWeights._fields, "count")]
        likened: Floats = sums[first, second] + sums[second, first] * signs
        return likened.T

    def _likeness_to_support(self, own: Floats) -> Floats:
        if (near := self._likenesses.get(own.tobytes())) is None:
            (distances,) = likeness.squared_distances(own[None], self._support.descriptors)
            near = self._likenesses.keep(own.tobytes(), likeness.likeness(distances))
        return near

    def _put_in_measured(self, pairs: PairTable, components: Sequence[Component]) -> None:
        for row, (one, other) in enumerate(combinations(components, 2)):
            if one.key is None or other.key is None:
                continue
            key = pair_key(one.key, other.key)
            if own := self._set.pairs.get(key):
                pairs.measured[row], pairs.constants[row] = own, own[:_CONSTANTS]
                pairs.constants[row, _FIRST_OFFSET:] += (
                    own.first_volume_cm3_mol / one.volume_cm3_mol - 1,
                    own.second_volume_cm3_mol / other.volume_cm3_mol - 1,
                )
            if split := self._set.splits.get(key):
                pairs.split[row] = split


def width_factors(parameter_set: ParameterSet) -> Floats:
    return np.array(
        [
            parameter_set.constant(f"mixing width {name}", _UNCALIBRATED_WIDTH.get(name, 0.0))
            for name in WIDTH_TERMS
        ]
    )


def sort_key(component: Component) -> str:
    """The first of a stored pair is the one whose key sorts first."""
    return component.key or component.smiles


@lru_cache(maxsize=16)
def two_of(count: int) -> tuple[Ints, ...]:
    return np.triu_indices(count, 1)


def _width_terms(
    components: Sequence[Component], first: Ints, second: Ints, unlike: Floats, support: Floats
) -> Floats:
    kinds = np.array([_kinds_of(each) for each in components])
    water, amine, salt, solid, small_solid = (kinds[first] | kinds[second]).T
    two_salts = (kinds[first] & kinds[second])[:, 2]
    return np.column_stack(
        [
            *(np.ones(len(first)), water, water & amine, salt, water & salt, two_salts),
            *(solid, solid & salt, small_solid & ~solid, np.log(unlike), np.log(support + 0.3)),
        ]
    )


def _kinds_of(component: Component) -> tuple[bool, ...]:
    """Water, an amine, a salt, and two kinds of solid that have no anchor."""
    own, is_solid = (
        MixingDescriptors(*component.descriptors.tolist()),
        component.is_unmeasured_solid,
    )
    is_amine = own.primary_amine + own.secondary_amine + own.tertiary_amine > 0
    has_charges = own.is_salt > 0 or own.ionic > 0 or (is_amine and own.acid > 0)
    is_small = own.log_bulk < _SMALL_LOG_VOLUME and not has_charges
    return (
        own.water > 0,
        is_amine and not has_charges,
        own.is_salt > 0,
        is_solid and not is_small,
        is_solid and is_small,
    )
