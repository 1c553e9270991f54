"""`predict`, `density`, `explain` and `evidence`, the library's front doors."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gcpredict.amounts import Amounts
from gcpredict.arrays import Floats
from gcpredict.composition import Composition, many_substances_of, substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.densities import densities, one_density
from gcpredict.engine.evidence import SIMILAR, gather_evidence
from gcpredict.engine.options import Options
from gcpredict.engine.trust.evidence import Evidence
from gcpredict.errors import GCPredictWarning, StateError
from gcpredict.presentation.asked_properties import properties_for
from gcpredict.presentation.explanation import PUBLISHED, Explanation, explanation_of
from gcpredict.presentation.output_units import Names, OutputUnits
from gcpredict.presentation.prediction import Prediction, prediction_of
from gcpredict.presentation.selection import select
from gcpredict.presentation.wording import UserWording
from gcpredict.sentences import PLAIN
from gcpredict.states import as_numbers, as_pressures
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

_NUMBERS = frozenset([float, int, np.float64])


def predict(
    smiles: str | Sequence[str],
    temperature_K: float = STANDARD_TEMPERATURE_K,
    pressure_MPa: float | str = ATMOSPHERE_MPA,
    *,
    mole_fractions: Amounts | None = None,
    mass_fractions: Amounts | None = None,
    mole_ratio: Amounts | None = None,
    molality_mol_kg: Amounts | None = None,
    molarity_mol_L: Amounts | None = None,
    co2_loading_mol_mol: float | None = None,
    parameter_set: str | None = None,
    structure_only: bool = False,
    model: str | None = None,
    properties: Names | bool = None,
    columns: Names = None,
    output_units: Names = None,
) -> Prediction:
    """Predict the density of a compound, or of a mixture given as a list with its composition.

    The composition is one of: fractions, such as [0.3] or '30%'; a `mole_ratio`, such as '1:2';
    or a molality or molarity (at 25 °C) for each component but the last, which is the solvent.
    With `co2_loading_mol_mol`, in mol per mol of amine, it is that of the CO2-free solvent.

    The pressure is absolute, or 'saturation' for the liquid at its own vapour pressure.
    `parameter_set` is a name, or 'name@version'. `structure_only`
    ignores what was fitted to this very compound. `model` chooses the reference model for a
    liquid metal, such as '[Cs]', and leaves other substances alone. Raises a `GCPredictError`
    when there is no answer; read `status` and `flags` before relying on one.

    `properties` is 'all', or some of 'vapour_pressure', 'viscosity' and 'surface_tension'. It
    gives `viscosity_mPa_s`, its 95 % bounds `viscosity_low_mPa_s` and `viscosity_high_mPa_s`, and
    so on. One that cannot be given is None, and `message` says why.

    `columns` and `output_units`, such as 'g/mL,C', decide what the answer prints and what its
    `as_dict` holds. Its attributes, such as `density_g_mL`, are there in any case.

    >>> round(predict("CCCCCCN", 323.15, 50).density_kg_m3, -1)
    770.0
    """
    temperatures, pressures = _broadcast(temperature_K, pressure_MPa)
    if temperatures.ndim:
        raise StateError("predict takes one state: use density or screen for many.")
    substance = substance_of(
        smiles,
        mole_fractions,
        mass_fractions,
        co2_loading_mol_mol,
        mole_ratio=mole_ratio,
        molality_mol_kg=molality_mol_kg,
        molarity_mol_L=molarity_mol_L,
    )
    asked = properties_for(properties, columns) if properties or columns else ()
    options = Options(load_parameter_set(parameter_set), bool(structure_only), model, asked)
    results = predict_batch([substance], temperatures[None], pressures[None], options)
    wording = UserWording(OutputUnits().changed(output_units)) if output_units else PLAIN
    answer = prediction_of(results, wording)
    return answer.showing(columns, output_units) if columns or output_units else answer


def density(
    smiles: str | Sequence[str],
    temperature_K: ArrayLike = STANDARD_TEMPERATURE_K,
    pressure_MPa: ArrayLike = ATMOSPHERE_MPA,
    *,
    mole_fractions: ArrayLike | None = None,
    mass_fractions: ArrayLike | None = None,
    mole_ratio: ArrayLike | None = None,
    molality_mol_kg: ArrayLike | None = None,
    molarity_mol_L: ArrayLike | None = None,
    co2_loading_mol_mol: ArrayLike | None = None,
    parameter_set: str | None = None,
    structure_only: bool = False,
    model: str | None = None,
    output_units: Names = None,
) -> Any:
    """The density: a float, or an array of the broadcast shape of the states.

    It is in kg/m³, or in the unit of density among `output_units`, such as 'g/mL'.

    Loadings broadcast with the states, and so do compositions, whose last axis runs over the
    components: `mass_fractions=[[0.1], [0.2], [0.3]]` is three strengths of a binary mixture.

    Gives NaN, and one `GCPredictWarning`, where no liquid exists. It has no flags, so a liquid
    that would boil or freeze still gets its number: `predict` and `screen` tell.

    >>> density("O", [293.15, 353.15]).round()
    array([998., 972.])
    """
    temperatures, pressures = _broadcast(temperature_K, pressure_MPa)
    options = Options(load_parameter_set(parameter_set), bool(structure_only), model)
    substance = many_substances_of(
        smiles,
        co2_loading_mol_mol,
        mole_fractions=mole_fractions,
        mass_fractions=mass_fractions,
        mole_ratio=mole_ratio,
        molality_mol_kg=molality_mol_kg,
        molarity_mol_L=molarity_mol_L,
    )
    shape = temperatures.shape
    if isinstance(substance, Composition) and substance.has_arrays:
        shape = substance.shape_with(shape)
        temperatures, pressures = (np.broadcast_to(s, shape) for s in (temperatures, pressures))
        substance = substance.mapped(lambda values: np.broadcast_to(values, shape).ravel())
    if shape:
        found = densities(substance, temperatures.ravel(), pressures.ravel(), options)
    else:
        one = one_density(substance, float(temperatures), float(pressures), options)
        if one > 0 and not output_units:
            return one
        found = np.array([one])
    if output_units:
        found = select(["density_kg_m3"], None, output_units)[0].numbers(found)
    if missing := int(np.isnan(found).sum()):
        warnings.warn(
            f"There is no liquid at {missing} of {found.size} states, which are NaN; "
            "predict says why for any one of them.",
            GCPredictWarning,
            stacklevel=2,
        )
    return found.reshape(shape) if shape else float(found[0])


def explain(
    smiles: str | Sequence[str],
    temperature_K: float = STANDARD_TEMPERATURE_K,
    pressure_MPa: float | str = ATMOSPHERE_MPA,
    *,
    mole_fractions: Amounts | None = None,
    mass_fractions: Amounts | None = None,
    mole_ratio: Amounts | None = None,
    molality_mol_kg: Amounts | None = None,
    molarity_mol_L: Amounts | None = None,
    co2_loading_mol_mol: float | None = None,
    parameter_set: str | None = None,
    structure_only: bool = False,
) -> Explanation:
    """The calculation behind `predict`, step by step. Print the result to read it.

    The arguments and the refusals are those of `predict`.

    >>> [step.title for step in explain("CCCCCCN", parameter_set="published").steps]
    ['The state', 'The groups', 'Am, Bm and n', 'The density', 'A check']
    """
    temperatures, pressures = _broadcast(temperature_K, pressure_MPa)
    if temperatures.ndim:
        raise StateError("explain takes one state.")
    substance = substance_of(
        smiles,
        mole_fractions,
        mass_fractions,
        co2_loading_mol_mol,
        mole_ratio=mole_ratio,
        molality_mol_kg=molality_mol_kg,
        molarity_mol_L=molarity_mol_L,
    )
    options = Options(load_parameter_set(parameter_set), bool(structure_only))
    state = float(temperatures), float(pressures)
    return explanation_of(substance, *state, options, load_parameter_set(PUBLISHED))


def evidence(
    smiles: str | Sequence[str],
    *,
    parameter_set: str | None = None,
    structure_only: bool = False,
    similar: int = SIMILAR,
) -> Evidence:
    """The measurements behind the answers for a compound, or for a mixture's components.

    An anchored compound comes with its own data, and one from groups with the `similar`
    measured compounds that are most like it. It holds for every state and composition.

    >>> evidence("Cc1ccccc1").components[0].measured.points > 100
    True
    """
    return gather_evidence(
        smiles, Options(load_parameter_set(parameter_set), bool(structure_only)), similar
    )


def _broadcast(temperature_K: ArrayLike, pressure_MPa: ArrayLike) -> tuple[Floats, ...]:
    if type(temperature_K) in _NUMBERS and type(pressure_MPa) in _NUMBERS:
        with suppress(OverflowError):
            return np.array(temperature_K, float), np.array(pressure_MPa, float)
    states = as_numbers(temperature_K, "temperature_K"), as_pressures(pressure_MPa)
    try:
        return np.broadcast_arrays(*states)
    except ValueError:
        raise StateError(
            f"Temperatures of shape {states[0].shape} and pressures of shape {states[1].shape} "
            "do not broadcast; for a grid, give one of them as a column."
        ) from None
