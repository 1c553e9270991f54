"""How well `may_be_solid` tells liquids from solids at 20 °C."""

import pandas as pd

from gcpredict.fitting.data import identified
from gcpredict.fitting.pure.phase_limits import measured_limits

ROOM_K = 293.15
_CLEARLY_SOLID_K = 323.15


def flagged_shares(densities: pd.DataFrame, limits: pd.DataFrame) -> pd.DataFrame:
    """Both tables have `predicted_status` and `predicted_flags`, at ROOM_K where it matters."""
    samples = {}
    if len(densities):
        samples["catalogue liquids"] = densities[densities["source"] == "catalogue"]
    if len(limits):
        melting_K = measured_limits(limits)["melting_point_K"]
        solids = identified(limits)
        samples["melting above 50 °C"] = solids[solids["key"].map(melting_K) > _CLEARLY_SOLID_K]
    rows = []
    for name, sample in samples.items():
        answered = sample[sample["predicted_status"] != "error"].drop_duplicates("key")
        if len(answered):
            flagged = answered["predicted_flags"].map(lambda flags: "may_be_solid" in flags)
            rows.append((name, len(answered), 100 * flagged.mean()))
    return pd.DataFrame(rows, columns=["sample", "compounds", "flagged"])
