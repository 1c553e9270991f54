"""Boiling points that measured vapour pressures imply, for compounds that no table lists."""

import numpy as np
import pandas as pd

from gcpredict.fitting.data import LIMIT_COLUMNS, identified
from gcpredict.model.properties import vapour_pressure
from gcpredict.units import ATMOSPHERE_MPA

# In ln(p / 1 atm): the points that are used, and how near the nearest must be.
_USED, _NEAR = 4.0, 1.2
_ENTROPIES = (8.0, 18.0)  # ΔS/R of vaporisation, which Trouton put at 10.5


def with_implied_boiling_points(limits: pd.DataFrame, properties: pd.DataFrame) -> pd.DataFrame:
    """Adds rows to a table of phase limits. Each source gives one, so that they must agree."""
    table = identified(properties[properties["property"] == vapour_pressure.LAW.name])
    listed = identified(limits.dropna(subset="boiling_point_K"))["key"]
    table = table[~table["key"].isin({"", *listed}) & (table["value"] > 0)]
    table = table.assign(x=np.log(table["value"] / ATMOSPHERE_MPA), y=1 / table["temperature_K"])
    rows = []
    for (key, _), points in table[table["x"].abs() < _USED].groupby(["key", "source"]):
        x, y = points["x"].to_numpy(), points["y"].to_numpy()
        if np.abs(x).min() < _NEAR and np.ptp(x) > 0.5:
            slope, inverse_K = np.polyfit(x, y, 1, w=1 / (0.2 + np.abs(x)) ** 2)
            if _ENTROPIES[0] < -inverse_K / slope < _ENTROPIES[1]:
                rows.append((key, np.nan, round(1 / inverse_K, 1), np.nan))
    return pd.concat([limits, pd.DataFrame(rows, columns=LIMIT_COLUMNS)], ignore_index=True)
