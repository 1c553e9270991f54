"""What mixing needs to know of each compound, whatever it is mixed with."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.model import excess
from gcpredict.prediction import miscibility, pure
from gcpredict.prediction.compounds import Catalogue, Columns
from gcpredict.sets.parameter_set import Component, Nature
from gcpredict.structures.amine_sites import sites_of
from gcpredict.structures.identity import CompoundIndex
from gcpredict.structures.molecule import read_molecule
from gcpredict.units import STANDARD_TEMPERATURE_K

# Volumes are quoted at 298.15 K, or at 0.8 Tc if that is lower: under a pressure at which every
# liquid exists, and for the core under a great one.
_COOLEST_SHARE = 0.8
_QUOTED_MPA, _CORE_MPA = 10.0, 300.0
# Solutions stand in for a pure liquid whose interval they narrow by this much.
_NARROWER = 0.7
_SOLID_K = 300.0
_CHARACTERS_OF = {
    "halogen": ("chloro", "bromo"),
    "primary_amine": ("NH2",),
    "secondary_amine": ("NH",),
    "tertiary_amine": ("N",),
    "other": ("other", "silicon", "sulfur"),
}
_SHARES = [
    [CHARACTERS.index(character) for character in _CHARACTERS_OF.get(name, (name,))]
    for name in Nature._fields[: Nature._fields.index("polarity")]
]


class Ingredient(NamedTuple):
    smiles: str  # canonical
    formula: str
    key: str | None  # in the set's tables for mixtures, if it is there and may be looked up
    nature: Floats
    repulsions: Bools  # by `miscibility`'s rule of thumb
    volume_cm3_mol: float
    core_cm3_mol: float
    half_width: float  # of the pure liquid
    is_unmeasured_solid: bool  # so that it has no liquid which groups could have learned from
    # Where its solutions give its volume: their relative change of it, and its half-width then.
    solute_offset: float = 0.0
    solute_half_width: float | None = None


def ingredients_of(
    catalogue: Catalogue, smiles: Sequence[str], structure_only: bool
) -> list[Ingredient]:
    """As pure liquids. Each must be one that the catalogue answers for."""
    known = catalogue.compounds(smiles, structure_only)
    columns = Columns.of(np.array([known[text].numbers for text in smiles]))
    cool_K = np.fmin(STANDARD_TEMPERATURE_K, _COOLEST_SHARE * columns.traits.critical_K)
    quoted, core = (
        pure.solve(catalogue, smiles, cool_K, np.full(len(smiles), MPa), structure_only).results
        for MPa in (_QUOTED_MPA, _CORE_MPA)
    )
    volumes, cores = (1000 / each.columns["molar_density_mol_L"] for each in (quoted, core))
    traits, groups = columns.traits, [known[text].groups or {} for text in smiles]
    natures = np.column_stack(
        [
            *(np.sqrt(columns.shares[:, places].sum(axis=1)) for places in _SHARES),
            np.sqrt(miscibility.polarity(columns.shares)),
            [_ring_share(counts) for counts in groups],
            [counts.get("CH3", 0) for counts in groups] / traits.bulk,
            [sites_of(str(known[text].canonical_smiles)).basic for text in smiles] / traits.bulk,
            traits.is_salt,
            np.log(traits.bulk),
            np.log(volumes / (100 * traits.bulk)),
            np.log(traits.molar_mass_g_mol / volumes),
            np.log(excess.looseness(volumes, cores)),
            1000 * quoted.columns["thermal_expansion_per_K"],
        ]
    )
    is_ionic = columns.shares[:, CHARACTERS.index("ionic")] > 0
    is_solid = is_ionic | (traits.is_salt > 0) | (traits.melting_K > _SOLID_K)
    repulsions = miscibility.repulsions(columns)
    return [
        Ingredient(
            str(known[text].canonical_smiles),
            read_molecule(text).formula,
            None,
            natures[row],
            repulsions[row],
            float(volumes[row]),
            float(cores[row]),
            float(traits.half_width[row]),
            bool(is_solid[row]) and known[text].basis != "anchored",
        )
        for row, text in enumerate(smiles)
    ]


def as_measured(ingredient: Ingredient, index: CompoundIndex[Component]) -> Ingredient:
    """With what measured mixtures show of it."""
    identity = ingredient.formula, ingredient.smiles
    if (row := index.find(*identity)) is None:
        return ingredient
    ingredient = ingredient._replace(key=index.stored_smiles(*identity))
    if row.relative_half_width >= _NARROWER * ingredient.half_width:
        return ingredient
    return ingredient._replace(
        solute_offset=row.volume_cm3_mol / ingredient.volume_cm3_mol - 1,
        solute_half_width=row.relative_half_width,
    )


def _ring_share(groups: dict[str, int]) -> float:
    in_rings = sum(count for name, count in groups.items() if name.startswith("ring"))
    return in_rings / max(sum(groups.values()), 1)
