"""A mixture's density at one state, as a quick function of its composition and CO2 loading."""

from collections.abc import Callable, Sequence
from itertools import combinations
from operator import mul

import numpy as np

from gcpredict.arrays import Number
from gcpredict.model import carbon_dioxide, excess
from gcpredict.prediction import loading, pure
from gcpredict.prediction.compounds import Catalogue
from gcpredict.prediction.recipes import mixer_of
from gcpredict.structures.amine_sites import sites_of
from gcpredict.structures.reactivity import reaction_between, roles_of

# From the mole fractions of all components, and the loading, to kg/m³. Floats or arrays.
DensityOf = Callable[[Sequence[Number], Number], Number]


def density_function(
    catalogue: Catalogue,
    smiles: Sequence[str],
    temperature_K: float,
    pressure_MPa: float,
    structure_only: bool,
) -> DensityOf | None:
    """It agrees with `predict_mixtures` to rounding, but neither flags nor refuses a loading.

    None where only that can answer: for a set that does not mix by pairs, and for components that
    repeat, react, or have no liquid at this state.
    """
    parameter_set, count = catalogue.parameter_set, len(smiles)
    state = np.full(count, float(temperature_K)), np.full(count, float(pressure_MPa))
    results, compounds, columns = pure.solve(catalogue, smiles, *state, structure_only)
    names = [str(compound.canonical_smiles) for compound in compounds]
    if results.errors or not parameter_set.mixes_by_pairs or not 1 < len(set(names)) == count:
        return None
    reactions = (reaction_between(*two) for two in combinations(map(roles_of, names), 2))
    if any(reaction and reaction.is_certain for reaction in reactions):
        return None

    (recipe,) = mixer_of(catalogue).recipes([tuple(smiles)], structure_only)
    volumes = (1000 / results.columns["molar_density_mol_L"]).tolist()
    masses, bulks = columns.traits.molar_mass_g_mol.tolist(), columns.traits.bulk.tolist()
    cores = [each.core_cm3_mol for each in recipe.ingredients]
    looseness = list(map(excess.looseness, volumes, cores))
    arrays = recipe.pairs.first, recipe.pairs.second, recipe.pairs.constants, recipe.sides
    pairs = [
        (i, j, constants, sides, looseness[i] - looseness[j])
        for i, j, constants, sides in zip(*(each.tolist() for each in arrays), strict=True)
    ]
    amines = [
        (i, *sites_of(each.smiles), loading.volumes_of(parameter_set, each))
        for i, each in enumerate(recipe.ingredients)
        if sites_of(each.smiles).basic and carbon_dioxide.ANY_AMINE in parameter_set.co2_volumes
    ]

    def density(x: Sequence[Number], co2_loading: Number) -> Number:
        bulk, mass = sum(map(mul, x, bulks)), sum(map(mul, x, masses))
        shares = [amount / bulk for amount in map(mul, x, bulks)]
        swelling = 1.0
        for i, j, constants, sides, contrast in pairs:
            lean = sum(map(mul, shares, sides))
            found = excess.factors(
                shares[i], shares[j], lean, contrast, temperature_K, pressure_MPa
            )
            swelling = swelling + excess.weighted(constants, found)
        volume = swelling * sum(map(mul, x, volumes))
        if not amines or (isinstance(co2_loading, int | float) and not co2_loading):
            return 1000 * mass / volume
        co2 = sites = carbamate_sites = strength = 0.0
        for i, basic, carbamate, _ in amines:
            co2, strength = co2 + co2_loading * x[i], strength + x[i] * masses[i] / mass
            sites, carbamate_sites = sites + x[i] * basic, carbamate_sites + x[i] * carbamate
        for i, basic, carbamate, own in amines:
            found = carbon_dioxide.factors(
                x[i] * basic, x[i] * carbamate, sites, carbamate_sites, co2, strength, temperature_K
            )
            volume = volume + excess.weighted(own, found)
        return 1000 * (mass + co2 * carbon_dioxide.MOLAR_MASS_G_MOL) / volume

    return density
