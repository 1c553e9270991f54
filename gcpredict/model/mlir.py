"""The MLIR equation of state with geometric-mean mixing. Units: mol/L, MPa and K.

    p/(RT) = g + Am g³ + Bm g⁵,   g = nρ,   Bm = s²,   Am = -s² r²

s and r are the averages of the groups' sqrt(B_ii) and sqrt(-A_ii/B_ii). With y = g/r and
K = s r², the equation becomes p/(RTr) = y + K² y³ (y² - 1), which is the form solved here.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import (
    Floats,
    Number,
    Truth,
    blanked,
    is_anywhere,
    magnitude,
    minimum,
    negated,
    slope_of,
    stepped,
)

R = 8.314462618e-3  # L MPa/(mol K)

_USUAL_ROOT = 0.88
_QUICK_STEPS = 3
_SLOW_STEPS = 60
_TOLERANCE = 1e-11
_LAST_STEP = 1e-6
_STEP_K = 2.0**-8


class Liquid(NamedTuple):
    """The equation's parameters at a temperature: the size n, s in L²/mol² and r in mol/L."""

    n: Number
    s: Number
    r: Number

    @property
    def Am(self) -> Number:
        root = self.s * self.r
        return -(root * root)

    @property
    def Bm(self) -> Number:
        return self.s * self.s


class Response(NamedTuple):
    """Derivatives at a state."""

    compressibility_per_MPa: Number
    expansion_per_K: Number
    sensitivity: Number  # d ln ρ / d ln K: how far an error in the parameters moves the density


@np.errstate(all="ignore")
def molar_density(liquid: Liquid, temperature_K: Number, pressure_MPa: Number) -> Number:
    """The liquid root, or NaN where there is none: at one state, or each of a flat array."""
    n, s, r = liquid
    k = s * r * r
    k_squared, target = k * k, pressure_MPa / (R * temperature_K * r)
    # With a guess for y in target/y, the equation is a quadratic in y², whose root is close.
    discriminant = 0.25 + (target * (1 / _USUAL_ROOT) - 1) / k_squared
    start = np.sqrt(0.5 + np.sqrt(magnitude(discriminant)))
    # The curve rises and is convex beyond the spinodal, so Newton's method ends from above.
    y, is_settled = _newton(start, k_squared, target, _QUICK_STEPS)
    if is_anywhere(rest := negated(is_settled)):
        y, every_k_squared, targets = map(np.array, np.broadcast_arrays(y, k_squared, target))
        y[rest] = _slower_root(y[rest], every_k_squared[rest], targets[rest])
        y = y[()]
    y *= r
    y /= n
    return blanked(y, minimum(minimum(n, s), r) <= 0)


def through(g: Number, density: Number, pressure: Number, modulus: Number) -> Liquid:
    """The isotherm with this bulk modulus at this point, where nρ is g.

    The density is in mol/L, and so are the pressure and the modulus, once divided by RT.
    """
    cohesion = g - pressure
    repulsion = 0.5 * (modulus - pressure) + cohesion  # Bm g⁵
    attraction = repulsion + cohesion  # -Am g³
    return Liquid(
        g / density, np.sqrt(repulsion / g) / (g * g), g * np.sqrt(attraction / repulsion)
    )


def _newton(y: Number, k_squared: Number, target: Number, steps: int) -> tuple[Number, Truth]:
    """Also says where the result is a root on the liquid branch. Arrays are worked in place."""
    for _ in range(steps):
        slope = y * y
        cubic, step = slope * k_squared, slope - 1.0
        step *= cubic
        step += 1.0
        step *= y
        step -= target
        slope *= 5.0
        slope -= 3.0
        slope *= cubic
        slope += 1.0
        step /= slope
        y -= step
    # Convergence is quadratic: after a last step this small, the error is within the tolerance.
    return y, (magnitude(step) < _LAST_STEP) & (slope > 0) & (y > 0.3**0.5)


def _slower_root(start: Floats, k_squared: Floats, target: Floats) -> Floats:
    found, is_settled = _newton(start, k_squared, target, _QUICK_STEPS)
    y, rest = np.asarray(found), np.asarray(negated(is_settled))
    if rest.any():
        y[rest] = _careful_root(k_squared[rest], target[rest])
    return y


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
        y[has_root], _ = _newton(start, k_squared[has_root], target[has_root], _SLOW_STEPS)
    return np.where((np.abs(excess(y)) < _TOLERANCE * (1 + target)) & (y > spinodal), y, np.nan)


def slopes_of(liquid_at: Callable[[Number], Liquid], temperature_K: Number) -> Liquid:
    """The temperature derivatives of n, s and r. A complex step gives them to the last digit."""
    # Complex products round differently in an array, so one state is stepped as an array too.
    moved = liquid_at(np.array(stepped(temperature_K), ndmin=1))
    is_array = isinstance(temperature_K, np.ndarray)
    return Liquid(*(slope_of(part if is_array else np.ravel(part)[0]) for part in moved))


def slopes_by_difference(liquid_at: Callable[[Number], Liquid], temperature_K: Number) -> Liquid:
    """As `slopes_of`, to six digits or more, for an equation too long to step as an array."""
    warmer, cooler = liquid_at(temperature_K + _STEP_K), liquid_at(temperature_K - _STEP_K)
    return Liquid(*((up - down) / (2 * _STEP_K) for up, down in zip(warmer, cooler, strict=True)))


@np.errstate(all="ignore")
def response(
    liquid: Liquid, slopes: Liquid, temperature_K: Number, molar_density_mol_L: Number
) -> Response:
    """`slopes` holds the temperature derivatives of n, s and r."""
    n, s, r = liquid
    g = n * molar_density_mol_L
    attraction, repulsion = liquid.Am * g * g * g, liquid.Bm * ((g * g) * (g * g)) * g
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
