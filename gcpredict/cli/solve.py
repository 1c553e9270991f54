"""`gcpredict solve`"""

import json
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict, fields
from io import BytesIO
from pathlib import Path
from typing import Any

import click

from gcpredict.amounts import numbers_of
from gcpredict.cli import options
from gcpredict.cli.reading_options import table_options
from gcpredict.cli.wording import wording_for
from gcpredict.db.loading import load_parameter_set
from gcpredict.engineering.arguments import ArgumentError, Predict, predicting_with
from gcpredict.engineering.reading_files import NUMBER_COLUMNS, ReadingOptions, ReadingTable
from gcpredict.engineering.solution import OtherSolution, SolveResult
from gcpredict.engineering.solver import solve_batch
from gcpredict.engineering.solving import Given
from gcpredict.engineering.unknowns import UNKNOWNS, Unknown, known_part, unknown_named
from gcpredict.errors import TableError, quoted
from gcpredict.presentation.output_units import CHOICES, OutputUnits, unit_named
from gcpredict.presentation.wording import UserWording
from gcpredict.tables.reading import open_table
from gcpredict.tables.writing import OUTPUT_FORMATS, OutputFormat, write_table
from gcpredict.units import LIQUID_PRESSURE, PRESSURE, TEMPERATURE, Unit

_FILE = click.Path(allow_dash=True, readable=False, path_type=Path)
_STANDARD_STREAM = Path("-")
_DENSITY = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)\s*([^\W\d].*)?")
_TABLE_OPTIONS = {field.name for field in fields(ReadingOptions)}


@click.command("solve")
@options.composition_arguments
@click.option(
    "--find",
    metavar="WHAT",
    help=f"{', '.join(UNKNOWNS).replace('_', '-')}. A fraction is the first component's.",
)
@click.option("--density", help="kg/m³, or 1.0034g/mL.")
@click.option("--density-uncertainty", help="The reading's own, at 95 %: kg/m³, or 0.0005g/mL.")
@click.option("-T", "--temperature", help="K, or 25C, 77F. [default: 298.15]")
@click.option("-P", "--pressure", help="MPa absolute, or 5bar, sat. [default: 0.101325]")
@click.option("--fill-temperature", help="At which a liquid was blocked in; in place of a density.")
@click.option("--fill-pressure", help="Likewise. [default: 0.101325]")
@click.option("--between", metavar="LOW:HIGH", help="Look only here: 0:0.5, 10:90C.")
@options.parameter_set_option
@options.structure_only_option
@options.model_option
@click.option(
    "--output-units", metavar="UNITS", help="For the text, such as lb/gal,F. [default: as typed]"
)
@options.json_option
@click.option("--readings", metavar="FILE", type=_FILE, help="A table of densities; - for input.")
@click.option("-o", "--output", type=_FILE, help="For its answers. [default: standard output]")
@click.option("--format", type=click.Choice(OUTPUT_FORMATS), help="[default: by extension, or csv]")
@click.option("--density-column", metavar="NAME", help="Holds the readings.")
@click.option("--density-unit", metavar="UNIT", help="Of that column: kg/m3, g/cm3, …")
@table_options
def command(
    smiles: tuple[str, ...],
    find: str | None,
    density: str | None,
    density_uncertainty: str | None,
    temperature: str | None,
    pressure: str | None,
    fill_temperature: str | None,
    fill_pressure: str | None,
    between: str | None,
    parameter_set: str | None,
    structure_only: bool,
    model: str | None,
    output_units: str | None,
    as_json: bool,
    readings: Path | None,
    output: Path | None,
    format: str | None,
    **composition: Any,
) -> None:
    """Find a pressure, a temperature or a composition from a density.

    \b
    gcpredict solve NCCO O --density 1003.4 -T 40C --find mass-fraction
    gcpredict solve CCCCCC --fill-temperature 20C --fill-pressure 5bar -T 45C
    gcpredict solve CCO O --readings meter.csv --find mass-fraction -o strengths.csv
    """
    reading = {name: composition.pop(name) for name in _TABLE_OPTIONS & {*composition}}
    # Of several units for one quantity, the last counts.
    temperatures = ",".join(filter(None, [between, fill_temperature, temperature]))
    pressures = ",".join(filter(None, [between, fill_pressure, pressure]))
    density_unit = _number_and_unit(density)[1] if density else None
    with options.as_usage():
        wording = wording_for(temperatures, pressures, output_units, density_unit)
    given = Given(
        _parsed(TEMPERATURE.parse, temperature),
        _parsed(LIQUID_PRESSURE.parse, pressure),
        _parsed(_density, density),
        _parsed(_density, density_uncertainty),
        _parsed(TEMPERATURE.parse, fill_temperature),
        _parsed(LIQUID_PRESSURE.parse, fill_pressure),
    )
    if readings is None and (output or format or any(reading.values())):
        raise click.UsageError("-o, --format and the options for a table go with --readings.")
    if readings and (density or given.is_blocked_in or as_json):
        raise click.UsageError(
            "--readings takes the place of --density or a filling state, and --format of --json."
        )
    unknown = given.unknown(find, None)
    if between is not None:
        unknown = unknown.within(_ends(unknown, between))
    predict = predicting_with(load_parameter_set(parameter_set), structure_only, model)
    if readings:
        defaults = {name: value for name, value in vars(given).items() if name in _TABLE_OPTIONS}
        how = ReadingOptions(**reading, **defaults)
        _solve_file(readings, output, format, how, unknown, smiles, composition, predict, wording)
        return

    single, _ = given.readings(known_part(unknown, smiles, composition))
    ((answer, error),) = solve_batch(unknown, single, predict, wording)
    if error:
        raise error
    if as_json:
        click.echo(json.dumps(asdict(answer), indent=2))
        return
    for label, text in _lines(answer, wording):
        click.echo(f"{label:<19}{text}")
    if given.is_blocked_in:
        click.echo(f"{'Assumes':<19}a rigid vessel, with no gas in it and no leak")


