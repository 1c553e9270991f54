"""The saturated liquid: a prediction at the vapour pressure that a first prediction gives."""

from collections.abc import Callable

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.composition import Loadings
from gcpredict.engine.options import Options
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError, UnsupportedError
from gcpredict.units import ATMOSPHERE_MPA, SATURATION

# Near the critical point, only the second has a liquid.
_TRIAL_PRESSURES_MPA = (ATMOSPHERE_MPA, 30.0)
_ROUGH_ERROR = 0.3  # relative, of a vapour pressure that has no interval
_IDEAL = (
    "ideal_bubble_pressure",
    "The pressure is the bubble pressure by Raoult's law, and a real mixture's may be far from it: "
    "give the pressure if you know it.",
)


def predict_saturated(
    predict: Callable[[list[int], Floats, Options], Results], pressure_MPa: Floats, options: Options
) -> Results:
    """`predict` answers for some rows of the batch, at the pressures that it is given."""
    pressures, refusals = pressure_MPa.copy(), dict[int, GCPredictError]()
    highest_MPa = np.full(len(pressures), np.nan)
    rows = saturated = np.flatnonzero(pressures == SATURATION)
    for_trials = options._replace(properties=("vapour_pressure",))
    for trial_MPa in _TRIAL_PRESSURES_MPA:
        trial = predict(rows.tolist(), np.full(len(rows), trial_MPa), for_trials)
        highest_MPa[rows] = trial.columns["vapour_pressure_high_MPa"]
        pressures[rows] = np.nan_to_num(trial.columns["vapour_pressure_MPa"])  # a salt has none
        for place, row in enumerate(rows.tolist()):
            refusals.pop(row, None)
            if error := trial.errors.get(place) or _lacks_vapour_pressure(trial, place):
                refusals[row] = error
        rows = rows[[place for place, error in trial.errors.items() if error.code == "no_liquid"]]

    results = predict(list(range(len(pressures))), pressures, options)
    columns = results.columns
    for row, error in refusals.items():
        results.errors.pop(row, None)
        results.refuse(row, error)
        columns["pressure_MPa"][row] = np.nan
    squeeze = columns["density_kg_m3"] * columns["isothermal_compressibility_per_MPa"]
    error_MPa = np.where(np.isnan(highest_MPa), _ROUGH_ERROR * pressures, highest_MPa - pressures)
    of_pressure = np.nan_to_num(squeeze * error_MPa)[saturated]
    uncertainty = columns["uncertainty_kg_m3"]
    uncertainty[saturated] = np.hypot(uncertainty[saturated], of_pressure)
    for row in saturated.tolist():
        if np.count_nonzero(columns["mole_fractions"][row]) > 1 and pressures[row]:
            results.warn(row, *_IDEAL)
    return results


def _lacks_vapour_pressure(trial: Results, row: int) -> UnsupportedError | None:
    columns = trial.columns
    if any(columns[field][row] > 0 for field in Loadings._fields):
        reason = "The pressure of CO2 over a loaded solvent is not predicted"
    elif not columns["groups"][row]:
        reason = "A metal's vapour pressure is not predicted"
    elif "phase_unknown" in columns["flags"][row]:
        reason = "The vapour pressure is not known"
    else:
        return None
    return UnsupportedError(
        f"{reason}, so there is no saturated state: give a pressure.", "no_vapour_pressure"
    )
