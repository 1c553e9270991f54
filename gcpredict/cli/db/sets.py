"""The commands that look at parameter sets."""

import json
from itertools import islice
from pathlib import Path
from typing import Any

import click

from gcpredict.cli import options
from gcpredict.cli.db import common
from gcpredict.cli.db.common import counted, number
from gcpredict.db import measurements, sets
from gcpredict.db.loading import load_current
from gcpredict.errors import ParameterSetError
from gcpredict.sets import file as set_file
from gcpredict.sets.parameter_set import TABLES
from gcpredict.units import TEMPERATURE
from gcpredict.upkeep import group_values
from gcpredict.upkeep.comparison import Comparison, compare
from gcpredict.upkeep.set_checks import problems_of

table_option = click.option(
    "--table", type=click.Choice(list(TABLES)), default="contributions", show_default=True
)
_optional_set = click.argument("label", metavar="[SET]", required=False)
_ACCURACY = {
    "family": "Family",
    "compounds": "Compounds",
    "answered": "Answered, %",
    "median": "Median, %",
    "mean": "Mean, %",
    "p90": "90th, %",
    "in_interval": "In interval, %",
}


@click.command("sets")
@options.json_option
def list_(as_json: bool) -> None:
    """List the parameter sets and drafts."""
    with common.reading() as connection:
        found = sets.summaries(connection)
    if as_json:
        return common.print_json(found)
    rows = ((s.label, _status(s), s.based_on, s.changed_at, s.description[:60]) for s in found)
    return common.print_rows(rows, ("Set", "Status", "Based on", "Changed", "Description"))


@click.command("show")
@_optional_set
@options.json_option
def show(label: str | None, as_json: bool) -> None:
    """Show a set's provenance and accuracy."""
    with common.reading() as connection:
        found = sets.details(connection, label)
    if as_json:
        return common.print_json(found)
    about = {
        "Set": f"{found.label} ({_status(found)})",
        "Description": found.description,
        "Based on": found.based_on,
        "Changed": f"{found.changed_at} by {found.changed_by}",
        "Rows": ", ".join(f"{count:,} {name}" for name, count in found.rows.items() if count),
    } | {key: _brief(value) for key, value in found.provenance.items()}
    common.print_rows(item for item in about.items() if item[1])
    if found.accuracy:
        click.echo(f"\nCross-validated error of {common.printable(str(found.accuracy_of))}:")
        rows = ([number(row.get(key), ".2f") for key in _ACCURACY] for row in found.accuracy)
        common.print_rows(rows, list(_ACCURACY.values()))
    return None


@click.command("groups")
@click.argument("group", required=False)
@click.option("-T", "--temperature", default="298.15", help="K, or 25C, 77F.", show_default=True)
@options.parameter_set_option
@common.limit_option
@options.json_option
def groups(
    group: str | None, temperature: str, parameter_set: str | None, limit: int, as_json: bool
) -> None:
    """Show groups' ν, A_ii and B_ii, or one with its data."""
    loaded, temperature_K = load_current(parameter_set), TEMPERATURE.parse(temperature)
    compounds = {} if group is None else group_values.compounds_with(loaded, group)
    found = [g for g in group_values.groups_of(loaded, temperature_K) if group in (None, g.name)]
    found.sort(key=lambda each: -each.compounds)
    if as_json:
        return common.print_json({"group": found[0], "compounds": compounds} if group else found)
    click.echo(f"{loaded.label} at {temperature_K:g} K\n")
    rows = (
        (
            each.name,
            number(each.size, ".4f"),
            number(each.A_ii, ".5e"),
            number(each.B_ii, ".5e"),
            each.compounds,
            each.max_temperature_K and f"{each.min_temperature_K:g}-{each.max_temperature_K:g}",
            number(each.max_pressure_MPa),
        )
        for each in found[:limit]
    )
    headers = ("Group", "ν", "A_ii, L²/mol²", "B_ii, L⁴/mol⁴", "Compounds", "T, K", "P to, MPa")
    common.print_rows(rows, headers, len(found))
    if compounds:
        click.echo()
        common.print_rows(islice(compounds.items(), limit), ("Compound", "Points"), len(compounds))
    return None


