"""Dieterici with a free exponent: P = RT/(v − b) exp(−a/(R T^m v))."""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats


class Dieterici(NamedTuple):
    """One isotherm. b and x = a/(R T^m) are in cm³/mol, and densities in mol/cm³."""

    b: float
    x: float

    @classmethod
    def at(cls, temperature_K: float, a_over_R: float, b: float, m: float) -> "Dieterici":
        return cls(b, a_over_R / temperature_K**m)

    def virial_coefficients(self) -> tuple[float, float]:
        return self.b - self.x, self.b**2 - self.b * self.x + self.x**2 / 2

    def critical_density(self) -> float:
        return 1 / (2 * self.b)

    def Z(self, rho: Floats) -> Floats:
        return np.exp(-self.x * rho) / (1 - self.b * rho)
