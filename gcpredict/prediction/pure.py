"""Predictions for pure compounds."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Number, blanked, is_anywhere
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError, UnsupportedError
from gcpredict.model import mlir
from gcpredict.prediction import checks
from gcpredict.prediction.compounds import Catalogue, Columns, Compound, Traits
from gcpredict.prediction.properties import fill_properties
from gcpredict.states import is_possible, state_error


class Solved(NamedTuple):
    """Values and refusals without the flags, which differ inside a mixture."""

    results: Results
    compounds: list[Compound]
    columns: Columns


def predict_compounds(
    catalogue: Catalogue,
    smiles: Sequence[str | GCPredictError],
    temperature_K: Floats,
    pressure_MPa: Floats,
    structure_only: bool,
) -> Results:
    results, compounds, columns = solve(
        catalogue, smiles, temperature_K, pressure_MPa, structure_only
    )
    traits = columns.traits
    with np.errstate(all="ignore"):
        vapour_MPa = results.columns["vapour_pressure_MPa"]
        found = checks_of(traits, temperature_K, pressure_MPa, vapour_MPa)
        if catalogue.properties:
            found += fill_properties(catalogue, results, compounds, traits)
    raise_flags(results, found)
    for row, compound in enumerate(compounds):
        for flag, sentence in compound.flags:
            results.warn(row, flag, sentence)
    return results


def checks_of(
    traits: Traits, temperature_K: Floats, pressure_MPa: Floats, vapour_MPa: Floats
) -> list[checks.Check]:
    cautious = vapour_MPa
    if is_anywhere(traits.boiling_is_measured == 0):
        cautious = checks.cautious_vapour_pressure(traits, temperature_K)
    return [
        checks.boiling_check(pressure_MPa, cautious, vapour_MPa),
        checks.melting_check(traits, temperature_K),
        *checks.range_checks(traits, temperature_K, pressure_MPa),
    ]


def raise_flags(results: Results, found: Iterable[checks.Check]) -> None:
    for flag, applies, sentence in found:
        for row in applies.nonzero()[0].tolist():
            if row not in results.errors:
                results.warn(row, flag, sentence(row))


def solve(
    catalogue: Catalogue,
    smiles: Sequence[str | GCPredictError],
    temperature_K: Floats,
    pressure_MPa: Floats,
    structure_only: bool,
) -> Solved:
    known = catalogue.compounds((s for s in smiles if isinstance(s, str)), structure_only)
    compounds = [known[s] if isinstance(s, str) else catalogue.refusal(s) for s in smiles]
    fields = dict(zip(Compound._fields, zip(*compounds, strict=True), strict=True))
    columns = Columns.of(np.concatenate(fields["numbers"]).reshape(len(compounds), -1))

    results = Results(temperature_K, pressure_MPa)
    for name in ("canonical_smiles", "groups", "basis", "measured_limits"):
        results.columns[name] = np.fromiter(fields[name], object, len(compounds))
    with np.errstate(all="ignore"):
        results.fill(**values_of(catalogue, columns, temperature_K, pressure_MPa))
    solved = Solved(results, compounds, columns)
    _refuse_unanswerable(catalogue, solved)
    return solved


def values_of(
    catalogue: Catalogue, columns: Columns, temperature_K: Floats, pressure_MPa: Floats
) -> dict[str, Floats]:
    """By field. This and `checks_of` also take one compound's numbers in place of arrays."""
    traits, state = columns.traits, (temperature_K, pressure_MPa)
    liquid, molar_density = liquid_density(catalogue, columns, *state)
    slopes = catalogue.method.slopes_of(partial(liquid_of, catalogue, columns), temperature_K)
    response = mlir.response(liquid, slopes, temperature_K, molar_density)
    values = equation_values(liquid, response, molar_density, traits.molar_mass_g_mol, *state)
    half_width = catalogue.method.half_width(checks.doubts_of(traits, *state), response)
    return values | {
        "uncertainty_kg_m3": half_width * values["density_kg_m3"],
        "melting_point_K": traits.melting_K,
        "boiling_point_K": traits.boiling_K,
        "critical_temperature_K": traits.critical_K,
        "vapour_pressure_MPa": checks.vapour_pressure(traits, temperature_K),
    }


def liquid_of(catalogue: Catalogue, columns: Columns, temperature_K: Number) -> mlir.Liquid:
    method, sums = catalogue.method, columns.sums
    each = sums.tolist() if sums.ndim == 1 else tuple(sums.T)
    return method.liquid(method.totals(each, temperature_K), temperature_K)


def liquid_density(
    catalogue: Catalogue, columns: Columns, temperature_K: Floats, pressure_MPa: Floats
) -> tuple[mlir.Liquid, Floats]:
    """The molar density, NaN where there is no liquid. One row of `columns` may serve all."""
    with np.errstate(all="ignore"):
        liquid = liquid_of(catalogue, columns, temperature_K)
    molar_density = mlir.molar_density(liquid, temperature_K, pressure_MPa)
    floor, ceiling = checks.liquid_window(columns.traits, catalogue.method.critical_margin)
    ceiling = np.fmin(ceiling, catalogue.method.max_reduced_temperature * columns.traits.critical_K)
    return liquid, blanked(molar_density, (temperature_K < floor) | (temperature_K > ceiling))


def equation_values(
    liquid: mlir.Liquid,
    response: mlir.Response,
    molar_density: Floats,
    molar_mass: Floats,
    temperature_K: Floats,
    pressure_MPa: Floats,
) -> dict[str, Floats]:
    thermal_pressure = response.expansion_per_K / response.compressibility_per_MPa
    return {
        "density_kg_m3": molar_density * molar_mass,
        "molar_density_mol_L": molar_density,
        "molar_mass_g_mol": molar_mass,
        "isothermal_compressibility_per_MPa": response.compressibility_per_MPa,
        "thermal_expansion_per_K": response.expansion_per_K,
        "thermal_pressure_MPa_K": thermal_pressure,
        "internal_pressure_MPa": temperature_K * thermal_pressure - pressure_MPa,
        "Am": liquid.Am,
        "Bm": liquid.Bm,
        "n": liquid.n,
    }


def _too_hot_for_set(catalogue: Catalogue, temperature_K: float) -> UnsupportedError:
    limit_K = catalogue.method.max_temperature_K
    return UnsupportedError(
        f"The set {catalogue.parameter_set.label} ends at {limit_K:g} K, "
        f"the critical temperature of propane; for {temperature_K:g} K use the set 'general'.",
        "temperature_outside_model",
    )


def _refuse_unanswerable(catalogue: Catalogue, solved: Solved) -> None:
    results, compounds, columns = solved
    temperature_K, pressure_MPa = results.columns["temperature_K"], results.columns["pressure_MPa"]
    possible = is_possible(temperature_K, pressure_MPa)
    too_hot = temperature_K > catalogue.method.max_temperature_K
    failed = ~possible | too_hot | np.isnan(results.columns["density_kg_m3"])
    if not failed.any():
        return
    window = checks.liquid_window(columns.traits, catalogue.method.critical_margin)
    for row in failed.nonzero()[0].tolist():
        state = float(temperature_K[row]), float(pressure_MPa[row])
        if (error := compounds[row].error) is not None:
            results.refuse(row, error)
        elif not possible[row]:
            results.refuse(row, state_error(*state))
        elif too_hot[row]:
            results.refuse(row, _too_hot_for_set(catalogue, state[0]))
        else:
            results.refuse(row, checks.no_liquid_error(*state, columns.traits, row, window))
