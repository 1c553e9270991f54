"""Densities alone, for very many states or compositions of one substance."""

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.errors import NoLiquidError
from gcpredict.parameter_set import ParameterSet
from gcpredict.prediction.compositions import Compositions
from gcpredict.prediction.compounds import Columns, catalogue_of
from gcpredict.prediction.pure import liquid_density
from gcpredict.prediction.states import require_possible
from gcpredict.prediction.substance import Substance
from gcpredict.routing.batch import predict_batch
from gcpredict.units import SATURATION

_BLOCK = 8192  # states at a time, so that the solver's arrays stay in the processor's cache


def bare_densities(
    substance: Substance | Compositions,
    temperature_K: Floats,
    pressure_MPa: Floats,
    *,
    parameter_set: ParameterSet,
    structure_only: bool,
    model: str | None = None,
) -> Floats:
    """In kg/m³, NaN where there is no liquid. Any other refusal is raised.

    `Compositions` have a row for each state.
    """
    is_saturated = pressure_MPa.min(initial=0) == SATURATION
    require_possible(temperature_K, pressure_MPa)

    def in_full(block: slice) -> Floats:
        results = predict_batch(
            substance[block].mixtures()
            if isinstance(substance, Compositions)
            else [substance] * len(temperature_K[block]),
            temperature_K[block],
            pressure_MPa[block],
            parameter_set=parameter_set,
            structure_only=structure_only,
            model=model,
        )
        for error in results.errors.values():
            if not isinstance(error, NoLiquidError):
                raise error.with_traceback(None)
        return results.columns["density_kg_m3"]

    if model is not None:
        in_full(slice(0))  # the short cut would miss an unknown name

    catalogue = catalogue_of(parameter_set)
    compute = in_full
    is_in_range = temperature_K.max(initial=0) <= catalogue.method.max_temperature_K
    if isinstance(substance, str) and is_in_range and not is_saturated:
        compound = catalogue.compounds([substance], structure_only)[substance]
        columns = Columns.of(compound.numbers[None, :])

        def root_only(block: slice) -> Floats:
            state = temperature_K[block], pressure_MPa[block]
            _, molar_density = liquid_density(catalogue, columns, *state)
            return molar_density * compound.molar_mass_g_mol

        if compound.error is None:
            compute = root_only

    densities = np.empty(len(temperature_K))
    for start in range(0, len(densities), _BLOCK):
        block = slice(start, start + _BLOCK)
        densities[block] = compute(block)
    return densities