def _parsed(parse: Callable[[str], float], text: str | None) -> float | None:
    return None if text is None else parse(text)


def _density(text: str) -> float:
    number, unit = _number_and_unit(text)
    return unit.to_base(number)


def _number_and_unit(text: str) -> tuple[float, Unit]:
    if match := _DENSITY.fullmatch(text[:100]):
        try:
            quantity, unit = unit_named(match[2] or "kg/m3")
        except TableError:
            quantity = ""
        if quantity == "density":
            return float(match[1]), unit
    units = ", ".join(unit.name for unit in CHOICES["density"])
    message = f"Cannot read {quoted(text)} as a density: give a number, in one of {units}."
    raise ArgumentError(message, "invalid_density")


def _ends(unknown: Unknown, text: str) -> list[float]:
    if quantity := {"temperature": TEMPERATURE, "pressure": PRESSURE}.get(unknown.name):
        return quantity.parse_ends(text)
    ends = text.split(":")
    sign = "%" if text.rstrip().endswith("%") else ""
    return numbers_of([end.strip().removesuffix("%") + sign for end in ends], "mole_fractions")


def _solve_file(
    source: Path,
    output: Path | None,
    format: str | None,
    how: ReadingOptions,
    unknown: Unknown,
    smiles: tuple[str, ...],
    composition: dict[str, Any],
    predict: Predict,
    wording: UserWording,
) -> None:
    path = None if output == _STANDARD_STREAM else output
    chosen = OutputFormat.of(path, format)
    if path and path.exists() and source.exists() and path.samefile(source):
        raise TableError("The output would overwrite the input: give it another name.", "same_file")
    if path is None and chosen.name in ("xlsx", "parquet") and sys.stdout.isatty():
        raise click.UsageError(f"A terminal cannot show {format}: name a file with -o.")
    with open_table(sys.stdin.buffer if source == _STANDARD_STREAM else source, how) as table:
        layout = ReadingTable(table, how, unknown, smiles, composition)
        rows = list(layout.rows(predict, wording))
    header, written = layout.header, BytesIO()
    types = table.types | {header.index(name): float for name in NUMBER_COLUMNS}
    write_table(written, chosen, header, rows, types)
    (path.write_bytes if path else sys.stdout.buffer.write)(written.getvalue())
    sys.stdout.flush()
    statuses = Counter(row[header.index("status")] for row in rows)
    tally = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
    click.echo(
        "\n".join([*map(wording.say, layout.notes()), f"Readings: {tally or 'none'}."]), err=True
    )


def _lines(answer: SolveResult, wording: UserWording) -> Iterator[tuple[str, str]]:
    if answer.name:
        yield "Name", answer.name
    yield "Mixture" if answer.mole_fractions else "Compound", answer.canonical_smiles
    known = {
        "temperature": wording.temperature(answer.temperature_K),
        "pressure": wording.pressure(answer.pressure_MPa),
    }
    state = ", ".join(text for name, text in known.items() if name != answer.find)
    comma = "," * wording.units.density.name.startswith("sg")  # which ends in water's temperature
    yield "Given", f"{wording.density(answer.density_kg_m3)}{comma} at {state}"
    words, (own, *also) = unknown_named(answer.find).words, _units_of(answer, wording.units)
    yield words[0].upper() + words[1:], _interval(answer, own)
    for unit in also:
        yield "", _interval(answer, unit)
    for other in answer.other_solutions:
        yield "Or", _interval(other, own)
    yield "Status", answer.status + (f" ({', '.join(answer.flags)})" if answer.flags else "")
    if answer.message:
        yield "", answer.message
    yield "Basis", f"{answer.basis}, {answer.parameter_set}"


def _units_of(answer: SolveResult, units: OutputUnits) -> list[Unit]:
    """The user's unit; for a temperature or a pressure, with a common one beside it."""
    if answer.find not in ("temperature", "pressure"):
        return [Unit(1.0, name=answer.unit)]
    choices = units, OutputUnits(), OutputUnits().changed("C,bar")
    return [*dict.fromkeys(getattr(each, answer.find) for each in choices)][:2]


def _interval(solution: SolveResult | OtherSolution, unit: Unit) -> str:
    """With as many decimals as show two digits of the uncertainty."""
    exponent = int(f"{solution.uncertainty / unit.scale:e}".partition("e")[2])
    value, lower, upper = (
        f"{(number - unit.offset) / unit.scale:.{min(max(1 - exponent, 0), 4)}f}"
        for number in (solution.value, solution.lower_bound, solution.upper_bound)
    )
    return f"{value} {unit.symbol} (95 %: {lower} to {upper})"
