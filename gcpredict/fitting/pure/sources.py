"""How far each source of densities is to be trusted, before it is compared with any other.

The figures are scales of Student-t errors, relative to the density. A source's `deviation` is
shared by its whole series of one compound, and its `scatter` is that of each point within it.
"""

import numpy as np
import pandas as pd

REFERENCE, CORRELATION = "reference_eos", "dippr105"
# These state no temperature, and often copy one original.
SINGLE_VALUES = ("crc", "catalogue")
HANDBOOK_SOURCES = (*SINGLE_VALUES, CORRELATION, REFERENCE)
SAMPLE_SCATTER = 0.01  # the 95 % half-width of a handbook value, or of one sample of a salt

_DEVIATION = {"crc": 3.5e-3, "catalogue": 4e-3, CORRELATION: 3e-3, REFERENCE: 1.5e-4}
_MEASURED_DEVIATION = 7e-4
_SALT_DEVIATION = 3e-3  # ionic liquids hold water and halides
_SCATTER = {CORRELATION: 1.5e-3, REFERENCE: 5e-5}
_MEASURED_SCATTER = 4e-4
_WATER_REFERENCE = 3e-6  # its equation of state is the standard that densimeters are set by
# Their last points lie at these shares of the critical temperature.
_LAST_POINT = {REFERENCE: 0.98, CORRELATION: 0.95}


def with_deviations(densities: pd.DataFrame) -> pd.DataFrame:
    """Adds `deviation`, `scatter` and `is_water`.

    A stated uncertainty can only widen the deviation: most are optimistic.
    """
    key, source, density = densities["key"], densities["source"], densities["density_kg_m3"]
    is_salt = key.str.contains(".", regex=False)
    measured = pd.Series(np.where(is_salt, _SALT_DEVIATION, _MEASURED_DEVIATION), densities.index)
    deviation = source.map(_DEVIATION).astype(float).fillna(measured)
    if "uncertainty_kg_m3" in densities:
        stated = densities["uncertainty_kg_m3"].astype(float) / density / 3
        typical = stated.groupby([key, source]).transform("median")
        deviation = deviation.mask(typical > deviation, typical)

    is_single = source.isin(SINGLE_VALUES)
    copies = source.where(is_single).groupby(key).transform("nunique").where(is_single, 1)
    is_rounded = (density % 10 == 0).groupby([key, source]).transform("all")
    last_digit = np.where(density % 100 == 0, 100, 10) * is_rounded
    rounding = (0.2 * last_digit / density).groupby([key, source]).transform("min")
    deviation = np.hypot(deviation * np.sqrt(copies), rounding)

    is_water = key.str.fullmatch(r"(\[[23]H\])?O(\[[23]H\])?|\[[23]H\]O|\[1[78]OH2\]")
    is_standard = is_water & (source == REFERENCE)
    scatter = source.map(_SCATTER).astype(float).fillna(_MEASURED_SCATTER)
    # One curve cannot follow water that closely everywhere, so cool water at 1 atm comes first.
    warmth_K = (densities["temperature_K"] - 295).clip(lower=0)
    beyond = 5e-7 * warmth_K + 4e-6 * densities["pressure_MPa"]
    return densities.assign(
        deviation=np.where(is_standard, _WATER_REFERENCE, deviation),
        scatter=scatter.mask(is_standard, _WATER_REFERENCE + beyond),
        is_water=is_water,
    )


def implied_critical_K(densities: pd.DataFrame, source: str) -> "pd.Series[float]":
    """By key, the critical temperature that a handbook's curve was drawn to."""
    rows = densities[densities["source"] == source].groupby("key")
    warmest = rows["temperature_K"].max().astype(float)
    # Only a whole curve ends there, and it loses about half its density on the way.
    is_whole = rows["density_kg_m3"].min() < 0.75 * rows["density_kg_m3"].max()
    return (warmest[is_whole] / _LAST_POINT[source]).round(2)
