"""`gcpredict predict`"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import click

from gcpredict.cli import options
from gcpredict.library import predict
from gcpredict.prediction.results import Prediction
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE

_BASIS = {
    "groups": "predicted from its groups",
    "anchored": "refined by measurements of this compound",
}
_MIXTURE_BASIS = {
    "groups": "a component is predicted from its groups",
    "anchored": "each component is refined by its own measurements",
}
_NUMBERS = (
    ("Molar density", "molar_density_mol_L", ".4f", "mol/L"),
    ("Excess volume", "excess_volume_cm3_mol", ".3f", "cm³/mol"),
    ("Compressibility", "isothermal_compressibility_per_MPa", ".3g", "1/MPa"),
    ("Expansivity", "thermal_expansion_per_K", ".3g", "1/K"),
    ("Thermal pressure", "thermal_pressure_MPa_K", ".3g", "MPa/K"),
    ("Internal pressure", "internal_pressure_MPa", ".0f", "MPa"),
)
_LIMITS = (
    ("Melting point", "melting_point_K"),
    ("Boiling point", "boiling_point_K"),
    ("Critical point", "critical_temperature_K"),
)


@click.command("predict")
@options.composition_arguments
@click.option("-T", "--temperature", default="298.15", help="K, or 25C, 77F.", show_default=True)
@click.option(
    "-P",
    "--pressure",
    default="0.101325",
    help="MPa absolute, or 5bar, 1atm, sat.",
    show_default=True,
)
@options.parameter_set_option
@options.structure_only_option
@options.model_option
@options.json_option
def command(
    smiles: tuple[str, ...],
    temperature: str,
    pressure: str,
    parameter_set: str | None,
    structure_only: bool,
    model: str | None,
    as_json: bool,
    **composition: Any,
) -> None:
    """Predict the density of a compound, a mixture or a liquid metal.

    \b
    gcpredict predict CCCCCCN -T 50C -P 500bar
    gcpredict predict NCCO O --mass-fractions 30% --co2-loading 0.4 -T 40C
    gcpredict predict "[Cs]" -T 800 -P 50 --model mgma
    """
    prediction = predict(
        smiles,
        TEMPERATURE.parse(temperature),
        LIQUID_PRESSURE.parse(pressure),
        **composition,
        parameter_set=parameter_set,
        structure_only=structure_only,
        model=model,
    )
    if as_json:
        click.echo(json.dumps(asdict(prediction), indent=2))
    else:
        for label, text in _lines(prediction):
            click.echo(f"{label:<19}{text}")


def _lines(answer: Prediction) -> Iterator[tuple[str, str]]:
    yield "Mixture" if answer.mole_fractions else "Compound", answer.canonical_smiles
    if answer.mole_fractions:
        yield "Mole fractions", ", ".join(f"{fraction:.4g}" for fraction in answer.mole_fractions)
    if answer.co2_loading_mol_mol is not None:
        yield "CO2 loading", f"{answer.co2_loading_mol_mol:g} mol per mol of amine"
    celsius = answer.temperature_K - 273.15
    yield "State", f"{answer.temperature_K:g} K ({celsius:.4g} °C), {answer.pressure_MPa:g} MPa"
    yield "Density", f"{answer.density_kg_m3:.1f} ± {answer.uncertainty_kg_m3:.1f} kg/m³ (95 %)"
    yield "Status", answer.status + (f" ({', '.join(answer.flags)})" if answer.flags else "")
    if answer.message:
        yield "", answer.message
    meaning = (_MIXTURE_BASIS if answer.mole_fractions else _BASIS).get(answer.basis)
    yield "Basis", f"{answer.basis}: {meaning or 'a reference model for liquid metals'}"
    for label, name, style, unit in _NUMBERS:
        if (value := getattr(answer, name)) is not None:
            yield label, f"{value:{style}} {unit}"
    for label, name in _LIMITS:
        if (value := getattr(answer, name)) is not None:
            origin = "measured" if name in answer.measured_limits else "estimated"
            yield label, f"{value:.0f} K ({origin})"
    if answer.groups:
        yield "Groups", ", ".join(f"{count:.3g} × {name}" for name, count in answer.groups.items())
    if answer.Am is not None:
        yield "MLIR", f"Am {answer.Am:.5g} L²/mol², Bm {answer.Bm:.5g} L⁴/mol⁴, n {answer.n:.4g}"
    if meaning:
        yield "Parameter set", answer.parameter_set
