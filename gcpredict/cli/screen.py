"""`gcpredict screen`"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from gcpredict.cli import options
from gcpredict.cli.reading_options import reading_options
from gcpredict.cli.wording import wording_for
from gcpredict.errors import TableError
from gcpredict.presentation.output_units import OutputUnits, density_kg_m3, listed, typed_units
from gcpredict.screening.files import screen_file
from gcpredict.screening.journal import can_resume
from gcpredict.screening.options import ScreenOptions
from gcpredict.screening.run import Progress, Summary
from gcpredict.tables.writing import OUTPUT_FORMATS, OutputFormat
from gcpredict.units import LIQUID_PRESSURE, TEMPERATURE

_FILE = click.Path(allow_dash=True, readable=False, path_type=Path)
_STANDARD_STREAM = Path("-")
_MAX_DEFAULT_JOBS = 8  # each holds its own copy of the parameter set


@click.command("screen")
@click.argument("source", metavar="FILE", type=_FILE)
@click.option("-o", "--output", type=_FILE, default="-", help="[default: standard output]")
@click.option("--format", type=click.Choice(OUTPUT_FORMATS), help="[default: by extension, or csv]")
@click.option(
    "-T",
    "--temperature",
    default="298.15",
    show_default=True,
    help="For rows without their own: K, or 25C; 290:350:10 or 20,40C make a grid.",
)
@click.option(
    "-P",
    "--pressure",
    default="0.101325",
    show_default=True,
    help="Likewise: MPa absolute, 5bar or sat; 0.1,50,100 makes a grid.",
)
@click.option(
    "--co2-loading",
    "co2_loading_mol_mol",
    type=float,
    metavar="MOL/MOL",
    help="Likewise: mol of CO2 per mol of amine.",
)
@options.parameter_set_option
@options.structure_only_option
@options.model_option
@click.option(
    "--liquid-only", is_flag=True, help="Leave out errors, and what may boil or be solid."
)
@click.option("--min-density", metavar="DENSITY", help="Keep rows from here: kg/m³, or 0.8g/mL.")
@click.option("--max-density", metavar="DENSITY", help="Keep rows up to here, likewise.")
@click.option(
    "--where",
    metavar="CONDITIONS",
    multiple=True,
    help="Keep rows by any numeric result: 'viscosity < 10 cP, vapour_pressure < 100 Pa'.",
)
@click.option(
    "--sort-by", metavar="COLUMN", help="Rank by a result, such as density_kg_m3, lowest first."
)
@click.option("--descending", is_flag=True, help="Rank the highest first.")
@click.option("--top", type=click.IntRange(1), metavar="N", help="Keep the first N of the ranking.")
@options.properties_option
@options.columns_option
@options.output_units_option
@reading_options
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1, 256),
    metavar="N",
    help=f"Worker processes. [default: one for each core, up to {_MAX_DEFAULT_JOBS}]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--resume", is_flag=True, help="Go on from where this command was interrupted.")
@click.option("-q", "--quiet", is_flag=True, help="No progress bar and no summary.")
def command(
    source: Path,
    output: Path,
    format: str | None,
    temperature: str,
    pressure: str,
    min_density: str | None,
    max_density: str | None,
    properties: str | None,
    columns: str | None,
    output_units: str | None,
    jobs: int | None,
    scheduler: str | None,
    resume: bool,
    quiet: bool,
    **choices: Any,
) -> None:
    """Predict every compound or mixture in a file.

    FILE is CSV, TSV, .smi or plain text, xlsx, xls, ods, SDF, CDXML, Parquet or JSON Lines,
    gzipped or not; - is standard input. Each record gives one row, with a value or a reason.

    \b
    gcpredict screen compounds.csv -o results.csv -T 40C
    gcpredict screen library.sdf -o light.xlsx --liquid-only --max-density 900
    gcpredict screen amines.csv --where "viscosity < 10" --sort-by density --descending
    """
    path = None if output == _STANDARD_STREAM else output
    if resume and path is None:
        raise click.UsageError("--resume needs the interrupted run's output file, with -o.")
    if jobs and scheduler:
        raise click.UsageError("Give --jobs or --scheduler, not both.")
    if path is None and format in ("xlsx", "parquet") and sys.stdout.isatty():
        raise click.UsageError(f"A terminal cannot show {format}: name a file with -o.")
    with options.as_usage():
        wording = wording_for(temperature, pressure, output_units)
        units = OutputUnits().changed(output_units)
        screen_options = ScreenOptions(
            temperature_K=tuple(TEMPERATURE.parse_series(temperature)),
            pressure_MPa=tuple(LIQUID_PRESSURE.parse_series(pressure)),
            min_density_kg_m3=None if min_density is None else density_kg_m3(min_density, units),
            max_density_kg_m3=None if max_density is None else density_kg_m3(max_density, units),
            properties=listed(properties, "--properties"),
            columns=listed(columns, "--columns"),
            output_units=listed(output_units, "--output-units"),
            typed_units=typed_units(temperature, pressure),
            wording=replace(wording, units=units),  # a row's message goes with its columns
            **choices,
        )
        OutputFormat.of(path, format)

    options.warn_of_missed_ends(temperature, pressure)
    is_shown = sys.stderr.isatty() and not quiet and not (path is None and sys.stdout.isatty())
    with _offering_resume(path), _progress_bar(is_shown) as progress:
        summary = screen_file(
            sys.stdin.buffer if source == _STANDARD_STREAM else source,
            path or sys.stdout.buffer,
            screen_options,
            output_format=format,
            progress=progress,
            jobs=jobs or min(_cores(), _MAX_DEFAULT_JOBS),
            scheduler=scheduler,
            resume=resume,
        )
    if not quiet:
        click.echo("\n".join(_summary_lines(summary, path)), err=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _offering_resume(output: Path | None) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        is_hopeless = isinstance(error, TableError) and error.code != "cannot_write"
        if output is not None and not is_hopeless and can_resume(output):
            click.echo("The rows so far are kept: add --resume to go on from them.", err=True)
        raise


@contextmanager
def _progress_bar(is_shown: bool) -> Iterator[Callable[[Progress], None] | None]:
    if not is_shown:
        yield None
        return
    from rich import console, progress

    with progress.Progress(
        *progress.Progress.get_default_columns(),
        console=console.Console(stderr=True),
        auto_refresh=False,  # its thread would keep the workers from being forked
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("Reading", total=1.0)
        yield lambda now: bar.update(
            task, completed=now.fraction, description=f"{now.records:,} records", refresh=True
        )


def _summary_lines(summary: Summary, output: Path | None) -> Iterator[str]:
    yield from summary.notes
    if summary.resumed_records:
        yield f"Resumed after {summary.resumed_records:,} records."
    states = f" in {_counted(summary.rows, 'row')}" if summary.rows != summary.records else ""
    yield f"Screened {_counted(summary.records, 'record')}{states} with {summary.parameter_set}:"
    width = len(f"{summary.rows:,}") + 2
    causes = {"warning": summary.warnings, "error": summary.errors}
    for status, count in summary.statuses.items():
        yield f"{count:>{width},} {status}"
        for cause, rows in causes.get(status, {}).items():
            yield f"{rows:>{width + 4},} {cause}"
    left_out = summary.rows - summary.rows_written
    filtered = f"; the filters left out {left_out:,}" if left_out else ""
    written = _counted(summary.rows_written, "row")
    yield f"Wrote {written} to {output or 'standard output'}{filtered}."
    if summary.unknown_melting_rows:
        salts = _counted(summary.unknown_melting_rows, "row")
        yield f"--liquid-only left out {salts} because a salt's melting point is unknown."


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
