"""Loose guide points beyond each compound's data, which keep its polynomials physical there.

They are a prior, not data: nothing but the compound's own densities and critical temperature
goes into them, and they never count towards a range or a score.
"""

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.model import mlir, phase, sized

_MIN_SPAN_K = 19.0
_EDGE_K = 60.0  # the stretch at each end of the data that sets the slope
_MIN_GAP_K = 40.0
_REDUCED_TEMPERATURES = (0.7, 0.8, 0.9)
_SALT_TEMPERATURES_K = (480.0, 580.0, 680.0)
# An ionic liquid expands as if this were its critical temperature.
_SALT_CRITICAL_K = 2000.0
_COLD_STEP_K = 80.0
_SLOPES = (0.6, 2.5)  # -ln of Rackett's compressibility factor; beyond these the data are suspect
_DEVIATION_PER_K = 6e-5


def guide_points(
    ranges: pd.DataFrame, sums: Floats, boiling_K: Floats, critical_K: Floats
) -> pd.DataFrame:
    """Continues each measured curve as Rackett's equation would: ln ρ linear in (1 - T/Tc)^(2/7).

    `ranges` is indexed by compound key. The density column is molar.
    """
    coldest, warmest = (ranges[f"{end}_temperature_K"].to_numpy() for end in ("min", "max"))
    is_salt = np.asarray(ranges.index.str.contains(".", regex=False))
    critical_K = np.where(is_salt, _SALT_CRITICAL_K, critical_K)
    edge_K = np.minimum(warmest - coldest, _EDGE_K)

    def pressure_MPa(temperature_K: Floats) -> Floats:
        return np.fmax(phase.vapour_pressure(temperature_K, boiling_K, 0 * boiling_K), 0.1)

    def log_density(temperature_K: Floats) -> Floats:
        liquid = sized.liquid(tuple(sums.T), temperature_K)
        return np.log(mlir.molar_density(liquid, temperature_K, pressure_MPa(temperature_K)))

    def rackett(temperature_K: Floats) -> Floats:
        return (1 - temperature_K / critical_K) ** (2 / 7)

    def continued(inner_K: Floats, end_K: Floats, target_K: Floats) -> pd.DataFrame:
        rise = log_density(end_K) - log_density(inner_K)
        slope = rise / (rackett(end_K) - rackett(inner_K))
        gap_K = (target_K - end_K) * np.sign(end_K - inner_K)
        points = pd.DataFrame(
            {
                "key": ranges.index,
                "temperature_K": target_K,
                "pressure_MPa": pressure_MPa(target_K),
                "molar_density_mol_L": np.exp(
                    log_density(end_K) + slope * (rackett(target_K) - rackett(end_K))
                ),
                "deviation": _DEVIATION_PER_K * gap_K / (1 - target_K / critical_K) ** 0.5,
            }
        )
        is_useful = (edge_K > _MIN_SPAN_K) & (gap_K > _MIN_GAP_K) & (target_K > 100)
        kept: pd.DataFrame = points[is_useful & (_SLOPES[0] < slope) & (slope < _SLOPES[1])]
        return kept.dropna()

    with np.errstate(all="ignore"):
        found = [
            continued(warmest - edge_K, warmest, np.where(is_salt, fixed_K, reduced * critical_K))
            for reduced, fixed_K in zip(_REDUCED_TEMPERATURES, _SALT_TEMPERATURES_K, strict=True)
        ]
        found.append(continued(coldest + edge_K, coldest, coldest - _COLD_STEP_K))
    return pd.concat(points.assign(source=f"guide {number}") for number, points in enumerate(found))
