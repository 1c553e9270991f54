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


@lru_cache(maxsize=32768)
def _identify(smiles: str) -> tuple[str, float, str]:
    try:
        molecule = read_molecule(smiles)
    except GCPredictError as error:
        return "", np.nan, error.code
    return compound_key(molecule.canonical_smiles), molecule.molar_mass_g_mol, ""
