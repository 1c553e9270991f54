"""The commands for a lab's own names."""

import click

from gcpredict.cli import options
from gcpredict.cli.db import common
from gcpredict.db import names
from gcpredict.upkeep.naming import add_name


@click.group("names")
def group() -> None:
    """Manage your own names for compounds.

    \b
    gcpredict db names add TEA triethanolamine
    gcpredict db names add "LX-12" "CCCCOCCN" --note "trial absorbent"
    """


@group.command("add")
@click.argument("name")
@click.argument("compound")
@click.option("--note", default="", help="Why, or where it is from.")
def add(name: str, compound: str, note: str) -> None:
    """Let NAME stand for COMPOUND: a SMILES, InChI, CAS number or another name."""
    with common.changing() as change:
        added = add_name(change, name, compound, note)
    click.echo(f"{added.name} now means {added.smiles}.")


@group.command("list")
@options.json_option
def list_names(as_json: bool) -> None:
    """List the names that were added, oldest first."""
    with common.reading() as connection:
        rows = names.listed(connection)
    if as_json:
        return common.print_json({"total": len(rows), "rows": rows})
    headers = "Name", "SMILES", "Note", "Added by", "Added"
    return common.print_rows((list(vars(row).values()) for row in rows), headers)


@group.command("remove")
@click.argument("name")
def remove(name: str) -> None:
    """Remove a name that was added."""
    with common.changing() as change:
        removed = names.remove(change, name)
    click.echo(f"Removed {removed.name}, which meant {removed.smiles}.")


COMMANDS = (group,)
