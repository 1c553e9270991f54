"""Given components, resolved once, so that their density is plain arithmetic.

The equations are those of `predict_batch`. Here they get one number or an array for each
component, which suits a solver's single calls and long arrays of states or compositions alike.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from operator import mul, truediv
from typing import cast

import numpy as np

from gcpredict.arrays import Number, is_anywhere, where
from gcpredict.model import carbon_dioxide, excess
from gcpredict.prediction import loading, pure
from gcpredict.prediction.compounds import Catalogue, Columns, Compound
from gcpredict.prediction.recipes import mixer_of
from gcpredict.structures.amine_sites import sites_of
from gcpredict.structures.reactivity import reaction_between, roles_of

_REMEMBERED = 1024
_MAX_COMPONENTS = 24  # beyond which a batch, with one array for all pairs, is as quick


class Formulation:
    """One compound, or different ones that mix by pairs and do not react."""

    def __init__(
        self, catalogue: Catalogue, known: dict[str, Compound], structure_only: bool
    ) -> None:
        # In a fixed order, so that the order given cannot matter even to the rounding.
        smiles = sorted(known, key=lambda text: str(known[text].canonical_smiles))
        self._catalogue, self._order = catalogue, [list(known).index(text) for text in smiles]
        self._parts = [Columns.of(known[text].numbers) for text in smiles]
        self._masses = [float(part.traits.molar_mass_g_mol) for part in self._parts]
        if len(smiles) == 1:
            return
        parameter_set = catalogue.parameter_set
        (recipe,) = mixer_of(catalogue).recipes([tuple(smiles)], structure_only)
        self._bulks = [float(part.traits.bulk) for part in self._parts]
        self._cores = [each.core_cm3_mol for each in recipe.ingredients]
        arrays = recipe.pairs.first, recipe.pairs.second, recipe.pairs.constants, recipe.sides
        self._pairs = list(zip(*(each.tolist() for each in arrays), strict=True))
        self._waters = [i for i, each in enumerate(recipe.ingredients) if each.formula == "H2O"]
        self._amines = [
            (i, *sites_of(each.smiles), loading.volumes_of(parameter_set, each))
            for i, each in enumerate(recipe.ingredients)
            if sites_of(each.smiles).basic and carbon_dioxide.ANY_AMINE in parameter_set.co2_volumes
        ]

    def pure_density(self, temperature_K: Number, pressure_MPa: Number) -> Number:
        """In kg/m³, and NaN where there is no liquid."""
        liquid = pure.liquid_density(self._catalogue, self._parts[0], temperature_K, pressure_MPa)
        return liquid[1] * self._masses[0]

    def mixed_density(
        self,
        fractions: Sequence[Number],
        by: str,
        co2_loading_mol_mol: Number,
        temperature_K: Number,
        pressure_MPa: Number,
    ) -> Number:
        """In kg/m³. NaN where only `predict_mixtures` can answer, or say why it cannot."""
        volumes = [
            1000 / pure.liquid_density(self._catalogue, part, temperature_K, pressure_MPa)[1]
            for part in self._parts
        ]
        x = [fractions[place] for place in self._order]
        if by == "mass":
            x = _shares(list(map(truediv, x, self._masses)))
        shares = _shares(list(map(mul, x, self._bulks)))
        looseness = list(map(excess.looseness, volumes, self._cores))
        swelling = 1.0
        with np.errstate(all="ignore"):
            for i, j, constants, sides in self._pairs:
                lean, contrast = sum(map(mul, shares, sides)), looseness[i] - looseness[j]
                found = excess.factors(
                    shares[i], shares[j], lean, contrast, temperature_K, pressure_MPa
                )
                swelling = swelling + excess.weighted(constants, found)
            mass, volume = sum(map(mul, x, self._masses)), swelling * sum(map(mul, x, volumes))
            if co2_loading_mol_mol is not None and is_anywhere(co2_loading_mol_mol):
                co2, added = self._bound_co2(x, mass, co2_loading_mol_mol, temperature_K)
                mass, volume = mass + co2 * carbon_dioxide.MOLAR_MASS_G_MOL, volume + added
            return where(volume > 0, 1000 * mass / volume, np.nan)

    def _bound_co2(
        self, x: Sequence[Number], mass: Number, loading_mol_mol: Number, temperature_K: Number
    ) -> tuple[Number, Number]:
        """Its mol and its cm³ in a mol of the solvent. NaN unless there is clearly room for it."""
        co2 = sites = carbamate_sites = strength = volume = 0.0
        for i, basic, carbamate, _ in self._amines:
            co2, strength = co2 + loading_mol_mol * x[i], strength + x[i] * self._masses[i] / mass
            sites, carbamate_sites = sites + x[i] * basic, carbamate_sites + x[i] * carbamate
        for i, basic, carbamate, own in self._amines:
            found = carbon_dioxide.factors(
                x[i] * basic, x[i] * carbamate, sites, carbamate_sites, co2, strength, temperature_K
            )
            volume = volume + excess.weighted(own, found)
        bicarbonate = co2 - carbon_dioxide.carbamate(co2, sites, carbamate_sites)
        has_room = (co2 < sites) & (bicarbonate < sum(x[i] for i in self._waters))
        return co2, where(has_room | (loading_mol_mol == 0), volume, np.nan)


def formulation_of(
    catalogue: Catalogue, smiles: tuple[str, ...], structure_only: bool
) -> Formulation | None:
    """None for components that only `predict_batch` can answer for, or refuse."""
    remembered, key = _remembered_for(catalogue), (smiles, structure_only)
    found = remembered.get(key, False)
    if found is False:
        known = catalogue.compounds(smiles, structure_only)
        is_plain = len(known) == len(smiles) and _is_plain(catalogue, list(known.values()))
        if len(remembered) > _REMEMBERED:
            remembered.clear()
        found = Formulation(catalogue, known, structure_only) if is_plain else None
        remembered[key] = found
    return cast(Formulation | None, found)


@lru_cache(maxsize=4)
def _remembered_for(catalogue: Catalogue) -> dict[object, Formulation | None]:
    return {}


def _is_plain(catalogue: Catalogue, compounds: list[Compound]) -> bool:
    if any(compound.error for compound in compounds):
        return False
    if len(compounds) == 1:
        return True
    names = {str(compound.canonical_smiles) for compound in compounds}
    reactions = (reaction_between(*two) for two in combinations(map(roles_of, names), 2))
    return (
        catalogue.parameter_set.mixes_by_pairs
        and len(names) == len(compounds) <= _MAX_COMPONENTS
        and not any(reaction and reaction.is_certain for reaction in reactions)
    )


def _shares(amounts: list[Number]) -> list[Number]:
    total = sum(amounts)
    return [amount / total for amount in amounts]
