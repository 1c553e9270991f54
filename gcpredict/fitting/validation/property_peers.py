"""The same measurements predicted from structure by `thermo`, for comparison."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from gcpredict.extras import require


def peer_values(points: pd.DataFrame) -> "pd.Series[float]":
    """Joback's viscosity, and corresponding states on Joback's constants. NaN for no answer.

    Those are Ambrose and Walton's vapour pressure, and Sastri and Rao's surface tension.
    """
    thermo, equations = (
        require(name, extra="benchmark", purpose="The comparison with thermo")
        for name in ("thermo", "chemicals")
    )
    values = np.full(len(points), np.nan)
    temperature_K = points["temperature_K"].to_numpy(float)
    for rows in points.groupby(["property", "key"]).indices.values():
        name, smiles = points[["property", "key"]].iloc[rows[0]]
        if "." in smiles or (joback := thermo.Joback(smiles)).status != "OK":
            continue
        if curve := _curve(equations, joback, name):
            values[rows] = [curve(at_K) for at_K in temperature_K[rows].tolist()]
    return pd.Series(values, points.index)


def _curve(equations: Any, joback: Any, name: str) -> Callable[[float], float] | None:
    counts = joback.counts
    if name == "viscosity":
        return (lambda at_K: 1e3 * joback.mul(at_K)) if joback.mul_coeffs(counts) else None
    boiling_K, critical_Pa = joback.Tb(counts), joback.Pc(counts, joback.atom_count)
    critical_K = joback.Tc(counts, boiling_K)
    if None in (boiling_K, critical_K, critical_Pa) or not 0 < boiling_K < critical_K:
        return None

    def by_states(at_K: float) -> float:
        if at_K >= critical_K:
            return np.nan
        if name == "surface_tension":
            return 1e3 * float(equations.Sastri_Rao(at_K, boiling_K, critical_K, critical_Pa))
        acentric = equations.LK_omega(boiling_K, critical_K, critical_Pa)
        return 1e-6 * float(equations.Ambrose_Walton(at_K, critical_K, critical_Pa, acentric))

    return by_states if name in ("surface_tension", "vapour_pressure") else None
