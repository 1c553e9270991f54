"""`gcpredict table`"""

import json
import sys
from pathlib import Path

import click
import numpy as np

from gcpredict.cli import options
from gcpredict.cli.display import titled
from gcpredict.cli.sweeps import missed_ends, sweep_of
from gcpredict.cli.table_output import file_content, print_rows
from gcpredict.cli.wording import wording_for
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.engine.properties.fields import fields_of
from gcpredict.engine.results import TABLE_FIELDS
from gcpredict.errors import StateError
from gcpredict.presentation.asked_properties import properties_for
from gcpredict.presentation.plots import plot_grid
from gcpredict.presentation.selection import records_with, select
from gcpredict.screening.workbook_columns import key_columns_first
from gcpredict.tables.writing import OUTPUT_FORMATS, OutputFormat
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE

MAX_STATES = 100_000


@click.command("table")
@options.sweep_arguments
@click.option("-T", "--temperature", default="298.15", help="A list or range: 290:350:10, 20,40C.")
@click.option("-P", "--pressure", default="0.101325", help="A list or range: sat,50, 1:500:50bar.")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    help="Write a file, such as table.csv or table.xlsx.",
)
@click.option(
    "--format", type=click.Choice(OUTPUT_FORMATS), help="[default: by extension, or text]"
)
@options.properties_option
@options.columns_option
@options.output_units_option
@click.option("--plot", type=click.Path(dir_okay=False, path_type=Path), help="A PNG, SVG or PDF.")
@options.parameter_set_option
@options.structure_only_option
@options.model_option
@options.json_option
def command(
    smiles: tuple[str, ...],
    co2_loading: str | None,
    temperature: str,
    pressure: str,
    output: Path | None,
    format: str | None,
    properties: str | None,
    columns: str | None,
    output_units: str | None,
    plot: Path | None,
    parameter_set: str | None,
    structure_only: bool,
    model: str | None,
    as_json: bool,
    **scales: tuple[str, ...],
) -> None:
    """Tabulate the density over temperatures, pressures, compositions and loadings.

    Any amount of a composition may be a range, and its option may be repeated.

    \b
    gcpredict table CCCCCCN -T 290:350:10 -P 0.1,50,100 --plot hexylamine.png
    gcpredict table NCCO O --mass-fractions 20:40:10% --co2-loading 0:0.5:0.1 -T 40C
    gcpredict table CCO -T 0:70:10C --output-units g/mL,C -o ethanol.xlsx
    """
    path = None if output == Path("-") else output
    if as_json and (output or format):
        raise click.UsageError("Give --json, or -o and --format, but not both.")
    if path is None and format in ("xlsx", "parquet") and sys.stdout.isatty():
        raise click.UsageError(f"A terminal cannot show {format}: name a file with -o.")
    with options.as_usage():
        wording = wording_for(temperature, pressure, output_units)
    temperatures, pressures = (
        TEMPERATURE.parse_series(temperature),
        LIQUID_PRESSURE.parse_series(pressure),
    )
    sweep = sweep_of(smiles, co2_loading, **scales)
    each = len(temperatures) * len(pressures)
    if (states := each * len(sweep.substances)) > MAX_STATES:
        raise StateError(f"A table has at most {MAX_STATES:,} states, not {states:,}.", "too_large")
    asked = sweep.asked(states)
    with options.as_usage():
        units = wording.units
        further = properties_for(properties, columns)
        fields = TABLE_FIELDS + fields_of(further)
        shown = select(fields, columns, output_units, list(asked))
        file_format = OutputFormat.of(path, format) if output or format else None
    options.warn_of_missed_ends(temperature, pressure)
    for sentence in missed_ends(co2_loading, **scales):
        click.echo(sentence, err=True)
    asked_MPa, swept = np.resize(pressures, states), sweep.swept(each)
    results = predict_batch(
        [substance for substance in sweep.substances for _ in range(each)],
        np.resize(np.repeat(temperatures, len(pressures)), states),
        asked_MPa,
        Options(
            load_parameter_set(parameter_set),
            structure_only=structure_only,
            model=model,
            properties=further,
        ),
    )
    if len(results.errors) == states:
        raise results.errors[0]
    rows = results.records(fields, wording)
    answered = next(row for row in rows if row["status"] != "error")
    bases = list(dict.fromkeys(row["basis"] for row in rows if row["basis"]))
    sources = [*bases, answered["parameter_set"]] if answered["groups"] else bases
    title = f"{titled(answered['name'], answered['canonical_smiles'])} ({', '.join(sources)})"
    if plot:
        plot_grid(results, asked_MPa, title, plot, swept, units)
    own = [column for column in shown if column.place is None]
    if file_format:
        is_reordered = file_format.name == "xlsx" and not columns
        order = key_columns_first(shown) if is_reordered else shown
        content = file_content(results, asked, order, file_format, wording)
        (path.write_bytes if path else sys.stdout.buffer.write)(content)
    elif as_json:
        sweep.label(records := records_with(own, rows))
        click.echo(json.dumps(records, indent=2))
    else:
        click.echo(title + "\n")
        print_rows(rows, swept, units, own if columns else (), further)
