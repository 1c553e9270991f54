"""The Song-Mason equation with Mozaffari's (2016) shape factor: metals near 1 atm.

    P = ρRT [1 + B2 ρ + α ρ (G − 1)]

Its compressibility is some 15 times too small, so it gives no derivatives.
"""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.findings import Check
from gcpredict.reference.answer import Answer, pressure_refusal, temperature_refusal
from gcpredict.reference.data import Constants, table
from gcpredict.reference.metal import GAS_CONSTANT_J_MOL_K, ROUNDING_K, Metal
from gcpredict.reference.roots import rising_root
from gcpredict.sentences import Sentence

NAME = "song-mason"
NEAR_ATMOSPHERIC_MPA = 1.0
MAX_PRESSURE_MPA = 10.0

_A1, _A2, _A3, _A4 = -0.11622, 2.22572, 6.58566, 0.71472
# The fitted packing reaches 0.87: it has no geometric meaning, so close packing is no limit.
_LIQUID_PACKING = (0.3, 0.9999)
# Lead drifts fastest, to 4 % from its reference correlation 1000 K past the tested range.
_HALF_WIDTH_PER_K = 5e-5
# About the compressibility of caesium, the softest of these metals.
_HALF_WIDTH_PER_MPA = 1e-3


def molar_density_mol_L(
    metal: Metal, constants: Constants, temperature_K: Floats, pressure_MPa: Floats
) -> Floats:
    scale = constants["scaling_density_mol_m3"]
    RT = GAS_CONSTANT_J_MOL_K * temperature_K
    t = RT / metal.vaporisation_J_mol
    x = _A4 * t**-0.25
    # The paper prints +0.00028, and lets a1 multiply all of α; with either there is no liquid.
    B2 = (0.1 - 0.054 / t**2 - 0.00028 / t**4) / scale
    alpha = (_A1 * np.exp(-_A3 * t) + _A2 * (1 - np.exp(-x))) / scale
    b = (_A1 * (1 - _A3 * t) * np.exp(-_A3 * t) + _A2 * (1 - (1 + x / 4) * np.exp(-x))) / scale
    shape = constants["b1"] + constants["b2"] * t + constants["b3"] * t**2
    gamma1 = 3 - (1 + 6 * shape + 3 * shape**2) / (1 + 3 * shape)
    gamma2 = 3 - (2 + 2.64 * shape + 7 * shape**2) / (1 + 3 * shape)
    full_mol_m3 = (1 + 3 * shape) / b

    def excess_Pa(packing: Floats) -> Floats:
        rho = packing * full_mol_m3
        G = (1 - gamma1 * packing + gamma2 * packing**2) / (1 - packing) ** 3
        excess: Floats = rho * RT * (1 + B2 * rho + alpha * rho * (G - 1)) - 1e6 * pressure_MPa
        return excess

    low, high = (np.full_like(t, bound) for bound in _LIQUID_PACKING)
    density: Floats = rising_root(excess_Pa, low, high) * full_mol_m3 / 1000
    return density


def remark(metal: Metal) -> str:
    if not table("song_mason")[metal.symbol]["is_refitted"]:
        return ""
    return (
        f"The Song-Mason constants of {metal.symbol} are gcpredict's own fit to handbook "
        "densities, not the published ones."
    )


def origin(metal: Metal) -> str:
    constants = table("song_mason")[metal.symbol]
    whose = remark(metal) or f"The Song-Mason constants of {metal.symbol} are Mozaffari's (2016)."
    return (
        f"{whose} At 1 atm they are within {constants['largest_error_percent']:g} % of "
        f"handbook densities up to {constants['max_tested_K']:.0f} K."
    )


def answer(metal: Metal, temperature_K: Floats, pressure_MPa: Floats) -> Answer:
    too_hot = Sentence(
        NAME + " ends at the normal boiling point, {T:temperature}", T=metal.boiling_point_K
    )
    too_high = Sentence(
        NAME + " does not describe compression and ends at {P:pressure}; "
        "only Rb and Cs have models for higher pressures",
        P=MAX_PRESSURE_MPA,
    )
    refusals = [
        temperature_refusal(metal.is_past_boiling_point(temperature_K), temperature_K, too_hot),
        pressure_refusal(pressure_MPa > MAX_PRESSURE_MPA, pressure_MPa, too_high),
    ]

    constants = table("song_mason")[metal.symbol]
    tested_K = constants["max_tested_K"]
    beyond_K = np.maximum(temperature_K - tested_K, metal.melting_point_K - temperature_K).clip(0)
    half_width = (
        np.hypot(constants["largest_error_percent"], constants["handbook_percent"]) / 100
        + _HALF_WIDTH_PER_K * beyond_K
        + _HALF_WIDTH_PER_MPA * pressure_MPa
    )
    checks = [
        Check(
            "temperature_outside_data",
            temperature_K > tested_K + ROUNDING_K,
            Sentence(
                "It is extrapolated: it was checked only to {T:temperature .0f}, so "
                "allow for the whole interval.",
                T=tested_K,
            ),
        ),
        Check(
            "pressure_outside_data",
            pressure_MPa > NEAR_ATMOSPHERIC_MPA,
            "The model is for atmospheric pressure and all but ignores compression: "
            "allow for the whole interval.",
        ),
    ]
    rho = molar_density_mol_L(metal, constants, temperature_K, pressure_MPa)
    return Answer(rho, half_width, {}, refusals, checks)
