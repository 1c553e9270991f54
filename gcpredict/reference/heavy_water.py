"""Virial and fugacity coefficients of heavy-water vapour. Nothing here describes the liquid."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from gcpredict.errors import UnsupportedError
from gcpredict.reference import herrig
from gcpredict.reference.data import table
from gcpredict.reference.dieterici import Dieterici
from gcpredict.reference.inputs import model_named, one_state
from gcpredict.reference.redlich_kwong import RedlichKwong
from gcpredict.reference.roots import rising_root
from gcpredict.sentences import PLAIN, Sentence, Wording, Words, joined
from gcpredict.units import ATMOSPHERE_MPA

DEFAULT_MODEL = "redlich-kwong"

_R_CM3_ATM = 82.06  # as rounded in the published constants
_MAX_TEMPERATURE_K = 2000.0
_LOW_PRESSURE_MPA = 10.0
_LEAST_VAPOUR_Z = 0.2  # below that of either critical point


@dataclass(frozen=True, kw_only=True)
class HeavyWaterVapour:
    """One state. Z and φ are None where there is no vapour, and errors where they are unknown.

    The `reference_` values are those of Herrig et al. (2018) at the same temperature.
    """

    temperature_K: float
    pressure_MPa: float
    second_virial_cm3_mol: float
    third_virial_cm6_mol2: float
    reference_second_virial_cm3_mol: float | None
    reference_third_virial_cm6_mol2: float | None
    compressibility_factor: float | None
    fugacity_coefficient: float | None
    fugacity_coefficient_uncertainty: float | None
    status: Literal["ok", "warning"]
    flags: tuple[str, ...]
    message: str
    basis: str


def heavy_water_vapour(
    temperature_K: float, pressure_MPa: float = ATMOSPHERE_MPA, *, model: str | None = None
) -> HeavyWaterVapour:
    """B and C in Z = 1 + Bρ + Cρ² + …, and the fugacity coefficient φ, of D2O vapour.

    `model` is 'redlich-kwong' (the default) or 'dieterici', or either after 'generalised-'.
    All four are crude: B is typically 30 % off, and C is no more than an order of magnitude.

    >>> round(heavy_water_vapour(500, 1.01325).fugacity_coefficient, 4)
    0.966
    """
    return estimate_vapour(temperature_K, pressure_MPa, model, PLAIN)


def estimate_vapour(
    temperature_K: float, pressure_MPa: float, model: str | None, wording: Wording
) -> HeavyWaterVapour:
    model = model_named(DEFAULT_MODEL if model is None else model, table("heavy_water"))
    temperature_K, pressure_MPa = one_state(temperature_K, pressure_MPa)
    if not herrig.MIN_TEMPERATURE_K <= temperature_K <= _MAX_TEMPERATURE_K:
        raise UnsupportedError(
            Sentence(
                "{T:temperature} is out of range: the models of heavy-water vapour cover "
                "{lowest:temperature}, its triple point, to {highest:temperature}. {T:slip}",
                T=temperature_K,
                lowest=herrig.MIN_TEMPERATURE_K,
                highest=_MAX_TEMPERATURE_K,
            ),
            "temperature_outside_model",
        )
    constants = table("heavy_water")[model]
    family = Dieterici if model.endswith("dieterici") else RedlichKwong
    isotherm = family.at(
        temperature_K, constants["a"] / _R_CM3_ATM, constants["b_cm3_mol"], constants["m"]
    )
    B, C = isotherm.virial_coefficients()
    ideal_mol_cm3 = pressure_MPa / ATMOSPHERE_MPA / (_R_CM3_ATM * temperature_K)

    notes: dict[str, Words] = {}
    true_B = true_C = Z = phi = uncertainty = None
    if temperature_K <= herrig.MAX_TEMPERATURE_K:
        true_B = herrig.second_virial_cm3_mol(temperature_K)
        true_C = herrig.third_virial_cm6_mol2(temperature_K)
        notes["estimate"] = (
            f"These are estimates: here B is {abs(B / true_B - 1):.0%} from the reference "
            f"equation's, and C {_error_of_C(C, true_C)}."
        ).replace("%", " %")
    else:
        notes["estimate"] = "These are estimates."
        notes["temperature_outside_data"] = Sentence(
            "Their error is unknown above {T:temperature}: take them as a rough guide.",
            T=herrig.MAX_TEMPERATURE_K,
        )

    if pressure_MPa > (vapour_MPa := herrig.vapour_pressure_MPa(temperature_K)):
        notes["no_vapour"] = Sentence(
            "There is no fugacity coefficient, because heavy water condenses above "
            "{vapour:absolute_pressure .3g} here. For the liquid's density, predict [2H]O[2H].",
            vapour=vapour_MPa,
        )
    elif (found := _vapour(isotherm, ideal_mol_cm3)) is None:
        notes["no_vapour"] = (
            "There is no fugacity coefficient, because this equation has no vapour root here: "
            "lower the pressure."
        )
    else:
        Z, phi = found
        if pressure_MPa > _LOW_PRESSURE_MPA:
            notes["pressure_outside_data"] = Sentence(
                "Above {P:pressure .4g} the fugacity coefficient may be 20 % off.",
                P=_LOW_PRESSURE_MPA,
            )
        elif true_B is not None and true_C is not None:
            uncertainty = _uncertainty(phi, true_B * ideal_mol_cm3, true_C * ideal_mol_cm3**2)

    return HeavyWaterVapour(
        temperature_K=temperature_K,
        pressure_MPa=pressure_MPa,
        second_virial_cm3_mol=B,
        third_virial_cm6_mol2=C,
        reference_second_virial_cm3_mol=true_B,
        reference_third_virial_cm6_mol2=true_C,
        compressibility_factor=Z,
        fugacity_coefficient=phi,
        fugacity_coefficient_uncertainty=uncertainty,
        status="warning",
        flags=tuple(notes),
        message=wording.say(joined(*notes.values())),
        basis=model,
    )


def _vapour(isotherm: RedlichKwong | Dieterici, ideal_mol_cm3: float) -> tuple[float, float] | None:
    """Z and φ on the vapour branch, which ends at the spinodal or the critical density."""
    branch = np.linspace(0, isotherm.critical_density(), 4000)
    end = branch[np.argmax(branch * isotherm.Z(branch))]
    high = np.array(min(end, ideal_mol_cm3 / _LEAST_VAPOUR_Z))
    rho = rising_root(lambda rho: rho * isotherm.Z(rho) - ideal_mol_cm3, 0 * high, high)
    if np.isnan(rho):
        return None
    # ∫ (Z − 1)/ρ dρ by quadrature: Dieterici's closed form cancels to noise at low pressure.
    nodes, weights = np.polynomial.legendre.leggauss(24)
    residual = np.sum(weights * (isotherm.Z(rho * (nodes + 1) / 2) - 1) / (nodes + 1))
    Z = float(isotherm.Z(rho))
    return Z, math.exp(residual + Z - 1) / Z


def _uncertainty(phi: float, B_rho: float, C_rho2: float) -> float:
    """The gap to the reference's virial series in pressure, plus that series' own error."""
    last_term = (C_rho2 - B_rho**2) / 2
    return abs(phi - math.exp(B_rho + last_term)) + abs(last_term) / 2 + 0.005 * abs(B_rho)


def _error_of_C(C: float, true_C: float) -> str:
    return "has the wrong sign" if C * true_C <= 0 else f"is {C / true_C:.1f} times too large"
