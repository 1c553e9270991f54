"""The MLIR equation of state with geometric-mean mixing. Units: mol/L, MPa and K.

    p/(RT) = g + Am g³ + Bm g⁵,   g = nρ,   Bm = s²,   Am = -s² r²

s and r are the averages of the groups' sqrt(B_ii) and sqrt(-A_ii/B_ii). With y = g/r and
K = s r², the equation becomes p/(RTr) = y + K² y³ (y² - 1), which is the form solved here.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, Number

R = 8.314462618e-3  # L MPa/(mol K)

_QUICK_STEPS = 6
_SLOW_STEPS = 60
_TOLERANCE = 1e-11
_COMPLEX_STEP_K = 1e-20


class Liquid(NamedTuple):
    """The equation's parameters at a temperature: the size n, s in L²/mol² and r in mol/L."""

    n: Floats
    s: Floats
    r: Floats

    @property
    def Am(self) -> Floats:
        return -((self.s * self.r) ** 2)

    @property
    def Bm(self) -> Floats:
        return self.s**2


class Response(NamedTuple):
    """Analytic derivatives at a state."""

    compressibility_per_MPa: Floats
    expansion_per_K: Floats
    looseness: Floats  # d ln ρ / d ln K: how far an error in the parameters moves the density


def molar_density(liquid: Liquid, temperature_K: Floats, pressure_MPa: Floats) -> Floats:
    """The liquid root for each state of a one-dimensional batch, or NaN where there is none."""
    n, s, r = liquid
    with np.errstate(all="ignore"):
        k_squared = np.square(s * r * r)
        target = pressure_MPa / (R * temperature_K * r)
        # The curve rises and is convex beyond the spinodal, so Newton's method ends from above.
        y = np.full(target.shape, 0.96)
        settled = _newton(y, k_squared, target, _QUICK_STEPS)
        if not settled.all():
            rest = np.flatnonzero(~settled)
            y[rest] = _careful_root(k_squared[rest], target[rest])
        y *= r
        y /= n
        y[(n <= 0) | (s <= 0) | (r <= 0)] = np.nan
    return y


def _newton(y: Floats, k_squared: Floats, target: Floats, steps: int) -> Bools:
    """Step `y` in place. Says where it is then a root on the liquid branch."""
    square, cubic, slope, step = (np.empty_like(y) for _ in range(4))
    for _ in range(steps):
        np.multiply(y, y, out=square)
        np.multiply(square, k_squared, out=cubic)
        np.subtract(square, 1, out=step)
        step *= cubic
        step += 1
        step *= y
        step -= target
        np.multiply(square, 5, out=slope)
        slope -= 3
        slope *= cubic
        slope += 1
        step /= slope
        y -= step
    # Convergence is quadratic: after a last step this small, the residual is at rounding level.
    settled: Bools = (step * step < _TOLERANCE * 1e-3) & (slope > 0) & (y > np.sqrt(0.3))
    return settled


def _careful_root(k_squared: Floats, target: Floats) -> Floats:
    """For states near the spinodal, at extreme pressure, or with no liquid root at all."""

    def excess(y: Floats) -> Floats:
        return y + k_squared * y**3 * (y * y - 1) - target

    # An isotherm without a loop has no spinodal; its dense branch starts at the inflection.
    spinodal = np.sqrt((3 + np.sqrt(np.maximum(9 - 20 / k_squared, 0))) / 10)
    has_root = excess(spinodal) < 0
    y = np.full(target.shape, np.nan)
    if has_root.any():
        start = 1 + np.abs(target[has_root] / k_squared[has_root]) ** 0.2
        _newton(start, k_squared[has_root], target[has_root], _SLOW_STEPS)
        y[has_root] = start
    return np.where((np.abs(excess(y)) < _TOLERANCE * (1 + target)) & (y > spinodal), y, np.nan)


def slopes_of(liquid_at: Callable[[Number], Liquid], temperature_K: Number) -> Liquid:
    """The temperature derivatives of n, s and r. A complex step gives them to the last digit."""
    stepped = liquid_at(temperature_K + 1j * _COMPLEX_STEP_K)
    return Liquid(*(part.imag / _COMPLEX_STEP_K for part in stepped))


def response(
    liquid: Liquid, slopes: Liquid, temperature_K: Floats, molar_density_mol_L: Floats
) -> Response:
    """`slopes` holds the temperature derivatives of n, s and r."""
    n, s, r = liquid
    with np.errstate(all="ignore"):
        g = n * molar_density_mol_L
        attraction, repulsion = liquid.Am * g * g * g, liquid.Bm * np.square(g * g) * g
        stiffness = g + 3 * attraction + 5 * repulsion
        by_temperature = (
            (g + attraction + repulsion) / temperature_K
            + 2 * (attraction + repulsion) * slopes.s / s
            + 2 * attraction * slopes.r / r
        )
        return Response(
            1 / (R * temperature_K * stiffness),
            by_temperature / stiffness + slopes.n / n,
            -2 * (attraction + repulsion) / stiffness,
        )
