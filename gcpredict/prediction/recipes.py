"""All that a list of components needs for mixing, resolved once for any fractions and state."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints
from gcpredict.model import excess, likeness
from gcpredict.prediction import miscibility
from gcpredict.prediction.compounds import Catalogue
from gcpredict.prediction.ingredients import Ingredient, as_measured, ingredients_of
from gcpredict.sets.parameter_set import (
    Nature,
    Pair,
    PairWeights,
    ParameterSet,
    Split,
    members_of,
    pair_key,
)
from gcpredict.structures.identity import CompoundIndex

LEARNED = PairWeights._fields[:-1]  # the constants that like pairs share
COMMON = ("contrast2",)  # those that all pairs share; each is a constant "mixing NAME" of the set
# The logarithm of an unmeasured pair's half-width is linear in these, by "mixing width NAME".
WIDTH_TERMS = (
    "base", "water", "aqueous amine", "salt", "aqueous salt", "two salts", "solid",
    "solid with salt", "small solid", "unlikeness", "support",
)  # fmt: skip

_REMEMBERED = 2048
_MOST_REMEMBERED_COMPONENTS = 8  # a recipe grows with the cube of their number
_UNCALIBRATED_WIDTH = {"base": np.log(0.02), "unlikeness": 1.0}
_SMALL_LOG_BULK = np.log(1.25)  # up to a hexose
_CONSTANTS = len(excess.NAMES)
_FIRST_OFFSET = excess.NAMES.index("first_offset")


class Pairs(NamedTuple):
    """A row for each two components. The first of a pair is the one whose key sorts first."""

    first: Ints
    second: Ints
    constants: Floats  # a column for each of excess.NAMES
    half_width: Floats  # at even shares, had the pair not been measured
    width_terms: Floats
    splitting: Floats  # positive if they are expected to split
    measured: Floats  # the columns of `Pair`, or NaN
    split: Floats  # the columns of `Split`, or NaN

    def evidence(self, name: str) -> Floats:
        return self.measured[:, Pair._fields.index(name)]


class Recipe(NamedTuple):
    ingredients: tuple[Ingredient, ...]
    pairs: Pairs
    sides: Floats  # a pair's lean is its row times the components' shares


class _Support(NamedTuple):
    """The measured pairs that others are likened to."""

    natures: Floats
    first: Ints
    second: Ints
    weights: Floats  # a column for each field of PairWeights, and a last that counts densities


class Mixer:
    """A parameter set's tables for mixtures, made ready for look-up. Safe to share."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue, self._set = catalogue, catalogue.parameter_set
        self._index = CompoundIndex(self._set.components)
        self._ingredients: dict[tuple[str, bool], Ingredient] = {}
        self._recipes: dict[tuple[tuple[str, ...], bool], Recipe] = {}
        self._likenesses: dict[bytes, Floats] = {}
        self._width_factors = width_factors(self._set)

    def ingredients(self, smiles: Iterable[str], structure_only: bool) -> dict[str, Ingredient]:
        found = {text: self._ingredients.get((text, structure_only)) for text in smiles}
        if new := [text for text, ingredient in found.items() if ingredient is None]:
            if len(self._ingredients) > _REMEMBERED:
                self._ingredients.clear()
            read = ingredients_of(self._catalogue, new, structure_only)
            for text, plain in zip(new, read, strict=True):
                ingredient = plain if structure_only else as_measured(plain, self._index)
                found[text] = self._ingredients[text, structure_only] = ingredient
        return found  # type: ignore[return-value]  # every None has been replaced

    def recipes(self, lists: Sequence[tuple[str, ...]], structure_only: bool) -> list[Recipe]:
        """For lists of two or more different compounds that the catalogue answers for."""
        known = self.ingredients((text for each in lists for text in each), structure_only)
        found = []
        for smiles in lists:
            if (recipe := self._recipes.get((smiles, structure_only))) is None:
                recipe = self._resolved(tuple(known[text] for text in smiles))
                if len(self._recipes) > _REMEMBERED:
                    self._recipes.clear()
                if len(smiles) <= _MOST_REMEMBERED_COMPONENTS:
                    self._recipes[smiles, structure_only] = recipe
            found.append(recipe)
        return found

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

    def _resolved(self, ingredients: tuple[Ingredient, ...]) -> Recipe:
        order = sorted(range(len(ingredients)), key=lambda i: _sort_key(ingredients[i]))
        first, second = np.array(order)[np.array(_two_of(len(order)))]
        natures = np.array([each.nature for each in ingredients])
        distances = likeness.squared_distances(natures, natures)
        unlikeness = likeness.unlikeness(natures[first], natures[second])
        *learned, splitting, support = self._likened(ingredients, first, second)

        constants = np.zeros((len(first), _CONSTANTS))
        for name, values in zip(LEARNED, learned, strict=True):
            constants[:, excess.NAMES.index(name)] = values * unlikeness
        for name in COMMON:
            constants[:, excess.NAMES.index(name)] = self._set.constant(f"mixing {name}", 0.0)
        offsets = np.array([each.solute_offset for each in ingredients])
        constants[:, _FIRST_OFFSET], constants[:, -1] = offsets[first], offsets[second]

        terms = _width_terms(ingredients, first, second, unlikeness, support)
        repulsions = np.array([each.repulsions for each in ingredients])
        pairs = Pairs(
            first,
            second,
            constants,
            np.exp((terms * self._width_factors).sum(axis=1)),
            terms,
            miscibility.prior_splitting(repulsions[first], repulsions[second])
            + splitting * unlikeness,
            np.full((len(first), len(Pair._fields)), np.nan),
            np.full((len(first), len(Split._fields)), np.nan),
        )
        self._put_in_measured(pairs, ingredients)
        return Recipe(ingredients, pairs, likeness.sides(distances, first, second))

    def _likened(self, ingredients: Sequence[Ingredient], first: Ints, second: Ints) -> Floats:
        """Σ weight × likeness over the measured pairs: a row for each kind of weight."""
        support = self._support
        near = np.array([self._likeness_to_support(each.nature) for each in ingredients])
        to_firsts, to_seconds = near.take(support.first, axis=1), near.take(support.second, axis=1)
        sums = np.array([(row * to_seconds) @ support.weights for row in to_firsts])
        signs = [-1 if name in excess.ODD else 1 for name in (*PairWeights._fields, "count")]
        likened: Floats = sums[first, second] + sums[second, first] * signs
        return likened.T

    def _likeness_to_support(self, nature: Floats) -> Floats:
        if (near := self._likenesses.get(nature.tobytes())) is None:
            if len(self._likenesses) > _REMEMBERED // 4:
                self._likenesses.clear()
            (distances,) = likeness.squared_distances(nature[None], self._support.natures)
            near = self._likenesses[nature.tobytes()] = likeness.likeness(distances)
        return near

    def _put_in_measured(self, pairs: Pairs, ingredients: Sequence[Ingredient]) -> None:
        for row, places in enumerate(zip(pairs.first.tolist(), pairs.second.tolist(), strict=True)):
            one, other = ingredients[places[0]], ingredients[places[1]]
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


