"""Redlich-Kwong with a free exponent: P = RT/(v − b) − a/(T^m v (v + b))."""

from typing import NamedTuple

from gcpredict.arrays import Floats


class RedlichKwong(NamedTuple):
    """One isotherm. b and x = a/(R T^(m+1)) are in cm³/mol, and densities in mol/cm³."""

    b: float
    x: float

    @classmethod
    def at(cls, temperature_K: float, a_over_R: float, b: float, m: float) -> "RedlichKwong":
        return cls(b, a_over_R / temperature_K ** (m + 1))

    def virial_coefficients(self) -> tuple[float, float]:
        return self.b - self.x, self.b**2 + self.b * self.x

    def critical_density(self) -> float:
        return 1 / (3.8473 * self.b)

    def Z(self, rho: Floats) -> Floats:
        return 1 / (1 - self.b * rho) - self.x * rho / (1 + self.b * rho)
