"""Ghatee and Bahadori (2001), extended by Bakhtiari (2017): Z = 1 + c ρ² + d ρ."""

from gcpredict.arrays import Floats
from gcpredict.reference.data import table
from gcpredict.reference.series import Isotherms, Term


def isotherms(symbol: str, temperature_K: Floats) -> Isotherms:
    def term(power: int, name: str) -> Term:
        x0, x1, x2 = (table("gb2")[symbol][f"{name}{i}"] for i in range(3))
        value = x0 + x1 / temperature_K + x2 / temperature_K**2
        return Term(power, value, x0 - x2 / temperature_K**2)

    return Isotherms(temperature_K, [Term(0, 1, 1), term(2, "c"), term(1, "d")])
