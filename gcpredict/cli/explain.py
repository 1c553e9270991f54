"""`gcpredict explain`"""

import json
from typing import Any

import click

from gcpredict.cli import options
from gcpredict.cli.wording import wording_for
from gcpredict.composition import substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.options import Options
from gcpredict.presentation.explanation import PUBLISHED, explanation_of
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE


@click.command("explain")
@options.composition_arguments
@options.state_options
@options.parameter_set_option
@options.structure_only_option
@options.json_option
def command(
    smiles: tuple[str, ...],
    temperature: str,
    pressure: str,
    parameter_set: str | None,
    structure_only: bool,
    as_json: bool,
    **composition: Any,
) -> None:
    """Show the calculation of a density, step by step.

    \b
    gcpredict explain CCCCCCN -T 50C -P 500bar
    gcpredict explain CCCCCCN --set published
    gcpredict explain NCCO O --mass-fractions 30% --co2-loading 0.4 -T 40C
    """
    wording = wording_for(temperature, pressure)
    state = TEMPERATURE.parse(temperature), LIQUID_PRESSURE.parse(pressure)
    substance = substance_of(smiles, **composition)
    how = Options(load_parameter_set(parameter_set), structure_only)
    explanation = explanation_of(substance, *state, how, load_parameter_set(PUBLISHED), wording)
    click.echo(json.dumps(explanation.as_dict(), indent=2) if as_json else str(explanation))
