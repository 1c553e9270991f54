"""The same measurements predicted by feos's group-contribution PC-SAFT, for comparison."""

from pathlib import Path

import numpy as np
import pandas as pd

from gcpredict.errors import TableError
from gcpredict.extras import require
from gcpredict.structures.sanitising import has_isotopes

_PATTERNS, _SEGMENTS = "sauer2014_smarts.json", "rehner2023_hetero.json"


def feos_errors(points: pd.DataFrame, folder: Path) -> "pd.Series[float]":
    """The relative error for each of `scoring.predicted`'s rows, NaN where feos has no answer."""
    feos = require("feos", extra="benchmark", purpose="The comparison with feos")
    files = [folder / _PATTERNS, folder / _SEGMENTS]
    if not all(file.is_file() for file in files):
        raise TableError(f"{folder} must hold feos's {_PATTERNS} and {_SEGMENTS}.")
    errors = np.full(len(points), np.nan)
    for smiles, rows in points.groupby("key").indices.items():
        if not smiles or "." in str(smiles) or has_isotopes(str(smiles)):
            continue  # feos has no groups for salts, and panics on a hydrogen atom
        try:
            parameters = feos.GcParameters.from_json_smiles([smiles], *map(str, files))
            equation = feos.EquationOfState.gc_pcsaft(parameters)
        except (ValueError, RuntimeError):
            continue  # its groups do not cover the molecule
        measured = points.iloc[rows]
        states = np.column_stack([measured["temperature_K"], measured["pressure_MPa"] * 1e6])
        molar_density, converged = feos.Property.liquid_density(equation, states)
        ratio = molar_density * measured["molar_mass_g_mol"] / measured["density_kg_m3"]
        errors[rows] = np.where(converged, ratio - 1, np.nan)
    return pd.Series(errors, points.index)
