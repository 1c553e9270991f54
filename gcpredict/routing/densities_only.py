"""Densities alone, for one substance: at one state, or at very many states or compositions."""

import numpy as np

from gcpredict.arrays import Floats, Ints, Number, is_anywhere
from gcpredict.composition import Mixture, Substance
from gcpredict.engine.batch import predict_batch
from gcpredict.errors import NoLiquidError
from gcpredict.prediction.compositions import Compositions
from gcpredict.prediction.compounds import catalogue_of
from gcpredict.prediction.formulation import formulation_of
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.states import require_possible
from gcpredict.units import SATURATION

_BLOCK = 16_384  # states at a time, so that the solver's arrays stay in the processor's cache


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
    require_possible(temperature_K, pressure_MPa)

    def in_full(rows: Ints) -> Floats:
        results = predict_batch(
            substance[rows].mixtures()
            if isinstance(substance, Compositions)
            else [substance] * len(rows),
            temperature_K[rows],
            pressure_MPa[rows],
            parameter_set=parameter_set,
            structure_only=structure_only,
            model=model,
        )
        for error in results.errors.values():
            if not isinstance(error, NoLiquidError):
                raise error.with_traceback(None)
        return results.columns["density_kg_m3"]

    if model is not None:
        in_full(np.arange(0))  # the short cut would miss an unknown name

    densities = np.empty(len(temperature_K))
    for start in range(0, len(densities), _BLOCK):
        block = slice(start, start + _BLOCK)
        own = substance[block] if isinstance(substance, Compositions) else substance
        state = temperature_K[block], pressure_MPa[block]
        quick = None
        if SATURATION not in state[1]:
            quick = quick_density(own, *_one_if_alike(*state), parameter_set, structure_only)
        densities[block] = np.nan if quick is None else quick
        is_open = quick is None or not isinstance(substance, str)
        if is_open and len(rows := start + np.flatnonzero(np.isnan(densities[block]))):
            densities[rows] = in_full(rows)
    return densities


def quick_density(
    substance: Substance | Compositions,
    temperature_K: Number,
    pressure_MPa: Number,
    parameter_set: ParameterSet,
    structure_only: bool,
) -> Number | None:
    """For possible states, as NumPy's numbers or arrays. None, or a mixture's NaN, is no answer."""
    catalogue = catalogue_of(parameter_set)
    if is_anywhere(temperature_K > catalogue.method.max_temperature_K):
        return None
    if isinstance(substance, str):
        found = formulation_of(catalogue, (substance,), structure_only)
        return found and found.pure_density(temperature_K, pressure_MPa)
    if not isinstance(substance, Mixture | Compositions) or len(substance.smiles) == 1:
        return None
    found = formulation_of(catalogue, substance.smiles, structure_only)
    return found and found.mixed_density(
        substance.fractions if isinstance(substance, Mixture) else list(substance.fractions.T),
        substance.by,
        substance.co2_loading_mol_mol,
        temperature_K,
        pressure_MPa,
    )


def _one_if_alike(temperature_K: Floats, pressure_MPa: Floats) -> tuple[Number, Number]:
    """Many compositions at one state need each component's own volume only once."""
    is_one = all(each[0] == each[-1] and not np.ptp(each) for each in (temperature_K, pressure_MPa))
    return (temperature_K[0], pressure_MPa[0]) if is_one else (temperature_K, pressure_MPa)
