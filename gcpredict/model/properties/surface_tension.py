"""The surface tension of a liquid against its vapour, or against air."""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.model.properties.law import Known, Law, Priors, reference_temperature


def log_surface_tension(coefficients: Floats, temperature_K: Floats, known: Known) -> Floats:
    """In mN/m. With τ = 1 − T/Tc, Guggenheim's power law, flattened for associated liquids:

        γ = γ₀ (g(τ) / g(τ₀))^μ,      g = τ / √(1 + a τ²)

    The coefficients are ln γ₀, ln(1 + a) and ln μ, which keep the curve falling to zero at Tc.
    """
    flattening, exponent = np.expm1(coefficients[1]), np.exp(coefficients[2])

    def log_g(at_K: Floats) -> Floats:
        tau = np.maximum(1 - at_K / known.critical_K, 1e-9)
        logarithm: Floats = np.log(tau / np.sqrt(1 + flattening * tau**2))
        return logarithm

    fall = log_g(temperature_K) - log_g(reference_temperature(known))
    log_mN_m: Floats = coefficients[0] + exponent * fall
    return log_mN_m


def _difficulty(tension_mN_m: Floats) -> Floats:
    return np.hypot(1, 8 / tension_mN_m)


LAW = Law(
    name="surface_tension",
    symbol="γ",
    units={"mN/m": 1, "dyn/cm": 1, "mJ/m2": 1, "N/m": 1e3},
    suffix="mN_m",
    thermoml_name="Surface tension liquid-gas, N/m",
    log_value=log_surface_tension,
    molecules=Priors(
        start=(3.3, 0.4, 0.26, 0.0),
        terms=(0.006, 0.008, 0.0, 0.0),
        presence=0.005,
        own=(0.021, 0.15, 0.06, 0.0),
        unseen=(0.045, 0.28, 0.08, 0.0),
        source=0.01,
        point=0.004,
    ),
    salts=Priors(
        start=(3.6, 0.0, 0.0, 0.0),
        terms=(0.022, 0.0, 0.03, 0.0),
        presence=0.012,
        own=(0.048, 0.0, 0.2, 0.0),
        unseen=(0.08, 0.0, 0.3, 0.0),
        source=0.02,
        point=0.004,
    ),
    values=(0.3, 150.0),
    max_reduced_temperature=0.97,
    max_pressure_MPa=1.0,
    difficulty=_difficulty,
)
