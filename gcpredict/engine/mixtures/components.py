"""What mixing needs to know of each compound, whatever it is mixed with."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, value_at
from gcpredict.engine.mixtures import miscibility
from gcpredict.engine.pure import liquid
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.engine.pure.compounds import Compound
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.model import excess, mlir
from gcpredict.sets.parameter_set import MixingDescriptors, VolumeInSolution
from gcpredict.structures.amine_sites import Sites, sites_of
from gcpredict.structures.identity import CompoundIndex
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
_SHARES = {
    name: [CHARACTERS.index(character) for character in _CHARACTERS_OF.get(name, (name,))]
    for name in MixingDescriptors._fields[: MixingDescriptors._fields.index("polarity")]
}


class Component(NamedTuple):
    """A liquid of a mixture: one with its own equation of state."""

    text: str  # as it was typed, which is how messages name it
    compound: Compound
    key: str | None  # in the set's tables for mixtures, if it is there and may be looked up
    sites: Sites
    descriptors: Floats
    repulsions: Bools  # by `miscibility`'s rule of thumb
    volume_cm3_mol: float
    core_cm3_mol: float
    half_width: float  # of the pure liquid
    is_unmeasured_solid: bool  # so that it has no liquid which groups could have learned from
    # Where its solutions give its volume: their relative change of it, and its half-width then.
    solute_offset: float = 0.0
    solute_half_width: float | None = None

    @property
    def smiles(self) -> str:
        return str(self.compound.canonical_smiles)


def components_of(catalogue: Catalogue, texts: Sequence[str]) -> list[Component]:
    """As pure liquids. Each must be one that the catalogue answers for."""
    known, table = catalogue.compounds(texts), catalogue.table(texts)
    compounds, traits = [known[text] for text in texts], table.traits
    cool_K = np.fmin(STANDARD_TEMPERATURE_K, _COOLEST_SHARE * traits.critical_K)
    shares, sites = np.array(table.character_shares).T, [*map(_sites, compounds)]
    with np.errstate(all="ignore"):
        quoted = liquid.solve(catalogue.method, table, cool_K, _QUOTED_MPA)
        volumes = np.asarray(1000 / quoted.molar_density_mol_L)
        cores = np.asarray(1000 / mlir.molar_density(quoted.isotherm, cool_K, _CORE_MPA))
        methyls = np.array([(each.groups or {}).get("CH3", 0) for each in compounds])
        by_name = {
            **{name: np.sqrt(shares[:, places].sum(axis=1)) for name, places in _SHARES.items()},
            "polarity": np.sqrt(miscibility.polarity(shares)),
            "rings": [_ring_share(each.groups or {}) for each in compounds],
            "methyls": methyls / traits.mcgowan_volume,
            "basic_nitrogens": np.array([each.basic for each in sites]) / traits.mcgowan_volume,
            "is_salt": traits.is_salt,
            "log_bulk": np.log(traits.mcgowan_volume),
            "log_packing": np.log(volumes / (100 * traits.mcgowan_volume)),
            "log_density": np.log(traits.molar_mass_g_mol / volumes),
            "log_looseness": np.log(excess.free_volume(volumes, cores)),
            "expansion_per_kK": 1000 * quoted.response.expansion_per_K,
        }
    descriptors = np.column_stack([by_name[name] for name in MixingDescriptors._fields])
    is_ionic = shares[:, CHARACTERS.index("ionic")] > 0
    is_solid = is_ionic | (traits.is_salt > 0) | (traits.melting_K > _SOLID_K)
    is_unmeasured_solid = is_solid & (traits.anchor_points == 0)
    repulsions = miscibility.repulsions(shares, np.asarray(traits.is_salt) > 0)
    return [
        Component(
            text,
            compounds[row],
            None,
            sites[row],
            descriptors[row],
            repulsions[row],
            float(volumes[row]),
            float(cores[row]),
            value_at(traits.half_width, row),
            bool(is_unmeasured_solid[row]),
        )
        for row, text in enumerate(texts)
    ]


def as_measured(component: Component, index: CompoundIndex[VolumeInSolution]) -> Component:
    """With what measured mixtures show of it."""
    identity = component.compound.formula, component.smiles
    if (row := index.find(*identity)) is None:
        return component
    component = component._replace(key=index.stored_smiles(*identity))
    if row.relative_half_width >= _NARROWER * component.half_width:
        return component
    return component._replace(
        solute_offset=row.volume_cm3_mol / component.volume_cm3_mol - 1,
        solute_half_width=row.relative_half_width,
    )


def _sites(compound: Compound) -> Sites:
    return sites_of(str(compound.canonical_smiles)) if "N" in compound.formula else Sites(0, 0)


def _ring_share(groups: dict[str, int]) -> float:
    in_rings = sum(count for name, count in groups.items() if name.startswith("ring"))
    return in_rings / max(sum(groups.values()), 1)
