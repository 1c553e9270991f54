"""Compressed Rb and Cs: the range and the error that four fits to one table share."""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.errors import UnsupportedError
from gcpredict.findings import Check, Refusal
from gcpredict.reference import gb2, gma, mgma, psp, song_mason
from gcpredict.reference.answer import Answer, pressure_refusal, temperature_refusal
from gcpredict.reference.metal import HANDBOOK_HALF_WIDTH, Metal
from gcpredict.sentences import Sentence

MODELS = {"psp": psp.isotherms, "mgma": mgma.isotherms, "gma": gma.isotherms, "gb2": gb2.isotherms}
# The largest gap between the table, extended to 1 atm, and the CRC Handbook.
_TABLE_ERROR = {"Rb": 0.030, "Cs": 0.007}
METALS = tuple(_TABLE_ERROR)

_TABLE_K, _TABLE_MPA = (500.0, 1600.0), (10.0, 100.0)
# Any colder, and pressure may freeze the metal.
MIN_TEMPERATURE_K, MAX_TEMPERATURE_K = 400.0, _TABLE_K[1]
MAX_PRESSURE_MPA = 150.0
_EXTRAPOLATION_HALF_WIDTH = 0.005
_THERMAL_PRESSURE_ERROR = {
    "gma": "17 % on average and up to 55 %",
    "gb2": "5 % on average and up to 22 %",
}


def out_of_range(
    temperature_K: Floats, pressure_MPa: Floats, coldest_K: float = MIN_TEMPERATURE_K
) -> list[Refusal]:
    too_cold = Sentence(
        "the models of compressed Rb and Cs begin at {T:temperature}; nearer the melting point "
        "only song-mason applies, up to {P:pressure}",
        T=coldest_K,
        P=song_mason.MAX_PRESSURE_MPA,
    )
    too_hot = Sentence("the data for Rb and Cs end at {T:temperature}", T=MAX_TEMPERATURE_K)
    too_high = Sentence(
        "the models of compressed Rb and Cs end at {P:pressure}", P=MAX_PRESSURE_MPA
    )
    return [
        temperature_refusal(temperature_K < coldest_K, temperature_K, too_cold),
        temperature_refusal(temperature_K > MAX_TEMPERATURE_K, temperature_K, too_hot),
        pressure_refusal(pressure_MPa > MAX_PRESSURE_MPA, pressure_MPa, too_high),
    ]


def other_metal_error(model: str, metal: Metal) -> UnsupportedError:
    return UnsupportedError(
        f"The model {model} covers only {' and '.join(METALS)}: "
        f"for {metal.symbol}, choose song-mason or no model.",
        "unsupported_element",
    )


def answer(metal: Metal, temperature_K: Floats, pressure_MPa: Floats, model: str) -> Answer:
    isotherms = MODELS[model](metal.symbol, temperature_K)
    rho = isotherms.molar_density_mol_L(pressure_MPa)
    thermal_pressure, modulus = (
        isotherms.thermal_pressure_MPa_K(rho),
        isotherms.bulk_modulus_MPa(rho),
    )
    derivatives = {
        "isothermal_compressibility_per_MPa": 1 / modulus,
        "thermal_expansion_per_K": thermal_pressure / modulus,
        "thermal_pressure_MPa_K": thermal_pressure,
        "internal_pressure_MPa": temperature_K * thermal_pressure - pressure_MPa,
    }

    is_cold = temperature_K < _TABLE_K[0]
    # The table lacks Cs at 500 K and 100 MPa.
    top_MPa = np.where((metal.symbol == "Cs") & (temperature_K < 600), 80.0, _TABLE_MPA[1])
    is_off_pressure = (pressure_MPa < _TABLE_MPA[0]) | (pressure_MPa > top_MPa)
    half_width = np.hypot(_TABLE_ERROR[metal.symbol], HANDBOOK_HALF_WIDTH)
    half_width = half_width + _EXTRAPOLATION_HALF_WIDTH * (is_cold | is_off_pressure)
    if model != "psp":  # which is as good as the table itself
        best = psp.isotherms(metal.symbol, temperature_K).molar_density_mol_L(pressure_MPa)
        half_width += np.abs(best / rho - 1)
    checks = [
        Check(
            "temperature_outside_data",
            is_cold,
            Sentence(
                "It is extrapolated: the model's data begin at {T:temperature}, so "
                "allow for the whole interval.",
                T=_TABLE_K[0],
            ),
        ),
        Check(
            "pressure_outside_data",
            is_off_pressure,
            lambda at: Sentence(
                "It is extrapolated: the model's data span {low:pressure} to {high:pressure}, "
                "so allow for the whole interval.",
                low=_TABLE_MPA[0],
                high=at(top_MPa),
            ),
        ),
        Check(
            "comparison_model",
            np.full(len(rho), model in _THERMAL_PRESSURE_ERROR),
            lambda _: (
                f"The thermal pressure of {model} is off by {_THERMAL_PRESSURE_ERROR[model]}; "
                "psp is the better model."
            ),
        ),
    ]
    refusals = out_of_range(temperature_K, pressure_MPa)
    return Answer(rho, half_width, derivatives, refusals, checks)
