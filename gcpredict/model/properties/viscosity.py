"""The viscosity of a liquid near its saturation pressure."""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.model.properties.law import Known, Law, Priors, reference_temperature


def log_viscosity(coefficients: Floats, temperature_K: Floats, known: Known) -> Floats:
    """In mPa s. Avramov's stretched Arrhenius law about T₀, and a last fall towards Tc:

        ln η = −3 + L + L E ((T₀/T)ⁿ − 1) / n − F (T⁶ − T₀⁶) / Tc⁶

    The coefficients are ln L, ln E, ln n and ln F, which keep the curve falling. The slope is
    in proportion to the level, since a thick liquid thins faster.
    """
    level, energy, stretch, fall = np.exp(coefficients)
    start_K = reference_temperature(known)
    activated = np.expm1(stretch * np.log(start_K / temperature_K)) / stretch
    critical = (temperature_K**6 - start_K**6) / known.critical_K**6
    log_mPa_s: Floats = level * (1 + energy * activated) - 3 - fall * critical
    return log_mPa_s


LAW = Law(
    name="viscosity",
    symbol="η",
    units={"mPa s": 1, "cP": 1, "Pa s": 1e3, "P": 100, "poise": 100, "μPa s": 1e-3, "uPa s": 1e-3},
    suffix="mPa_s",
    thermoml_name="Viscosity, Pa*s",
    log_value=log_viscosity,
    molecules=Priors(
        start=(1.1, 0.45, 0.5, -1.0),
        terms=(0.01, 0.016, 0.023, 0.0),
        presence=0.012,
        own=(0.032, 0.068, 0.23, 0.7),
        unseen=(0.06, 0.11, 0.32, 0.9),
        source=0.02,
        point=0.01,
    ),
    salts=Priors(
        start=(2.0, 0.75, 1.2, -2.0),
        terms=(0.03, 0.025, 0.017, 0.0),
        presence=0.02,
        own=(0.045, 0.058, 0.12, 0.0),
        unseen=(0.08, 0.09, 0.16, 0.0),
        source=0.06,
        point=0.012,
    ),
    values=(0.02, 2e4),
    max_reduced_temperature=0.92,
    max_pressure_MPa=2.0,
)
