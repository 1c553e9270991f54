"""`gcpredict table`"""

import json
from pathlib import Path

import click
import numpy as np

from gcpredict.cli import options
from gcpredict.cli.display import print_table
from gcpredict.cli.sweeps import sweep_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.errors import StateError
from gcpredict.plots import plot_grid
from gcpredict.prediction.results import TABLE_FIELDS
from gcpredict.routing.batch import predict_batch
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE

MAX_STATES = 100_000
_COLUMNS = {
    "temperature_K": "g",
    "pressure_MPa": "g",
    "density_kg_m3": ".2f",
    "uncertainty_kg_m3": ".1f",
    "isothermal_compressibility_per_MPa": ".3e",
    "thermal_expansion_per_K": ".3e",
}
_HEADERS = ("T, K", "P, MPa", "ρ, kg/m³", "± 95 %", "κ, 1/MPa", "α, 1/K")


@click.command("table")
@options.sweep_arguments
@click.option("-T", "--temperature", default="298.15", help="A list or range: 290:350:10, 20,40C.")
@click.option("-P", "--pressure", default="0.101325", help="A list or range: sat,50, 1:500:50bar.")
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
    """
    temperatures, pressures = (
        TEMPERATURE.parse_series(temperature),
        LIQUID_PRESSURE.parse_series(pressure),
    )
    sweep = sweep_of(smiles, co2_loading, **scales)
    each = len(temperatures) * len(pressures)
    if (states := each * len(sweep.substances)) > MAX_STATES:
        raise StateError(f"A table has at most {MAX_STATES:,} states, not {states:,}.", "too_large")
    asked_MPa, swept = np.resize(pressures, states), sweep.swept(each)
    results = predict_batch(
        [substance for substance in sweep.substances for _ in range(each)],
        np.resize(np.repeat(temperatures, len(pressures)), states),
        asked_MPa,
        parameter_set=load_parameter_set(parameter_set),
        structure_only=structure_only,
        model=model,
    )
    if len(results.errors) == states:
        raise results.errors[0]
    rows = results.records(TABLE_FIELDS)
    answered = next(row for row in rows if row["status"] != "error")
    bases = list(dict.fromkeys(row["basis"] for row in rows if row["basis"]))
    sources = [*bases, answered["parameter_set"]] if answered["groups"] else bases
    title = f"{answered['canonical_smiles']} ({', '.join(sources)})"
    if plot:
        plot_grid(results, asked_MPa, title, plot, swept)
    if as_json:
        sweep.label(rows)
        click.echo(json.dumps(rows, indent=2))
        return

    click.echo(title + "\n")
    shows_basis = len(bases) > 1  # a metal's model may change with the state
    print_table(
        (
            [column.texts[place] for column in swept]
            + [
                None if row[name] is None else f"{row[name]:{style}}"
                for name, style in _COLUMNS.items()
            ]
            + [row["basis"]] * shows_basis
            + [row["status"], ", ".join(row["flags"])]
            for place, row in enumerate(rows)
        ),
        [
            *(column.heading for column in swept),
            *_HEADERS,
            *["Basis"] * shows_basis,
            "Status",
            "Flags",
        ],
    )
    first_with_flags = {row["flags"]: place for place, row in reversed(list(enumerate(rows)))}
    for place in sorted(place for flags, place in first_with_flags.items() if flags):
        row = rows[place]
        state = f"{row['temperature_K']:g} K, {row['pressure_MPa']:g} MPa"
        amounts = "".join(f"; {column.heading}: {column.texts[place]}" for column in swept)
        click.echo(f"\nAt {state}{amounts}: {row['message']}")
