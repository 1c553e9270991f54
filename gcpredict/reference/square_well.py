"""Rahmati's (2017) square-well model of friction in a liquid metal, without its soft term.

D = kT / (ξ_h + ξ_hs)      η = kT / (2π d D)      γ = (15/16) η √(kT/m)
"""

import math
from typing import NamedTuple

import numpy as np

from gcpredict.reference.data import Constants

_BOLTZMANN_J_K = 1.380649e-23
_AVOGADRO_PER_MOL = 6.02214076e23
# The integral diverges as printed. This cutoff gives the thesis's tables, so it is a parameter.
_CUTOFF_PER_M = 20e10
_STEPS = 8000


class Properties(NamedTuple):
    self_diffusion_m2_s: float
    viscosity_Pa_s: float
    surface_tension_N_m: float


def least_density_mol_L(well: Constants) -> float:
    """Below this the pair distribution at contact is negative."""
    return math.sqrt(-well["A2_L2_mol2"] / well["B2_L4_mol4"])


def diameter_m(well: Constants, temperature_K: float) -> float:
    """Barker and Henderson's."""
    shrinkage = (well["width"] - 1) * math.expm1(well["depth_K"] / temperature_K)
    return 1e-10 * well["core_angstrom"] * (1 - shrinkage)


def properties(
    well: Constants, molar_mass_g_mol: float, temperature_K: float, molar_density_mol_L: float
) -> Properties:
    rho, kT = molar_density_mol_L, _BOLTZMANN_J_K * temperature_K
    n = 1000 * rho * _AVOGADRO_PER_MOL
    m = molar_mass_g_mol / (1000 * _AVOGADRO_PER_MOL)
    d = diameter_m(well, temperature_K)
    packing = math.pi * n * d**3 / 6
    g = (well["A2_L2_mol2"] * rho**2 + well["B2_L4_mol4"] * rho**4) / (4 * packing)
    epsilon = _BOLTZMANN_J_K * well["depth_K"]
    J = _cross_integral(well["width"], _CUTOFF_PER_M * d)
    hard = 8 / 3 * n * d**2 * g * math.sqrt(math.pi * m * kT)
    cross = -4 * math.pi / 3 * n * g * epsilon * d**2 * J * math.sqrt(m / (math.pi * kT))
    viscosity = (hard + cross) / (2 * math.pi * d)
    return Properties(kT / (hard + cross), viscosity, 15 / 16 * viscosity * math.sqrt(kT / m))


def _cross_integral(width: float, end: float) -> float:
    step = end / _STEPS
    x = step * (np.arange(_STEPS) + 0.5)  # midpoints, which avoid 0/0 at the origin
    inner, outer = (y * np.cos(y) - np.sin(y) for y in (x, width * x))
    return float(step * np.sum(inner * (outer - inner) / x**3))
