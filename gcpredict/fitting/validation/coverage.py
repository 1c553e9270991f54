"""How narrow the intervals are, and how often they hold."""

import numpy as np
import pandas as pd

from gcpredict.fitting import scoring
from gcpredict.fitting.pure.sources import HANDBOOK_SOURCES, SAMPLE_SCATTER

_SCATTERED = ("ionic liquids", "CRC liquids", "catalogue", "catalogue amines")
_CORROBORATED = ("organics", "amines", "ionic liquids")


def interval_table(points: pd.DataFrame) -> pd.DataFrame:
    families = scoring.families(points)
    papers = points["source"].mask(points["source"].isin(HANDBOOK_SOURCES))
    is_corroborated = papers.groupby(points["compound"]).transform("nunique") >= 2
    samples = {f"{name}, corroborated": families[name] & is_corroborated for name in _CORROBORATED}
    samples |= {name: families[name] for name in ("organics", "amines", *_SCATTERED)}
    is_room = points["temperature_K"].between(283, 313.2) & (points["pressure_MPa"] < 1)
    rows = []
    for name, held in samples.items():
        compounds = scoring.by_compound(points[held]).dropna()
        if compounds.empty:
            continue
        error, half_width = compounds["error"], compounds["half_width"]
        allowing = 100 * (error <= np.hypot(half_width, SAMPLE_SCATTER)).mean()
        at_room = scoring.by_compound(points[held & is_room])["half_width"].dropna()
        rows.append(
            {
                "family": name,
                "compounds": len(compounds),
                "room_half_width": 100 * at_room.median(),
                "in_interval": 100 * (error <= half_width).mean(),
                "in_interval_allowing": allowing if name in _SCATTERED else np.nan,
            }
        )
    return pd.DataFrame(rows)
