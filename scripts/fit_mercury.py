"""Refits mercury's b1, b2 and b3 in gcpredict/reference/data/song_mason.csv.

    python scripts/fit_mercury.py

The published three give a density 58 % too high at 300 K. The heat of vaporisation and the
scaling density stay as published.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from gcpredict.arrays import Floats
from gcpredict.reference import song_mason
from gcpredict.reference.data import table
from gcpredict.reference.metal import Metal

MEASURED = Path(__file__).parents[1] / "tests/reference/data/mercury.csv"
MERCURY = Metal("Hg", "[Hg]", **table("metals")["Hg"])
SCALING_DENSITY_MOL_M3 = 63495.7
NAMES = ("b1", "b2", "b3")
START = (0.4, -1.0, 30.0)  # typical of the other metals


def errors(shape: Floats, points: pd.DataFrame) -> Floats:
    constants = dict(zip(NAMES, shape, strict=True), scaling_density_mol_m3=SCALING_DENSITY_MOL_M3)
    columns = ["temperature_K", "pressure_MPa", "density_kg_m3"]
    temperature_K, pressure_MPa, measured = points[columns].to_numpy(float).T
    molar = song_mason.molar_density_mol_L(MERCURY, constants, temperature_K, pressure_MPa)
    relative: Floats = molar * MERCURY.molar_mass_g_mol / measured - 1
    return relative


def fitted(points: pd.DataFrame) -> Floats:
    return least_squares(errors, START, x_scale=np.abs(START), gtol=1e-14, args=(points,)).x


def main() -> None:
    points = pd.read_csv(MEASURED, comment="#")
    shape = fitted(points).round(5)
    left_out = [errors(fitted(points.drop(row)), points.loc[[row]])[0] for row in points.index]
    print(*(f"{name} = {value}" for name, value in zip(NAMES, shape, strict=True)), sep="\n")
    print(f"Largest error: {np.abs(errors(shape, points)).max():.3%}")
    print(f"Largest error of a point left out: {np.abs(left_out).max():.3%}")


if __name__ == "__main__":
    main()
