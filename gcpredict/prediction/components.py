"""A batch of mixtures, laid out as one list of components."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints, Number, run_starts
from gcpredict.model.mlir import Liquid
from gcpredict.prediction import pure
from gcpredict.prediction.compounds import Catalogue
from gcpredict.prediction.method import Method


class Blend(NamedTuple):
    """Mixtures as one list of components, solved each by itself at its mixture's state."""

    mixture: Ints
    mole_fraction: Floats
    solved: pure.Solved

    def total(self, values: Number) -> Floats:
        """Σ over each mixture's components."""
        return np.add.reduceat(values, run_starts(self.mixture))

    def of_parts(self, name: str) -> Floats:
        """A column of the components' own results."""
        return self.solved.results.columns[name]

    def molar_mass_g_mol(self) -> Floats:
        return self.total(self.mole_fraction * self.solved.columns.traits.molar_mass_g_mol)

    def volumes_L_mol(self) -> Floats:
        return self.mole_fraction / self.of_parts("molar_density_mol_L")

    def half_widths(self) -> Floats:
        """Each component's own, relative to its density."""
        return self.of_parts("uncertainty_kg_m3") / self.of_parts("density_kg_m3")

    def liquid(self, method: Method, temperature_K: Number) -> Liquid:
        """By the mixing rule alone. The temperatures are the mixtures'."""
        totals = method.totals(tuple(self.solved.columns.sums.T), temperature_K[self.mixture])
        return method.liquid([self.total(self.mole_fraction * t) for t in totals], temperature_K)

    def bulk_fractions(self) -> Floats:
        bulk = self.mole_fraction * self.solved.columns.traits.bulk
        return bulk / self.total(bulk)[self.mixture]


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
