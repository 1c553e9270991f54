"""Sets measurements of the properties beside their predictions."""

import numpy as np
import pandas as pd

from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.model.properties import LAWS
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.units import ATMOSPHERE_MPA

_TRIAL_MPA = 30.0  # at which there is a liquid up to the critical point


def predicted(
    parameter_set: ParameterSet, table: pd.DataFrame, structure_only: bool
) -> pd.DataFrame:
    """Adds `predicted`, `is_inside` and `basis`: at 1 atm, or at saturation if that is higher."""
    parts = [table.iloc[:0].assign(predicted=np.nan, is_inside=False, basis="")]
    for name, points in table.groupby("property"):
        law, temperature_K = LAWS[str(name)], points["temperature_K"].to_numpy(float)
        pressure_MPa = np.full(len(points), ATMOSPHERE_MPA)
        for asked in ((), (law.name,)):
            columns = predict_batch(
                list(points["smiles"]),
                temperature_K,
                pressure_MPa if asked else np.full(len(points), _TRIAL_MPA),
                Options(parameter_set, structure_only=structure_only, properties=asked),
            ).columns
            pressure_MPa = np.fmax(pressure_MPa, columns["vapour_pressure_MPa"])
        low, high = (columns[field] for field in law.bound_fields)
        parts.append(
            points.assign(
                predicted=np.where(np.isfinite(low), columns[law.field], np.nan),
                is_inside=points["value"].between(low, high),
                basis=columns[law.basis_field],
            )
        )
    return pd.concat(parts)
