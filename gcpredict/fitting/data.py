"""The tables that a fit takes, with each row's compound identified."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import pandas as pd

from gcpredict.errors import GCPredictError
from gcpredict.structures.identity import compound_key
from gcpredict.structures.molecule import read_molecule

DENSITY_COLUMNS = ["smiles", "temperature_K", "pressure_MPa", "density_kg_m3", "source"]
LIMIT_COLUMNS = ["smiles", "melting_point_K", "boiling_point_K", "critical_temperature_K"]
MIXTURE_COLUMNS = [
    "smiles_1", "smiles_2", "mole_fraction_1", "temperature_K", "pressure_MPa", "density_kg_m3",
]  # fmt: skip

# How far a whole source is typically off, relative to the density. The named sources are
# handbook values that state no temperature, a correlation, and reference equations of state.
_SOURCE_DEVIATION = {"crc": 5e-3, "dippr105": 3e-3, "reference_eos": 5e-4}
_MEASURED_DEVIATION = 7e-4
_SALT_DEVIATION = 2.5e-3  # ionic liquids hold water and halides
HANDBOOK_SOURCES = tuple(_SOURCE_DEVIATION)


@dataclass(frozen=True)
class FitData:
    """`densities` may also have `uncertainty_kg_m3`, the half-width of a 95 % interval."""

    densities: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=DENSITY_COLUMNS))
    phase_limits: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=LIMIT_COLUMNS))
    mixtures: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=MIXTURE_COLUMNS))


def identified(table: pd.DataFrame) -> pd.DataFrame:
    """Adds `key`, `molar_mass_g_mol` and `fault`, which says why a structure cannot be read."""
    found = [_identify(smiles) for smiles in table["smiles"].unique()]
    columns = ["key", "molar_mass_g_mol", "fault"]
    about = pd.DataFrame(found, index=table["smiles"].unique(), columns=columns)
    return table.drop(columns=columns, errors="ignore").join(about, on="smiles")


def with_deviations(densities: pd.DataFrame) -> pd.DataFrame:
    """Adds `deviation`. A stated uncertainty can only widen it: most are optimistic."""
    is_salt = densities["key"].str.contains(".", regex=False)
    measured = pd.Series(np.where(is_salt, _SALT_DEVIATION, _MEASURED_DEVIATION), densities.index)
    deviation = densities["source"].map(_SOURCE_DEVIATION).astype(float).fillna(measured)
    if "uncertainty_kg_m3" in densities:
        stated = densities["uncertainty_kg_m3"].astype(float) / densities["density_kg_m3"] / 2
        typical = stated.groupby([densities["key"], densities["source"]]).transform("median")
        deviation = deviation.mask(typical > deviation, typical)
    return densities.assign(deviation=deviation)


@lru_cache(maxsize=32768)
def _identify(smiles: str) -> tuple[str, float, str]:
    try:
        molecule = read_molecule(smiles)
    except GCPredictError as error:
        return "", np.nan, error.code
    return compound_key(molecule.canonical_smiles), molecule.molar_mass_g_mol, ""
