"""What the `db` commands share."""

import getpass
import json
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import asdict
from pathlib import Path

import click
import sqlalchemy as sa

from gcpredict.cli.display import print_table
from gcpredict.db import audit
from gcpredict.db.opening import open_database
from gcpredict.db.schema import MAX_INTEGER

FILE = click.Path(dir_okay=False, readable=False, path_type=Path)
limit_option = click.option(
    "--limit", default=50, show_default=True, type=click.IntRange(1, MAX_INTEGER), help="Rows."
)


def actor() -> str:
    """How the audit log names the person at this terminal."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def reading() -> AbstractContextManager[sa.Connection]:
    return open_database().reading()


def changing() -> AbstractContextManager[audit.Change]:
    return audit.change(open_database(), actor())


def print_json(content: object) -> None:
    click.echo(json.dumps(content, indent=2, default=asdict))


def print_rows(
    rows: Iterable[Sequence[object]], headers: Sequence[str] = (), total: int = 0
) -> None:
    """`total` is how many rows there are, if these may be only the first."""
    cells = [[None if cell is None else printable(str(cell)) for cell in row] for row in rows]
    print_table(cells, headers)
    if total > len(cells):
        click.echo(f"… and {total - len(cells):,} more.")


def printable(text: str) -> str:
    """Other people's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def number(value: object, style: str = "g") -> str | None:
    if value is None:
        return None
    return format(value, style) if isinstance(value, float) else str(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