@lru_cache(maxsize=4)
def mixer_of(catalogue: Catalogue) -> Mixer:
    return Mixer(catalogue)


def width_factors(parameter_set: ParameterSet) -> Floats:
    return np.array(
        [
            parameter_set.constant(f"mixing width {name}", _UNCALIBRATED_WIDTH.get(name, 0.0))
            for name in WIDTH_TERMS
        ]
    )


def _sort_key(ingredient: Ingredient) -> str:
    return ingredient.key or ingredient.smiles


@lru_cache(maxsize=16)
def _two_of(count: int) -> tuple[Ints, ...]:
    return np.triu_indices(count, 1)


def _width_terms(
    ingredients: Sequence[Ingredient], first: Ints, second: Ints, unlike: Floats, support: Floats
) -> Floats:
    kinds = np.array([_kinds_of(each) for each in ingredients])
    water, amine, salt, solid, small_solid = (kinds[first] | kinds[second]).T
    two_salts = (kinds[first] & kinds[second])[:, 2]
    return np.column_stack(
        [
            *(np.ones(len(first)), water, water & amine, salt, water & salt, two_salts),
            *(solid, solid & salt, small_solid & ~solid, np.log(unlike), np.log(support + 0.3)),
        ]
    )


def _kinds_of(ingredient: Ingredient) -> tuple[bool, ...]:
    """Water, an amine, a salt, and two kinds of solid that have no anchor."""
    nature, is_solid = Nature(*ingredient.nature.tolist()), ingredient.is_unmeasured_solid
    is_amine = nature.primary_amine + nature.secondary_amine + nature.tertiary_amine > 0
    has_charges = nature.is_salt > 0 or nature.ionic > 0 or (is_amine and nature.acid > 0)
    is_small = nature.log_bulk < _SMALL_LOG_BULK and not has_charges
    return (
        nature.water > 0,
        is_amine and not has_charges,
        nature.is_salt > 0,
        is_solid and not is_small,
        is_solid and is_small,
    )
