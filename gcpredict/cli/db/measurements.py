"""The commands for measurements."""

import sys
from pathlib import Path
from typing import Any

import click

from gcpredict.cli import options
from gcpredict.cli.db import common
from gcpredict.cli.db.common import counted, number
from gcpredict.cli.reading_options import reading_options
from gcpredict.cli.wording import say, wording_for
from gcpredict.db import imports, measurements
from gcpredict.db.loading import load_lab_names, load_parameter_set
from gcpredict.db.opening import open_database
from gcpredict.engine.options import Properties
from gcpredict.errors import GCPredictError
from gcpredict.measurements.options import ImportOptions, structures_from
from gcpredict.measurements.points import RefusedRowsError, RowProblem
from gcpredict.measurements.reading import read_densities
from gcpredict.model.properties import LAWS
from gcpredict.presentation.asked_properties import properties_named
from gcpredict.upkeep import importing

_ids = click.argument("ids", nargs=-1)
_import_option = click.option(
    "--import", "import_id", type=int, metavar="N", help="All of this import; see db imports."
)


def _properties(_: click.Context, __: click.Parameter, names: str | None) -> Properties:
    with options.as_usage():
        return properties_named(names)


@click.command("import")
@click.argument("file", type=common.FILE)
@click.option("--source", metavar="TEXT", help="For rows that name none: a DOI, a notebook.")
@click.option("--smiles", help="The compound of rows that name none; or its name or CAS number.")
@click.option("--dry-run", is_flag=True, help="Check the file and store nothing.")
@click.option("--skip-bad-rows", is_flag=True, help="Store the good rows of a file with bad ones.")
@click.option("--compound", metavar="NAME=SMILES", multiple=True, help="The structure of a name.")
@click.option("--density-column", metavar="NAME", help="Holds the densities.")
@click.option("--density-unit", metavar="UNIT", help="Of that column: kg/m3, g/cm3, mol/L, …")
@click.option(
    "--properties", metavar="NAMES", callback=_properties, help="Also these: all, or viscosity, …"
)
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
    """Store the densities of liquids and mixtures in a table or ThermoML file.

    Either every row is stored or none is. Points that are already stored are not added again.
    A table of vapour pressures, viscosities or surface tensions is read too.
    """
    source = sys.stdin.buffer if str(file) == "-" else file
    load_lab_names()
    chosen = ImportOptions(structures=structures_from(compound), wording=wording_for(), **choices)
    read = read_densities(
        source, chosen, mixtures=True, properties=True, load_set=load_parameter_set
    )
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
    contents = [counted(report.compounds, "compound")] * bool(report.compounds)
    contents += [counted(report.mixtures, "mixture")] * bool(report.mixtures)
    return click.echo(
        f"{'Would add' if dry_run else 'Added'} {counted(report.added, 'measurement')} "
        f"({' and '.join(contents)} in the file, "
        f"{counted(report.duplicates, 'duplicate')}, {report.skipped:,} skipped)."
    )


@click.command("measurements")
@click.option("--smiles", help="This compound, however spelled; or a mixture, as 'NCCO + O'.")
@click.option("--source", help="This source.")
@click.option("--search", "text", metavar="TEXT", help="In the name, source, formula or SMILES.")
@click.option("--excluded/--included", "is_excluded", default=None, help="[default: both]")
@click.option("--mixtures/--pure", "is_mixture", default=None, help="[default: both]")
@click.option(
    "--properties", metavar="NAMES", callback=_properties, help="Not densities, but these, or all."
)
@_import_option
@common.limit_option
@options.json_option
def list_(limit: int, as_json: bool, import_id: int | None, **wanted: Any) -> None:
    """List or search the stored measurements."""
    with common.reading() as connection:
        ids = None if import_id is None else imports.find(connection, import_id).ids
        selection = measurements.Selection(**wanted, ids=ids)
        total = measurements.count(connection, selection)
        found = measurements.search(connection, selection, limit)
    if as_json:
        return common.print_json({"total": total, "rows": found})
    has_mixtures = any(each.mole_fractions for each in found)
    has_others = any(each.property for each in found)
    rows = (
        (
            each.id,
            each.smiles,
            *(_composition(each) if has_mixtures else ()),
            number(each.temperature_K),
            number(each.pressure_MPa),
            number(each.density_kg_m3, ".7g"),
            number(each.uncertainty_kg_m3, ".2g"),
            *[_other_value(each)] * has_others,
            each.source,
            each.excluded_because,
        )
        for each in found
    )
    substance = ["Compound", *["Mass fractions", "CO2, mol/mol"] * has_mixtures]
    headers = (
        "Id",
        *substance,
        "T, K",
        "P, MPa",
        "ρ, kg/m³",
        "± 95 %",
        *["Other value"] * has_others,
        "Source",
        "Excluded",
    )
    return common.print_rows(rows, headers, total)


@click.command("imports")
@common.limit_option
@options.json_option
def list_imports(limit: int, as_json: bool) -> None:
    """List the imports of measurements, newest first."""
    with common.reading() as connection:
        total, found = imports.page(connection, limit)
    if as_json:
        return common.print_json({"total": total, "rows": found})
    rows = (
        (
            i.id,
            i.file,
            i.imported_at,
            i.imported_by,
            f"{i.first_id}-{i.last_id}",
            i.points,
            i.excluded,
        )
        for i in found
    )
    headers = ("Import", "File", "When", "Who", "Ids", "Points", "Excluded")
    return common.print_rows(rows, headers, total)


@click.command("exclude")
@_ids
@_import_option
@click.option("--reason", required=True, help="Kept with the points, and in the audit log.")
def exclude(ids: tuple[str, ...], import_id: int | None, reason: str) -> None:
    """Keep measurements out of fits: 3 5 21-35, or a whole import."""
    click.echo(f"Excluded {counted(_set_excluded(ids, import_id, reason), 'measurement')}.")


@click.command("include")
@_ids
@_import_option
def include(ids: tuple[str, ...], import_id: int | None) -> None:
    """Restore excluded measurements: 3 5 21-35, or a whole import."""
    click.echo(f"Restored {counted(_set_excluded(ids, import_id, None), 'measurement')}.")


def _set_excluded(texts: tuple[str, ...], import_id: int | None, reason: str | None) -> int:
    if bool(texts) == (import_id is not None):
        raise click.UsageError("Give either ids, such as 3 5 21-35, or --import.")
    try:
        ids = measurements.ids_in(texts) if texts else []
    except GCPredictError as error:
        raise click.UsageError(say(error.sentence)) from None
    with common.changing() as change:
        if import_id is not None:
            return imports.set_excluded(change, import_id, reason)
        return measurements.set_excluded(change, ids, reason)


def _composition(point: measurements.Measurement) -> tuple[str | None, str | None]:
    fractions = ", ".join(f"{fraction:.4g}" for fraction in point.mass_fractions)
    return fractions or None, number(point.co2_loading_mol_mol or None, ".4g")


def _other_value(point: measurements.Measurement) -> str | None:
    law = LAWS.get(point.property)
    return None if law is None else f"{law.label} {point.value:.7g} {law.unit}"


def _explain(notes: list[str], problems: list[RowProblem]) -> None:
    for line in [*notes, *(f"Row {problem.row}: {problem.message}" for problem in problems)]:
        click.echo(line, err=True)


COMMANDS = (import_, list_, list_imports, exclude, include)
