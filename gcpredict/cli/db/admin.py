"""The commands that look after the database itself."""

import json
from pathlib import Path

import click

from gcpredict.cli import options
from gcpredict.cli.db import common
from gcpredict.db import audit, measurements, schema, set_rows, tokens, transfer
from gcpredict.db.database import Database
from gcpredict.db.location import URL_VARIABLE, parse_url
from gcpredict.db.opening import open_database


@click.command("status")
def status() -> None:
    """Show where the database is and what it holds."""
    with common.reading() as connection:
        about = {
            "Database": open_database().name,
            "Schema": schema.REVISIONS[-1],
            "Default set": set_rows.find(connection, None).label,
            "Measurements": f"{measurements.count_all(connection):,}",
        }
    common.print_rows(about.items())


@click.command("log")
@common.limit_option
@options.json_option
def log(limit: int, as_json: bool) -> None:
    """Show the audit log, newest first."""
    with common.reading() as connection:
        total, entries = audit.entries(connection, limit)
    if as_json:
        return common.print_json({"total": total, "rows": entries})
    rows = ((e.at, e.actor, e.action, e.subject[:60], _summary(e)) for e in entries)
    return common.print_rows(rows, ("When", "Who", "Action", "Subject", "Change"), total)


@click.command("backup")
@click.argument("file", type=common.FILE)
def backup(file: Path) -> None:
    """Copy the database to a new SQLite file."""
    transfer.back_up(open_database(), file)
    click.echo(f"Backed up to {file}.")


@click.command("restore")
@click.argument("file", type=common.FILE)
@click.option("--replace", is_flag=True, help="Replace what it holds, after backing that up.")
def restore(file: Path, replace: bool) -> None:
    """Fill the database from a backup."""
    if saved := transfer.restore(file, open_database(), common.actor(), replace):
        click.echo(f"What the database held is in {saved}.")
    click.echo(f"Restored {file}.")


@click.command("move")
@click.argument("url")
def move(url: str) -> None:
    """Copy everything to the empty database at URL."""
    target = Database(parse_url(url))
    transfer.move(open_database(), target, common.actor())
    click.echo(f"Copied to {target.name}. To use it, set {URL_VARIABLE} to its URL.")


@click.group("token")
def token() -> None:
    """Manage the tokens that may write over HTTP."""


@token.command("create")
@click.argument("name")
def create_token(name: str) -> None:
    """Print a new token. It cannot be shown again."""
    with common.changing() as change:
        secret = tokens.create(change, name)
    click.echo(secret)


@token.command("list")
def list_tokens() -> None:
    """List the tokens by name."""
    with common.reading() as connection:
        rows = [vars(each).values() for each in tokens.listed(connection)]
    common.print_rows(map(list, rows), ("Name", "Created", "Revoked"))


@token.command("revoke")
@click.argument("name")
def revoke_token(name: str) -> None:
    """Stop a token from working."""
    with common.changing() as change:
        tokens.revoke(change, name)
    click.echo(f"Revoked {name}.")


def _summary(entry: audit.AuditEntry) -> str:
    """What differs, in brief; --json has it all."""
    before, after = entry.before, entry.after
    if isinstance(before, dict) and isinstance(after, dict):
        changed = [name for name in before if before[name] != after.get(name)]
        before, after = ({name: side.get(name) for name in changed} for side in (before, after))
    texts = (json.dumps(side, ensure_ascii=False).strip('"') for side in (before, after))
    return " → ".join(text if len(text) <= 40 else text[:40] + "…" for text in texts)


COMMANDS = (status, log, backup, restore, move, token)
