"""Moosavi and Sabzevari's (2012) form of GMA for alkali metals: 2Z − 1 = C ρ + D ρ²."""

from gcpredict.arrays import Floats
from gcpredict.reference.data import table
from gcpredict.reference.gma import two_terms
from gcpredict.reference.series import Isotherms


def isotherms(symbol: str, temperature_K: Floats) -> Isotherms:
    return two_terms(table("mgma")[symbol], temperature_K, C=1, D=2)
