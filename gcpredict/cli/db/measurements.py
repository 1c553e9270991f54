"""The commands for measurements."""

import sys
from pathlib import Path
from typing import Any

import click

from gcpredict.cli import options
from gcpredict.cli.db import common
from gcpredict.cli.db.common import counted, number
from gcpredict.cli.reading_options import reading_options
from gcpredict.db import measurements
from gcpredict.db.opening import open_database
from gcpredict.measurements.options import ImportOptions, structures_from
from gcpredict.measurements.points import RefusedRowsError, RowProblem
from gcpredict.measurements.reading import read_densities
from gcpredict.upkeep import importing

_ids = click.argument("ids", nargs=-1, required=True, type=int)


@click.command("import")
@click.argument("file", type=common.FILE)
@click.option("--source", metavar="TEXT", help="For rows that name none: a DOI, a notebook.")
@click.option("--smiles", help="The compound of rows that name none; or its name or CAS number.")
@click.option("--dry-run", is_flag=True, help="Check the file and store nothing.")
@click.option("--skip-bad-rows", is_flag=True, help="Store the good rows of a file with bad ones.")
@click.option("--compound", metavar="NAME=SMILES", multiple=True, help="The structure of a name.")
@click.option("--density-column", metavar="NAME", help="Holds the densities.")
@click.option("--density-unit", metavar="UNIT", help="Of that column: kg/m3, g/cm3, mol/L, …")
@reading_options
@options.json_option
def import_(
    file: Path,
    dry_run: bool,
    skip_bad_rows: bool,
    compound: tuple[str, ...],
    as_json: bool,
    **choices: Any,
) -> None:
    """Store the densities in a table or ThermoML file.

    Either every row is stored or none is. Points that are already stored are not added again.
    """
    source = sys.stdin.buffer if str(file) == "-" else file
    read = read_densities(source, ImportOptions(structures=structures_from(compound), **choices))
    name = common.printable(file.name)
    try:
        report = importing.store(
            open_database(), common.actor(), read, name, dry_run, skip_bad_rows
        )
    except RefusedRowsError as error:
        _explain(read.notes, error.rows)
        raise
    if as_json:
        return common.print_json(report)
    _explain(report.notes, report.problems)
    return click.echo(
        f"{'Would add' if dry_run else 'Added'} {counted(report.added, 'measurement')} "
        f"({counted(report.compounds, 'compound')} in the file, "
        f"{counted(report.duplicates, 'duplicate')}, {report.skipped:,} skipped)."
    )


@click.command("measurements")
@click.option("--smiles", help="This compound, however it is spelled.")
@click.option("--source", help="This source.")
@click.option("--search", "text", metavar="TEXT", help="In the name, source, formula or SMILES.")
@click.option("--excluded/--included", "is_excluded", default=None, help="[default: both]")
@common.limit_option
@options.json_option
def list_(limit: int, as_json: bool, **wanted: Any) -> None:
    """List or search the stored measurements."""
    selection = measurements.Selection(**wanted)
    with common.reading() as connection:
        total = measurements.count(connection, selection)
        found = measurements.search(connection, selection, limit)
    if as_json:
        return common.print_json({"total": total, "rows": found})
    rows = (
        (
            each.id,
            each.smiles,
            number(each.temperature_K),
            number(each.pressure_MPa),
            number(each.density_kg_m3, ".7g"),
            number(each.uncertainty_kg_m3, ".2g"),
            each.source,
            each.excluded_because,
        )
        for each in found
    )
    headers = ("Id", "Compound", "T, K", "P, MPa", "ρ, kg/m³", "± 95 %", "Source", "Excluded")
    return common.print_rows(rows, headers, total)


@click.command("exclude")
@_ids
@click.option("--reason", required=True, help="Kept with the points, and in the audit log.")
def exclude(ids: tuple[int, ...], reason: str) -> None:
    """Keep measurements out of fits."""
    with common.changing() as change:
        changed = measurements.set_excluded(change, ids, reason)
    click.echo(f"Excluded {counted(changed, 'measurement')}.")


@click.command("include")
@_ids
def include(ids: tuple[int, ...]) -> None:
    """Restore excluded measurements."""
    with common.changing() as change:
        changed = measurements.set_excluded(change, ids, None)
    click.echo(f"Restored {counted(changed, 'measurement')}.")


def _explain(notes: list[str], problems: list[RowProblem]) -> None:
    for line in [*notes, *(f"Row {problem.row}: {problem.message}" for problem in problems)]:
        click.echo(line, err=True)


COMMANDS = (import_, list_, exclude, include)
