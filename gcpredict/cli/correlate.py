"""`gcpredict correlate`"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import click

from gcpredict.cli import options
from gcpredict.cli.wording import wording_for
from gcpredict.composition import substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engineering.arguments import predicting_with
from gcpredict.engineering.correlation import FORMS, MAX_DEGREE, Correlation, correlation_of
from gcpredict.sentences import Wording
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE


@click.command("correlate")
@options.composition_arguments
@click.option("-T", "--temperature", required=True, help="A range: 280:380, or 10:90C.")
@click.option(
    "-P",
    "--pressure",
    default="0.101325",
    show_default=True,
    help="MPa absolute, or 5bar, sat. For tait, a range: 0.1:100.",
)
@click.option("--form", type=click.Choice(FORMS, False), default=FORMS[0], show_default=True)
@click.option(
    "--degree", type=click.IntRange(1, MAX_DEGREE), help="Of the polynomial in T. [default: 3]"
)
@options.parameter_set_option
@options.structure_only_option
@options.model_option
@options.json_option
def command(
    smiles: tuple[str, ...],
    temperature: str,
    pressure: str,
    form: str,
    degree: int | None,
    parameter_set: str | None,
    structure_only: bool,
    model: str | None,
    as_json: bool,
    **composition: Any,
) -> None:
    """Fit the coefficients of a density equation, for a simulator.

    \b
    gcpredict correlate CCCCO -T 280:380 --form dippr105 -P sat
    gcpredict correlate NCCO O --mass-fractions 0.3 -T 20:90C --form polynomial
    gcpredict correlate CCCCCC -T 280:330 -P 0.1:100 --form tait
    """
    ranges = TEMPERATURE.parse_ends(temperature), LIQUID_PRESSURE.parse_ends(pressure)
    wording, substance = wording_for(temperature, pressure), substance_of(smiles, **composition)
    predict = predicting_with(load_parameter_set(parameter_set), structure_only, model)
    fit = correlation_of(substance, *ranges, form, degree, predict, wording)
    if as_json:
        click.echo(json.dumps(asdict(fit), indent=2))
    else:
        for label, text in _lines(fit, wording):
            click.echo(f"{label:<19}{text}")


def _lines(fit: Correlation, wording: Wording) -> Iterator[tuple[str, str]]:
    if fit.name:
        yield "Name", fit.name
    yield "Mixture" if fit.mole_fractions else "Compound", fit.canonical_smiles
    if fit.mole_fractions:
        yield "Mole fractions", ", ".join(f"{fraction:.4g}" for fraction in fit.mole_fractions)
    if fit.co2_loading_mol_mol is not None:
        yield "CO2 loading", f"{fit.co2_loading_mol_mol:g} mol per mol of amine"
    yield "Molar mass", f"{fit.molar_mass_g_mol:.6g} g/mol"
    for place, line in enumerate(fit.equation.split("; ")):
        yield "" if place else "Equation", line
    yield "Units", ", ".join(f"{name} in {unit}" for name, unit in fit.units.items())
    for name, value in fit.coefficients.items():
        yield f"  {name}", repr(value)
    low, high = fit.pressure_range_MPa
    pressures = wording.pressure(low) if low == high else wording.span((low, high), "pressure")
    along = ", saturated" if fit.is_saturated else ""
    yield "Range", f"{wording.span(fit.temperature_range_K, 'temperature')}, {pressures}{along}"
    deviation = f"{fit.max_deviation_kg_m3:.2g} kg/m³ ({fit.max_deviation_percent:.2g} %)"
    yield "Largest deviation", f"{deviation} from the model"
    interval = f"{fit.uncertainty_kg_m3:.1f} kg/m³ ({fit.uncertainty_percent:.2g} %)"
    yield "Model's interval", f"up to ± {interval}, at 95 %"
    yield "Status", fit.status + (f" ({', '.join(fit.flags)})" if fit.flags else "")
    if fit.message:
        yield "", fit.message
    yield "Basis", f"{fit.basis}, {fit.parameter_set}"
