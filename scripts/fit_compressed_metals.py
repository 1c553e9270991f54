"""Refits the four equations for compressed Rb and Cs, whose constants are in reference/data.

    python scripts/fit_compressed_metals.py

`psp` is fitted to all the pressures at once. The other three are regularities: each isotherm is a
straight line, and its two coefficients are then fitted as functions of temperature.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.model.mlir import R

MEASURED = Path(__file__).parents[1] / "tests/reference/data/rb_cs_pvt.csv"


def least_squares(columns: list[Floats], values: Floats) -> Floats:
    design = np.column_stack(columns)
    scale = np.abs(design).max(axis=0)
    return np.asarray(np.linalg.lstsq(design / scale, values)[0] / scale)


def fitted(points: pd.DataFrame) -> dict[str, Floats]:
    """By equation, one metal's constants in the order of its file."""
    T, P, rho = points[["T_K", "P_MPa", "rho_mol_per_L"]].to_numpy(float).T
    Z, tau, isotherms_K = P / (rho * R * T), T / 1000, np.unique(T)

    def by_isotherms(x: Floats, y: Floats, of_temperature: list[Floats]) -> Floats:
        lines = [np.polyfit(x[each == T], y[each == T], 1) for each in isotherms_K]
        slopes, intercepts = np.transpose(lines)
        return np.concatenate([least_squares(of_temperature, v) for v in (intercepts, slopes)])

    of_gma = [isotherms_K**0, -2 / (R * isotherms_K), 2 * np.log(isotherms_K) / R]
    of_psp = [
        rho * R * T * rho**power * function
        for power in (2, 1, 4)
        for function in (1, tau, 1 / tau, np.log(tau))
    ]
    return {
        "psp": least_squares(of_psp, P - rho * R * T),
        "mgma": by_isotherms(rho, (2 * Z - 1) / rho, of_gma),
        "gma": by_isotherms(rho, (2 * Z - 1) / rho**3, of_gma),
        "gb2": by_isotherms(1 / rho, (Z - 1) / rho**2, [isotherms_K**-k for k in range(3)]),
    }


def main() -> None:
    for metal, points in pd.read_csv(MEASURED, comment="#").groupby("metal"):
        for model, constants in fitted(points).items():
            print(f"{model}: {metal}", *(f"{value:.9g}" for value in constants), sep=",")


if __name__ == "__main__":
    main()
