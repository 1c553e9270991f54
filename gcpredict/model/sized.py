"""Groups with fitted sizes: from a molecule's summed coefficients to n, s and r.

The sums are (n, s0, s1, s2, r0, r1, r2, r3). With τ = T/298.15 K - 1:

    Σνs = S_REFERENCE (n + s0 + s1 τ + s2 τ²) / sqrt(1 + τ)
    Σνr = R_REFERENCE (n (1 + R_SLOPE τ) + r0 + r1 τ + r2 τ² + r3 τ³)

Stored parameter sets are written in terms of these constants, so they never change.
"""

from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Number
from gcpredict.model.mlir import Liquid
from gcpredict.units import STANDARD_TEMPERATURE_K

COEFFICIENTS = ("size", "s0", "s1", "s2", "r0", "r1", "r2", "r3")

# A typical organic liquid, of which one unit of size fills about 28 cm³/mol.
S_REFERENCE = 2.05e-3  # L²/mol²
R_REFERENCE = 38.2  # mol/L
R_SLOPE = -0.165


def reduced_temperature(temperature_K: Number) -> Number:
    return temperature_K / STANDARD_TEMPERATURE_K - 1


def liquid(sums: Sequence[Number], temperature_K: Number) -> Liquid:
    n, *others = sums
    s0, s1, s2, r0, r1, r2, r3 = (each / n for each in others)
    tau = reduced_temperature(temperature_K)
    s = S_REFERENCE * (1 + s0 + tau * (s1 + tau * s2)) / np.sqrt(1 + tau)
    r = R_REFERENCE * (1 + r0 + tau * (R_SLOPE + r1 + tau * (r2 + tau * r3)))
    return Liquid(n, s, r)
