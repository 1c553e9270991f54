"""Groups with fitted sizes: from a molecule's summed coefficients to n, s and r.

The sums are (n, s0, s1, s2, r0, r1, r2, r3). With τ = T/298.15 K - 1:

    Σνs = S_REFERENCE (n + s0 + s1 τ + s2 τ²) / sqrt(1 + τ)
    Σνr = R_REFERENCE (n (1 + R_SLOPE τ) + r0 + r1 τ + r2 τ² + r3 τ³)

Stored parameter sets are written in terms of these constants, so they never change.
"""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.model.mlir import Liquid
from gcpredict.units import STANDARD_TEMPERATURE_K

COEFFICIENTS = ("size", "s0", "s1", "s2", "r0", "r1", "r2", "r3")

# A typical organic liquid, of which one unit of size fills about 28 cm³/mol.
S_REFERENCE = 2.05e-3  # L²/mol²
R_REFERENCE = 38.2  # mol/L
R_SLOPE = -0.165


def reduced_temperature(temperature_K: Floats) -> Floats:
    return temperature_K / STANDARD_TEMPERATURE_K - 1


def liquid(sums: Floats, temperature_K: Floats) -> Liquid:
    """`sums` has a row for each temperature, or one row for all."""
    n = sums[..., 0]
    _, s0, s1, s2, r0, r1, r2, r3 = (sums / n[..., None]).T
    tau = reduced_temperature(temperature_K)
    s = S_REFERENCE * (1 + s0 + tau * (s1 + tau * s2)) / np.sqrt(1 + tau)
    r = R_REFERENCE * (1 + r0 + tau * (R_SLOPE + r1 + tau * (r2 + tau * r3)))
    return Liquid(n, s, r)


def slopes(sums: Floats, temperature_K: Floats) -> Liquid:
    """The temperature derivatives of n, s and r."""
    _, s0, s1, s2, _, r1, r2, r3 = (sums / sums[..., :1]).T
    tau = reduced_temperature(temperature_K)
    polynomial = 1 + s0 + tau * (s1 + tau * s2)
    s = S_REFERENCE * (s1 + 2 * tau * s2 - polynomial / (2 + 2 * tau)) / np.sqrt(1 + tau)
    r = R_REFERENCE * (R_SLOPE + r1 + tau * (2 * r2 + 3 * tau * r3))
    return Liquid(np.zeros_like(tau), s / STANDARD_TEMPERATURE_K, r / STANDARD_TEMPERATURE_K)


def basis(temperature_K: Floats) -> tuple[Floats, Floats]:
    """The derivatives of Σνs and Σνr with respect to the sums, a row for each temperature."""
    tau = reduced_temperature(temperature_K)
    one, zero = np.ones_like(tau), np.zeros_like(tau)
    s = np.column_stack([one, one, tau, tau**2, zero, zero, zero, zero])
    r = np.column_stack([1 + R_SLOPE * tau, zero, zero, zero, one, tau, tau**2, tau**3])
    return S_REFERENCE * s / np.sqrt(1 + tau)[:, None], R_REFERENCE * r
