"""Equations of the form Z = Σ z(T) ρ^k, in MPa, K and mol/L."""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.model.mlir import R
from gcpredict.reference.roots import rising_root

# Densities of liquid Rb and Cs. An isotherm may have a loop among them, hence the scan.
_SCAN_MOL_L = np.linspace(6.0, 19.0, 27)


class Term(NamedTuple):
    """The power k, its coefficient z, and d(Tz)/dT."""

    power: int
    value: Floats | float
    thermal: Floats | float


class Isotherms(NamedTuple):
    temperature_K: Floats
    terms: list[Term]

    def pressure_MPa(self, rho: Floats) -> Floats:
        return rho * R * self.temperature_K * sum(z * rho**k for k, z, _ in self.terms)

    def thermal_pressure_MPa_K(self, rho: Floats) -> Floats:
        return rho * R * sum(thermal * rho**k for k, _, thermal in self.terms)

    def bulk_modulus_MPa(self, rho: Floats) -> Floats:
        return rho * R * self.temperature_K * sum((k + 1) * z * rho**k for k, z, _ in self.terms)

    def molar_density_mol_L(self, pressure_MPa: Floats) -> Floats:
        """The densest root at which the pressure rises with density; NaN if there is none."""
        low = np.full_like(self.temperature_K, np.nan)
        for rho in _SCAN_MOL_L[:-1]:
            low[self.pressure_MPa(rho) < pressure_MPa] = rho
        high = low + _SCAN_MOL_L[1] - _SCAN_MOL_L[0]
        return rising_root(lambda rho: self.pressure_MPa(rho) - pressure_MPa, low, high)
