"""Errors against the reference equations of state, from the triple point to 0.98 Tc."""

import pandas as pd

from gcpredict.fitting import scoring
from gcpredict.fitting.pure.sources import REFERENCE, implied_critical_K

_BANDS = {"up to 0.7": 0.7, "0.7-0.85": 0.851, "0.85-0.95": 0.951, "0.95-0.98": 1.0}


def range_table(points: pd.DataFrame) -> pd.DataFrame:
    """A row for each basis of the predictions, and each band of T/Tc."""
    points = points[points["source"] == REFERENCE].reset_index(drop=True)
    critical_K = points["key"].map(implied_critical_K(points, REFERENCE)).astype(float)
    reduced = points["temperature_K"] / critical_K
    bands = pd.cut(reduced.astype(float), [0, *_BANDS.values()], labels=list(_BANDS))
    rows = []
    for (basis, band), part in points.groupby([points["asked"], bands], observed=True):
        part = part[part.groupby("compound")["error"].transform("count") > 0]
        if len(part):
            figures = scoring.summary(part)
            slopes = scoring.slope_errors(part, "pressure_MPa", "temperature_K")
            kept = ("compounds", "points_answered", "median", "mean", "in_interval")
            rows.append(
                {"from": basis, "band": band}
                | {name: figures[name] for name in kept}
                | {"compressibility": slopes.median()}
            )
    return pd.DataFrame(rows)
