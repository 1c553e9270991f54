"""Parsafar, Spohr and Patey (2009): Z = 1 + e ρ² + f ρ + g ρ⁴."""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.reference.data import table
from gcpredict.reference.series import Isotherms, Term


def isotherms(symbol: str, temperature_K: Floats) -> Isotherms:
    tau = temperature_K / 1000

    def term(power: int, name: str) -> Term:
        x0, x1, x2, x3 = (table("psp")[symbol][f"{name}{i}"] for i in range(4))
        value = x0 + x1 * tau + x2 / tau + x3 * np.log(tau)
        return Term(power, value, x0 + 2 * x1 * tau + x3 * (np.log(tau) + 1))

    return Isotherms(temperature_K, [Term(0, 1, 1), term(2, "e"), term(1, "f"), term(4, "g")])
