"""What was measured: one compound, or a mixture in one standard form however it was given."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from gcpredict.composition import Substance, over_capacity, without_amine
from gcpredict.errors import MixtureError
from gcpredict.findings import raise_first
from gcpredict.measurements.structures import Compound
from gcpredict.structures.amine_sites import sites_of
from gcpredict.structures.identity import compound_key

SEPARATOR = " + "  # between the SMILES of a mixture, as in a prediction's canonical_smiles
MAX_COMPONENTS = 20
_CO2 = "O=C=O"


class Sample(NamedTuple):
    """The fractions are those of the CO2-free solvent. A pure liquid has none.

    `molar_mass_g_mol` is NaN where a loading leaves open what a mole is.
    """

    smiles: str
    molar_mass_g_mol: float
    mole_fractions: tuple[float, ...] = ()
    mass_fractions: tuple[float, ...] = ()
    co2_loading_mol_mol: float = 0.0


class Molarities(NamedTuple):
    """Solutes in the last compound. It takes a density to make a `Sample` of them."""

    compounds: tuple[Compound, ...]
    molarities_mol_L: tuple[float, ...]
    co2_loading_mol_mol: float

    def sample(self, density_kg_m3: float) -> Sample:
        *solutes, solvent = self.compounds
        pairs = zip(solutes, self.molarities_mol_L, strict=True)
        rest = density_kg_m3 - math.fsum(each.molar_mass_g_mol * moles for each, moles in pairs)
        if rest < 0:
            raise MixtureError(
                f"These molarities weigh more than the {density_kg_m3:g} g that a litre does."
            )
        moles = [*self.molarities_mol_L, rest / solvent.molar_mass_g_mol]
        return sample_of(self.compounds, moles, self.co2_loading_mol_mol)


def described(substance: Substance, compounds: Sequence[Compound]) -> Sample | Molarities:
    """`compounds` are the substance's components, identified."""
    if isinstance(substance, str):
        return Sample(*compounds[0])
    loading = float(substance.loadings.co2_loading_mol_mol or 0.0)
    if substance.scale == "molarity_mol_L":
        if any(substance.amounts):
            return Molarities(tuple(compounds), tuple(map(float, substance.amounts)), loading)
        substance = substance._replace(scale="molality_mol_kg")  # the solvent alone
    fractions = substance.mole_fractions([each.molar_mass_g_mol for each in compounds])
    return sample_of(compounds, list(map(float, fractions)), loading)


def sample_of(compounds: Sequence[Compound], moles: Sequence[float], loading: float = 0) -> Sample:
    """Absent components are left out, and CO2 beside an amine becomes its loading."""
    if len(compounds) > MAX_COMPONENTS:
        raise MixtureError(f"A measured mixture has at most {MAX_COMPONENTS} components.")
    present: dict[Compound, float] = defaultdict(float)
    for compound, amount in zip(compounds, moles, strict=True):
        if amount > 1e-12 * sum(moles):
            present[compound._replace(smiles=compound_key(compound.smiles))] += amount
    molar_mass = math.nan if loading else _mass(present) / math.fsum(present.values())
    co2 = next((compound for compound in present if compound.smiles == _CO2), None)
    if loading or co2:
        sites = {compound: sites_of(compound.smiles).basic for compound in present}
        amine = math.fsum(amount for compound, amount in present.items() if sites[compound])
        if co2 and loading:
            raise MixtureError("CO2 is given both as a component and as a loading.")
        if co2 and amine:
            loading = present.pop(co2) / amine
        if loading:
            free = sum(sites[each] * amount for each, amount in present.items())
            raise_first([without_amine(loading, amine), over_capacity(loading, amine, free)])
    if len(present) == 1 and not loading:
        return Sample(*next(iter(present)))
    ordered = sorted(present, key=lambda compound: place_in_mixture(compound.smiles))
    total, mass = math.fsum(present.values()), _mass(present)
    return Sample(
        SEPARATOR.join(compound.smiles for compound in ordered),
        molar_mass,
        tuple(_rounded(present[compound] / total) for compound in ordered),
        tuple(_rounded(present[each] * each.molar_mass_g_mol / mass) for each in ordered),
        _rounded(loading),
    )


def place_in_mixture(smiles: str) -> tuple[bool, str]:
    """Water comes last."""
    return smiles == "O", smiles


def _mass(moles: dict[Compound, float]) -> float:
    return math.fsum(compound.molar_mass_g_mol * amount for compound, amount in moles.items())


def _rounded(number: float) -> float:
    """So that 30 % and 0.3, in any order of the components, are the same measurement."""
    return float(f"{number:.9g}")
