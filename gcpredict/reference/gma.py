"""Goharshadi, Morsali and Abbaspour (2005): 2Z − 1 = A ρ³ + B ρ⁴."""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.model.mlir import R
from gcpredict.reference.data import Constants, table
from gcpredict.reference.series import Isotherms, Term


def isotherms(symbol: str, temperature_K: Floats) -> Isotherms:
    return two_terms(table("gma")[symbol], temperature_K, A=3, B=4)


def two_terms(constants: Constants, temperature_K: Floats, **powers: int) -> Isotherms:
    """2Z − 1 = Σ X ρ^power, with X = X0 − 2 X1/(RT) + 2 X2 ln(T)/R."""
    terms = [Term(0, 0.5, 0.5)]
    for name, power in powers.items():
        x0, x1, x2 = (constants[f"{name}{i}"] for i in range(3))
        value = x0 / 2 - x1 / (R * temperature_K) + x2 * np.log(temperature_K) / R
        terms.append(Term(power, value, x0 / 2 + x2 * (np.log(temperature_K) + 1) / R))
    return Isotherms(temperature_K, terms)
