"""A batch of mixtures, laid out as one list of components."""

from collections.abc import Sequence
from itertools import combinations, groupby
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints, Number, run_starts
from gcpredict.model import interactions
from gcpredict.model.mlir import Liquid
from gcpredict.prediction import pure
from gcpredict.prediction.compounds import Catalogue
from gcpredict.prediction.method import Method


class Blend(NamedTuple):
    """Mixtures as one list of components, solved each by itself at its mixture's state."""

    mixture: Ints
    mole_fraction: Floats
    solved: pure.Solved

    def total(self, values: Floats) -> Floats:
        """Σ over each mixture's components."""
        return np.add.reduceat(values, run_starts(self.mixture))

    def volumes_L_mol(self) -> Floats:
        volumes: Floats = self.mole_fraction / self.solved.results.columns["molar_density_mol_L"]
        return volumes

    def liquid(self, method: Method, temperature_K: Number) -> Liquid:
        """By the mixing rule alone. The temperatures are the mixtures'."""
        totals = method.totals(tuple(self.solved.columns.sums.T), temperature_K[self.mixture])
        return method.liquid([self.total(self.mole_fraction * t) for t in totals], temperature_K)

    def bulk_fractions(self) -> Floats:
        bulk = self.mole_fraction * self.solved.columns.traits.bulk
        return bulk / self.total(bulk)[self.mixture]

    def mixedness(self) -> Floats:
        """The chance that two bits of bulk belong to different components."""
        return 1 - self.total(self.bulk_fractions() ** 2)

    def contacts(self) -> interactions.Contacts:
        shares = self.solved.columns.shares
        return interactions.new_contacts(self.mixture, self.bulk_fractions(), shares)

    def anchored_pairs(self) -> tuple[interactions.Contacts, list[str]]:
        """Each two anchored components that meet, and the names that `pair` counts through."""
        parts = sorted(
            (int(mixture), compound.anchor_key, float(fraction))
            for mixture, compound, fraction in zip(
                self.mixture, self.solved.compounds, self.bulk_fractions(), strict=True
            )
            if compound.anchor_key
        )
        pairs = [
            pair for _, own in groupby(parts, lambda part: part[0]) for pair in combinations(own, 2)
        ]
        first, second = (np.array([pair[side][2] for pair in pairs]) for side in (0, 1))
        contacts = interactions.Contacts(
            np.array([pair[0][0] for pair in pairs], np.int64),
            np.arange(len(pairs)),
            interactions.pair_amounts(first, second),
        )
        return contacts, [interactions.compound_pair_name(a[1], b[1]) for a, b in pairs]


def blend_of(
    catalogue: Catalogue,
    compositions: Sequence[dict[str, float]],
    temperature_K: Floats,
    pressure_MPa: Floats,
    structure_only: bool,
) -> Blend:
    mixture = np.repeat(np.arange(len(compositions)), [len(parts) for parts in compositions])
    smiles = [text for parts in compositions for text in parts]
    fractions = np.array([fraction for parts in compositions for fraction in parts.values()])
    state = temperature_K[mixture], pressure_MPa[mixture]
    return Blend(mixture, fractions, pure.solve(catalogue, smiles, *state, structure_only))


def mixing_risk(blend: Blend, contacts: interactions.Contacts, pairs_fitted: Floats) -> Floats:
    """Zero for a pure liquid; largest where unlike groups meet that no measured pair has."""
    amount = np.abs(contacts.amounts[:, 0]) * (1 + 4 / np.sqrt(1 + pairs_fitted[contacts.pair]))
    mixedness = blend.mixedness()
    return 0.3 * mixedness + np.bincount(contacts.mixture, amount, len(mixedness))
