"""`gcpredict predict`"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import click
import numpy as np

from gcpredict.cli import options
from gcpredict.cli.property_texts import property_lines
from gcpredict.cli.wording import cell_text, fixed, wording_for
from gcpredict.composition import substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options, Properties
from gcpredict.engine.properties.fields import fields_of
from gcpredict.engine.results import FIELDS
from gcpredict.presentation.asked_properties import properties_for
from gcpredict.presentation.output_units import OutputUnits, typed_units
from gcpredict.presentation.prediction import Prediction, prediction_of
from gcpredict.presentation.selection import records_with, select
from gcpredict.presentation.wording import density_unit
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE

_BASIS = {
    "groups": "predicted from its groups",
    "anchored": "refined by measurements of this compound",
}
_MIXTURE_BASIS = {
    "groups": "a component is predicted from its groups",
    "anchored": "each component is refined by its own measurements",
}
# With the unit, unless the user can choose it.
_NUMBERS = (
    ("Molar density", "molar_density_mol_L", ".4f", "mol/L"),
    ("Excess volume", "excess_volume_cm3_mol", ".3f", "cm³/mol"),
    ("Compressibility", "isothermal_compressibility_per_MPa", ".3g", None),
    ("Expansivity", "thermal_expansion_per_K", ".3g", None),
    ("Thermal pressure", "thermal_pressure_MPa_K", ".3g", None),
)
_LIMITS = (
    ("Melting point", "melting_point_K"),
    ("Boiling point", "boiling_point_K"),
    ("Critical point", "critical_temperature_K"),
)


@click.command("predict")
@options.composition_arguments
@options.state_options
@options.parameter_set_option
@options.structure_only_option
@options.model_option
@options.properties_option
@options.columns_option
@options.output_units_option
@options.json_option
def command(
    smiles: tuple[str, ...],
    temperature: str,
    pressure: str,
    parameter_set: str | None,
    structure_only: bool,
    model: str | None,
    properties: str | None,
    columns: str | None,
    output_units: str | None,
    as_json: bool,
    **composition: Any,
) -> None:
    """Predict the density of a compound, a mixture or a liquid metal.

    \b
    gcpredict predict CCCCCCN -T 50C -P 500bar
    gcpredict predict NCCO -T 40C --properties all
    gcpredict predict NCCO O --mass-fractions 30% --co2-loading 0.4 -T 40C
    gcpredict predict "[Cs]" -T 800 -P 50 --model mgma
    """
    typed = OutputUnits().changed(typed_units(temperature, pressure))
    with options.as_usage():
        wording = wording_for(temperature, pressure, output_units)
        units, asked = wording.units, properties_for(properties, columns)
        shown = select(FIELDS + fields_of(asked), columns, output_units)
    state = TEMPERATURE.parse(temperature), LIQUID_PRESSURE.parse(pressure)
    substance = substance_of(smiles, **composition)
    how = Options(load_parameter_set(parameter_set), structure_only, model, asked)
    results = predict_batch([substance], np.array(state[:1]), np.array(state[1:]), how)
    prediction = prediction_of(results, wording)
    (record,) = records_with(shown, [asdict(prediction)])
    if as_json:
        click.echo(json.dumps(record, indent=2))
    elif columns:
        for name, value in record.items():
            click.echo(f"{name:<{max(map(len, record)) + 2}}{cell_text(value)}".rstrip())
        if prediction.message and "message" not in record:  # fewer columns must not hide it
            click.echo(prediction.message, err=True)
    else:
        for label, text in _lines(prediction, asked, units, typed):
            click.echo(f"{label:<19}{text}")


def _state(answer: Prediction, *choices: OutputUnits) -> str:
    """In the first choice of units, with the next that differs in brackets."""
    parts = []
    for name, last in (("temperature_K", "C"), ("pressure_MPa", "MPa")):
        units = [*choices, OutputUnits(), OutputUnits().changed(last)]
        value, symbol = getattr(answer, name), units[0].symbol(name)
        others = [each.text(name, value) for each in units if each.symbol(name) != symbol]
        parts.append(units[0].text(name, value) + "".join(f" ({text})" for text in others[:1]))
    return ", ".join(parts)


def _lines(
    answer: Prediction, asked: Properties, units: OutputUnits, typed: OutputUnits
) -> Iterator[tuple[str, str]]:
    if answer.name:
        yield "Name", answer.name
    yield "Mixture" if answer.mole_fractions else "Compound", answer.canonical_smiles
    if answer.mole_fractions:
        yield "Mole fractions", ", ".join(f"{fraction:.4g}" for fraction in answer.mole_fractions)
    if answer.co2_loading_mol_mol is not None:
        yield "CO2 loading", f"{answer.co2_loading_mol_mol:g} mol per mol of amine"
    yield "State", _state(answer, units, typed)
    density = fixed(units, "density_kg_m3", answer.density_kg_m3, 1)
    width = fixed(units, "uncertainty_kg_m3", answer.uncertainty_kg_m3, 1)
    yield "Density", f"{density} ± {width} {density_unit(units)} (95 %)"
    yield from property_lines(vars(answer), asked, units)
    yield "Status", answer.status + (f" ({', '.join(answer.flags)})" if answer.flags else "")
    if answer.message:
        yield "", answer.message
    meaning = (_MIXTURE_BASIS if answer.mole_fractions else _BASIS).get(answer.basis)
    yield "Basis", f"{answer.basis}: {meaning or 'a reference model for liquid metals'}"
    for label, name, style, unit in _NUMBERS:
        if (value := getattr(answer, name)) is not None:
            yield label, f"{value:{style}} {unit}" if unit else units.text(name, value, style)
    if (value := answer.internal_pressure_MPa) is not None and not answer.mole_fractions:
        name = "internal_pressure_MPa"
        yield "Internal pressure", f"{fixed(units, name, value, 0)} {units.symbol(name)}"
    for label, name in _LIMITS:
        if (value := getattr(answer, name)) is not None:
            origin = "measured" if name in answer.measured_limits else "estimated"
            yield label, f"{units.text(name, value, 'z.0f')} ({origin})"
    if answer.groups and not answer.mole_fractions:
        yield "Groups", cell_text(answer.groups)
    if answer.Am is not None:
        yield "MLIR", f"Am {answer.Am:.5g} L²/mol², Bm {answer.Bm:.5g} L⁴/mol⁴, n {answer.n:.4g}"
    if meaning:
        yield "Parameter set", answer.parameter_set
