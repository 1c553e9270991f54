"""A CO2 loading: whether the solvent can hold it, what it adds, and how far to trust that."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, Number
from gcpredict.errors import MixtureError, UnsupportedError, quoted
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.model import carbon_dioxide, excess
from gcpredict.prediction.checks import Check
from gcpredict.prediction.components import Blend
from gcpredict.prediction.compounds import Columns, Compound
from gcpredict.prediction.ingredients import Ingredient
from gcpredict.prediction.pairing import Pairing
from gcpredict.sets.parameter_set import CO2Volumes, ParameterSet
from gcpredict.structures.amine_sites import sites_of

AS_GIVEN = "The CO2 loading is taken as given: no equilibrium is computed."

_WATER = CHARACTERS.index("water")
_ROUNDING = 1e-9
# Beyond the data by this much, the flag is raised and the half-width of an unmeasured amine added.
_REACH_LOADING, _REACH_STRENGTH, _REACH_K, _REACH_MPA = 0.25, 0.25, 60.0, 20.0
_REACH_OTHERS = 0.2  # mass fraction of what is neither amine nor water
_BLEND_CM3_MOL = 3.0  # which of two amines holds the CO2 is only reckoned


def co2_of(
    parameter_set: ParameterSet,
    loading: float,
    given: Mapping[str, float],
    known: Mapping[str, Compound],
) -> float:
    """In mol for each mol of the solvent, whose mole fractions are `given`."""
    if carbon_dioxide.ANY_AMINE not in parameter_set.co2_volumes:
        raise UnsupportedError(
            f"The set {parameter_set.label} has no volumes for CO2 in amines: "
            "for a CO2 loading use general@2, or a set made from it.",
            "unsupported_loading",
        )
    amines = sum(x for text, x in given.items() if sites_of(_smiles(known[text])).basic)
    if not amines:
        raise MixtureError(
            "A CO2 loading is per mol of amine, and there is no amine here that binds CO2. "
            "Anilines, pyridines and amides do not count.",
            "invalid_loading",
        )
    return loading * amines


def require_room(
    loading: float, co2: float, amounts: Mapping[str, float], known: Mapping[str, Compound]
) -> None:
    """`amounts` are in mol, on the scale of `co2`."""
    sites = carbamate_sites = water = 0.0
    for text, amount in amounts.items():
        own = sites_of(_smiles(known[text]))
        sites, carbamate_sites = (
            sites + amount * own.basic,
            carbamate_sites + amount * own.carbamate,
        )
        water += amount * (Columns.of(known[text].numbers[None]).shares[0, _WATER] > 0)
    if not water:
        raise UnsupportedError(
            "A CO2 loading is for amines in water: give water, 'O', as a component.",
            "unsupported_loading",
        )
    if co2 > sites * (1 + _ROUNDING):
        raise MixtureError(
            f"These amines cannot hold {loading:g} mol of CO2 per mol: at most "
            f"{loading * sites / co2:.3g}, which is one for each free basic nitrogen.",
            "invalid_loading",
        )
    if co2 - carbon_dioxide.carbamate(co2, sites, carbamate_sites) > water * (1 + _ROUNDING):
        raise MixtureError(
            f"This solvent cannot hold {loading:g} mol of CO2 per mol of amine: "
            "there is too little water for the bicarbonate.",
            "invalid_loading",
        )


def volumes_of(parameter_set: ParameterSet, ingredient: Ingredient) -> CO2Volumes:
    table = parameter_set.co2_volumes
    return table.get(ingredient.key or "") or table[carbon_dioxide.ANY_AMINE]


class Binding(NamedTuple):
    """The CO2 in a batch of mixtures. Arrays have a row for each component of the blend."""

    blend: Blend
    ingredients: list[Ingredient]
    volumes: Floats  # the columns of CO2Volumes
    unmeasured_cm3_mol: float  # the half-width of an amine that was not measured
    is_unmeasured: Bools
    # What `carbon_dioxide.factors` takes, but for the temperature.
    amounts: tuple[Floats, Floats, Floats, Floats, Floats, Floats]
    others: Floats  # the mass fraction of what is neither amine nor water

    def factors(self, temperature_K: Number) -> tuple[Number, ...]:
        return carbon_dioxide.factors(*self.amounts, temperature_K[self.blend.mixture])

    def volume_L_mol(self, temperature_K: Number) -> Number:
        added = excess.weighted(tuple(self.volumes.T), self.factors(temperature_K))
        return self.blend.total(added) / 1000

    def half_width_L_mol(self) -> Floats:
        held, total = self._held(), self.blend.total
        beyond = self.unmeasured_cm3_mol * np.sqrt(sum(each**2 for each in self._beyond().values()))
        own = total(held * np.hypot(self._column("half_width_cm3_mol"), beyond))
        own_sites, _, sites, *_ = self.amounts
        blended = 2 * (1 - total((own_sites / np.maximum(sites, 1e-300)) ** 2))
        return np.hypot(own, total(held) * _BLEND_CM3_MOL * np.minimum(blended, 1)) / 1000

    def checks(self) -> list[Check]:
        mixture, holds = self.blend.mixture, self._held() > 0
        is_new = holds & self.is_unmeasured
        is_beyond = {name: holds & (distance > 1) for name, distance in self._beyond().items()}

        def parts(row: int) -> slice:
            return slice(*np.searchsorted(mixture, (row, row + 1)))

        def unmeasured(row: int) -> str:
            amines = zip(self.ingredients[parts(row)], is_new[parts(row)], strict=True)
            names = ", ".join([quoted(each.smiles) for each, new in amines if new][:3])
            return f"No CO2-loaded solution of {names} was measured: other amines stand in."

        def outside(row: int) -> str:
            names = " and the ".join(
                name for name, far in is_beyond.items() if far[parts(row)].any()
            )
            return (
                f"The CO2-loaded solutions that were measured are far from this one in the {names}."
            )

        return [
            Check("unmeasured_amine", np.bincount(mixture, is_new) > 0, unmeasured),
            Check(
                "loading_outside_data", np.bincount(mixture, sum(is_beyond.values())) > 0, outside
            ),
        ]

    def _column(self, name: str) -> Floats:
        return self.volumes[:, CO2Volumes._fields.index(name)]

    def _held(self) -> Floats:
        as_carbamate, as_bicarbonate, *_ = carbon_dioxide.factors(*self.amounts, 0.0)
        held: Floats = as_carbamate + as_bicarbonate
        return held

    def _beyond(self) -> dict[str, Floats]:
        """How far each amine is from its data, in reaches."""
        *_, sites, _, co2, strength = self.amounts
        data, temperature_K = self._column, self.blend.of_parts("temperature_K")
        kelvins = np.maximum(
            data("min_temperature_K") - temperature_K, temperature_K - data("max_temperature_K")
        )
        distances = {
            "loading": (co2 / np.maximum(sites, 1e-300) - data("max_loading")) / _REACH_LOADING,
            "strength": (strength - data("max_strength")) / _REACH_STRENGTH,
            "temperature": kelvins / _REACH_K,
            "pressure": self.blend.of_parts("pressure_MPa") / _REACH_MPA,
            "share of other solvents": self.others / _REACH_OTHERS,
        }
        return {name: np.clip(distance, 0, 2) for name, distance in distances.items()}


def binding_of(parameter_set: ParameterSet, pairing: Pairing, co2: Floats) -> Binding:
    blend, ingredients = pairing.blend, pairing.ingredients
    sites, carbamate_sites = (
        blend.mole_fraction * np.array([sites_of(each.smiles) for each in ingredients]).T
    )
    masses = blend.mole_fraction * blend.solved.columns.traits.molar_mass_g_mol
    is_other = (sites == 0) & (blend.solved.columns.shares[:, _WATER] == 0)

    def of_mixture(values: Floats) -> Floats:
        return blend.total(values)[blend.mixture]

    return Binding(
        blend,
        ingredients,
        np.array([volumes_of(parameter_set, each) for each in ingredients]),
        parameter_set.co2_volumes[carbon_dioxide.ANY_AMINE].half_width_cm3_mol,
        np.array([each.key not in parameter_set.co2_volumes for each in ingredients]),
        (
            sites,
            carbamate_sites,
            of_mixture(sites),
            of_mixture(carbamate_sites),
            co2[blend.mixture],
            of_mixture(masses * (sites > 0)) / of_mixture(masses),
        ),
        of_mixture(masses * is_other) / of_mixture(masses),
    )


def _smiles(compound: Compound) -> str:
    return str(compound.canonical_smiles)
