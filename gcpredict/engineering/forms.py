"""The equations that simulators take, and their fits. Units: K, MPa, and the form's own density."""

from collections.abc import Mapping

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyval
from scipy.optimize import least_squares

from gcpredict.arrays import Floats

Coefficients = Mapping[str, float]

_RACKETT_EXPONENT = 2 / 7
# Over a short range many C and D fit alike. This weight settles them near their usual meaning.
_PULL = 3e-5
_CLOSE_ENOUGH = 5e-4
_TAIT_C = 0.0894  # which suits most liquids
_TAIT_B_TERMS = 3


def dippr105(coefficients: Coefficients, temperature_K: Floats) -> Floats:
    a, b, c, d = (coefficients[name] for name in "ABCD")
    density: Floats = a / b ** (1 + (1 - temperature_K / c) ** d)
    return density


def fit_dippr105(temperature_K: Floats, density: Floats, critical_K: float) -> Coefficients:
    """ln ρ is linear in ln A and ln B, so only C and D are searched for.

    A simulator takes C for the end of the liquid range, so it stays at the critical temperature
    if that fits. A mixture or a salt has none (NaN), and starts from a typical one.
    """
    hottest_K = temperature_K.max()
    end_K = max(650.0, 1.3 * hottest_K) if np.isnan(critical_K) else critical_K
    usual = np.array([_RACKETT_EXPONENT, max(end_K, 1.0001 * hottest_K)])
    lowest, highest = np.array([[0.2, 1.00001 * hottest_K / usual[1]], [10.0, 4.0]])

    def coefficients_at(ratios: Floats) -> Coefficients:
        d, c = usual * np.append(ratios, 1.0)[:2]
        slope, level = np.polyfit(1 + (1 - temperature_K / c) ** d, np.log(density), 1)
        return {"A": np.exp(level), "B": np.exp(-slope), "C": c, "D": d}

    def misfit(ratios: Floats) -> Floats:
        return dippr105(coefficients_at(ratios), temperature_K) / density - 1

    def residuals(ratios: Floats) -> Floats:
        return np.concatenate([misfit(ratios) / np.sqrt(len(density)) / _PULL, np.log(ratios)])

    for free in (1, 2):
        ratios = least_squares(residuals, np.ones(free), bounds=(lowest[:free], highest[:free])).x
        if np.abs(misfit(ratios)).max() < _CLOSE_ENOUGH:
            break
    return coefficients_at(ratios)


def polynomial(coefficients: Coefficients, temperature_K: Floats, letter: str = "a") -> Floats:
    rising = [value for name, value in coefficients.items() if name[0] == letter]
    return np.asarray(polyval(temperature_K, rising))


def fit_polynomial(temperature_K: Floats, density: Floats, degree: int) -> Coefficients:
    return _in_powers(Polynomial.fit(temperature_K, density, degree, w=1 / density), "a")


def polynomial_text(coefficients: Coefficients, letter: str = "a") -> str:
    names = [name for name in coefficients if name[0] == letter]
    powers = ["", "*T", *(f"*T**{power}" for power in range(2, len(names)))]
    return " + ".join(name + power for name, power in zip(names, powers, strict=False))


def tait(coefficients: Coefficients, temperature_K: Floats, pressure_MPa: Floats) -> Floats:
    b = polynomial(coefficients, temperature_K, "b")
    squeeze = coefficients["C"] * np.log((b + pressure_MPa) / (b + coefficients["P0"]))
    density: Floats = polynomial(coefficients, temperature_K) / (1 - squeeze)
    return density


def fit_tait(
    temperature_K: Floats,
    pressure_MPa: Floats,
    density: Floats,
    compressibility_per_MPa: Floats,
    degree: int,
) -> Coefficients:
    """P0 is the lowest pressure. Given B and C, the density at P0 is a linear fit."""
    lowest_MPa = pressure_MPa.min()
    # B + P0 is searched for as its logarithm at three temperatures, which keeps it positive there.
    knots_K = np.linspace(temperature_K.min(), temperature_K.max(), _TAIT_B_TERMS)
    is_lowest = pressure_MPa == lowest_MPa
    start = np.interp(
        knots_K, temperature_K[is_lowest], _TAIT_C / compressibility_per_MPa[is_lowest]
    )

    def coefficients_at(logarithms: Floats) -> Coefficients:
        c, *stiffness = np.exp(logarithms)
        b = Polynomial.fit(knots_K, np.array(stiffness) - lowest_MPa, _TAIT_B_TERMS - 1)
        rest = {**_in_powers(b, "b"), "C": c, "P0": lowest_MPa}
        swelling = np.nan_to_num(tait({"a0": 1.0, **rest}, temperature_K, pressure_MPa), nan=1.0)
        return {**fit_polynomial(temperature_K, density / swelling, degree), **rest}

    def residuals(logarithms: Floats) -> Floats:
        misfit = tait(coefficients_at(logarithms), temperature_K, pressure_MPa) / density - 1
        misfit = np.nan_to_num(misfit, nan=1.0) / np.sqrt(len(misfit))
        return np.append(misfit / _PULL, 0.1 * (logarithms[0] - np.log(_TAIT_C)))

    with np.errstate(invalid="ignore"):
        return coefficients_at(least_squares(residuals, np.log([_TAIT_C, *start])).x)


def _in_powers(fitted: Polynomial, letter: str) -> dict[str, float]:
    return {
        f"{letter}{power}": value for power, value in enumerate(fitted.convert().coef.astype(float))
    }