@click.command("rows")
@click.argument("text", default="")
@options.parameter_set_option
@table_option
@common.limit_option
@options.json_option
def rows(text: str, parameter_set: str | None, table: str, limit: int, as_json: bool) -> None:
    """Show a set's stored rows whose key has TEXT."""
    stored = getattr(load_current(parameter_set), table)
    keys = [key for key in stored if text in key]
    if as_json:
        page = [{"key": key, "values": stored[key]._asdict()} for key in keys[:limit]]
        return common.print_json({"total": len(keys), "rows": page})
    cells = ((key, *map(number, stored[key])) for key in keys[:limit])
    return common.print_rows(cells, ("Key", *TABLES[table]._fields), len(keys))


@click.command("diff")
@click.argument("before")
@click.argument("after")
@common.limit_option
@options.json_option
def diff(before: str, after: str, limit: int, as_json: bool) -> None:
    """Compare two sets' rows, predictions and errors."""
    with common.reading() as connection:
        points = measurements.included(connection)
    found = compare(load_current(before), load_current(after), points, limit)
    if as_json:
        return common.print_json(found)
    click.echo(f"{found.before} and {found.after} differ in {counted(found.total_changes, 'row')}.")
    if found.changes:
        cells = ((c.table, c.key, change_text(c.before, c.after)) for c in found.changes)
        common.print_rows(cells, ("Table", "Key", "Change"), found.total_changes)
    return print_effects(found)


@click.command("validate")
@_optional_set
def validate(label: str | None) -> None:
    """Check a set as publishing does."""
    loaded = load_current(label)
    if problems := problems_of(loaded):
        raise ParameterSetError("\n".join([f"{loaded.label} is not valid.", *problems]))
    click.echo(f"{loaded.label} is valid.")


@click.command("export-set")
@click.argument("label", metavar="SET")
@click.option("-o", "--output", type=common.FILE, default="-", help="[default: standard output]")
def export(label: str, output: Path) -> None:
    """Write a set as one readable JSON file."""
    content = set_file.dumps(load_current(label)).encode()
    with click.open_file(output, "wb", atomic=not output.exists() or output.is_file()) as file:
        file.write(content)


def print_effects(found: Comparison) -> None:
    if found.measured:
        click.echo("\nMean error on the stored measurements (anchored: a fit, not a prediction)")
        cells = (
            (
                each.smiles,
                each.points,
                _error(each.before_percent, each.before_basis),
                _error(each.after_percent, each.after_basis),
            )
            for each in found.measured
        )
        headers = ("Compound", "Points", found.before, found.after)
        common.print_rows(cells, headers, found.total_measured)
    if (shift := found.shift) is None:
        return
    moved = "do not move"
    if shift.largest_percent:
        moved = (
            f"move by a median of {shift.median_percent:.3f} %, "
            f"at most {shift.largest_percent:.3f} % ({shift.largest_for})"
        )
    lost = f"; {shift.no_longer_answered:,} lose their answer" * bool(shift.no_longer_answered)
    click.echo(
        f"\nStructure-only densities of {counted(shift.compounds, 'compound')} {moved}{lost}."
    )


def _status(found: sets.SetSummary) -> str:
    if found.published_at is None:
        return f"revision {found.revision}"
    return ("shipped" if found.is_shipped else "published") + ", default" * found.is_default


def _brief(value: object) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 120 else text[:120] + "…"


def change_text(before: dict[str, Any] | None, after: dict[str, Any] | None) -> str:
    if before is None or after is None:
        return "added" if before is None else "removed"
    return _brief(", ".join(f"{name} {before[name]} → {after[name]}" for name in before))


def _error(percent: float | None, basis: str | None) -> str:
    return "no answer" if percent is None else f"{percent:.3f} % {basis}"


COMMANDS = (list_, show, groups, rows, diff, validate, export)
