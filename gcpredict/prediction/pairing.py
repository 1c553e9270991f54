"""A batch of mixtures, laid out as one list of the pairs of components in them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints, Number, run_starts
from gcpredict.model import excess
from gcpredict.prediction.components import Blend
from gcpredict.prediction.ingredients import Ingredient
from gcpredict.prediction.recipes import Mixer, Pairs


class Pairing(NamedTuple):
    """`pairs.first` and `pairs.second` count through the blend's components."""

    blend: Blend
    ingredients: list[Ingredient]  # for each of those components
    shares: Floats  # likewise
    cores_L_mol: Floats  # likewise
    pairs: Pairs
    mixture: Ints  # of each pair, rising
    lean: Floats

    def total(self, values: Number) -> Floats:
        """Σ over each mixture's pairs."""
        return np.add.reduceat(values, run_starts(self.mixture))

    def two_shares(self) -> tuple[Floats, Floats]:
        return self.shares[self.pairs.first], self.shares[self.pairs.second]

    def state(self, name: str) -> Floats:
        """The temperature or the pressure of each pair's mixture."""
        return self.blend.of_parts(name)[self.pairs.first]

    def factors(self, volumes: Number, temperature_K: Number, pressure_MPa: Number) -> Number:
        """The volumes are the pure components', in L/mol. The state is the mixtures'."""
        looseness = excess.looseness(volumes, self.cores_L_mol)
        return excess.factors(
            *self.two_shares(),
            self.lean,
            looseness[self.pairs.first] - looseness[self.pairs.second],
            temperature_K[self.mixture],
            pressure_MPa[self.mixture],
        )

    def volume_L_mol(self, volumes: Number, temperature_K: Number, pressure_MPa: Number) -> Number:
        factors = self.factors(volumes, temperature_K, pressure_MPa)
        swelling = 1 + self.total(excess.weighted(tuple(self.pairs.constants.T), factors))
        return swelling * self.blend.total(self.blend.mole_fraction * volumes)


def pairing_of(
    mixer: Mixer, blend: Blend, compositions: Sequence[dict[str, float]], structure_only: bool
) -> Pairing:
    rows_of: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for row, parts in enumerate(compositions):
        rows_of[tuple(parts)].append(row)
    recipes = mixer.recipes(list(rows_of), structure_only)
    shares, starts = blend.bulk_fractions(), run_starts(blend.mixture)

    mixtures, places, leans, before = [], [], [], 0
    for listed, recipe in zip(rows_of.values(), recipes, strict=True):
        rows, (pairs, components) = np.array(listed), recipe.sides.shape
        own_shares = shares[starts[rows, None] + np.arange(components)]
        # Term by term, since a matrix product would round differently in another batch.
        lean = sum(own_shares[:, k, None] * recipe.sides[:, k] for k in range(components))
        leans.append(np.ravel(lean))
        mixtures.append(np.repeat(rows, pairs))
        places.append(np.arange(len(rows) * pairs) % pairs + before)
        before += pairs
    order = np.argsort(np.concatenate(mixtures), kind="stable")
    mixture, place = np.concatenate(mixtures)[order], np.concatenate(places)[order]
    columns = zip(*(recipe.pairs for recipe in recipes), strict=True)
    found = Pairs(*(np.concatenate(column)[place] for column in columns))
    found = found._replace(
        first=found.first + starts[mixture], second=found.second + starts[mixture]
    )

    recipe_of = dict(zip(rows_of, recipes, strict=True))
    ingredients = [each for parts in compositions for each in recipe_of[tuple(parts)].ingredients]
    cores = np.array([each.core_cm3_mol for each in ingredients]) / 1000
    return Pairing(blend, ingredients, shares, cores, found, mixture, np.concatenate(leans)[order])
