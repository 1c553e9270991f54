"""The commands that change parameter sets."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from gcpredict.cli.db import common
from gcpredict.cli.db.sets import table_option
from gcpredict.db import drafts, sets
from gcpredict.db.opening import open_database
from gcpredict.errors import quoted
from gcpredict.sets import file as set_file
from gcpredict.upkeep import publishing

_draft = click.argument("label", metavar="DRAFT")
_revision_option = click.option(
    "--revision",
    type=int,
    help="The draft's revision as you saw it. Needed if someone else changed it last.",
)


def _assignments(context: click.Context, argument: click.Parameter, texts: tuple[str, ...]) -> Any:
    values: dict[str, str | None] = {}
    for text in texts:
        field, equals, value = text.partition("=")
        if not equals or field in values:
            raise click.BadParameter(f"{quoted(text)}: write each field once, as in size=0.25.")
        values[field] = value or None
    return values


def _row_arguments(command: Callable[..., None]) -> Callable[..., None]:
    values = click.argument(
        "values", metavar="FIELD=VALUE...", nargs=-1, required=True, callback=_assignments
    )
    return _draft(click.argument("key")(values(table_option(_revision_option(command)))))


@click.command("copy")
@click.argument("label", metavar="SET")
@click.argument("name")
@click.option("--description", default="", help="Kept with the set.")
def copy(label: str, name: str, description: str) -> None:
    """Copy a set to NAME@draft."""
    with common.changing() as change:
        draft = drafts.copy(change, label, name, description)
    _announce(draft)


@click.command("import-set")
@click.argument("file", type=common.FILE)
@click.option("--name", help="[default: the name in the file]")
def import_set(file: Path, name: str | None) -> None:
    """Store an exported set as a draft."""
    content = set_file.read(file)
    with common.changing() as change:
        draft = drafts.create(change, "import set", content, name or content.name)
    _announce(draft)


@click.command("add")
@_row_arguments
def add(**row: Any) -> None:
    """Add a row to a draft."""
    with common.changing() as change:
        draft = drafts.put_row(change, **row, is_new=True)
    _announce(draft)


@click.command("edit")
@_row_arguments
def edit(**row: Any) -> None:
    """Change fields of a draft's row.

    \b
    gcpredict db edit lab "group CH2NH2" size=0.01 r0=-0.002
    """
    with common.changing() as change:
        draft = drafts.put_row(change, **row, is_new=False)
    _announce(draft)


@click.command("remove")
@_draft
@click.argument("key")
@table_option
@_revision_option
def remove(**row: Any) -> None:
    """Remove a row from a draft."""
    with common.changing() as change:
        draft = drafts.remove_row(change, **row)
    _announce(draft)


@click.command("discard")
@_draft
@_revision_option
def discard(label: str, revision: int | None) -> None:
    """Delete a draft."""
    with common.changing() as change:
        drafts.discard(change, label, revision)
    click.echo("Discarded the draft.")


@click.command("publish")
@_draft
@click.option("--default", "as_default", is_flag=True, help="Also make it the default.")
@_revision_option
def publish(label: str, as_default: bool, revision: int | None) -> None:
    """Make a draft the next version of its set."""
    published = publishing.publish(open_database(), common.actor(), label, revision, as_default)
    role = "as the default" if as_default else "and left the default as it is"
    click.echo(f"Published {published.label} {role}.")


@click.command("default")
@click.argument("label", metavar="[SET]", required=False)
def default(label: str | None) -> None:
    """Show the default set, or choose it."""
    if label is None:
        with common.reading() as connection:
            chosen = sets.summary(connection, None)
    else:
        with common.changing() as change:
            chosen = sets.choose_default(change, label)
    click.echo(f"The default is {chosen.label}.")


@click.command("rollback")
def rollback() -> None:
    """Go back to the default before this one."""
    with common.changing() as change:
        chosen = sets.roll_back(change)
    click.echo(f"The default is {chosen.label}.")


def _announce(draft: sets.SetSummary) -> None:
    click.echo(f"{draft.label} is at revision {draft.revision}.")


COMMANDS = (copy, import_set, add, edit, remove, discard, publish, default, rollback)
