"""Tables on standard output."""

from collections.abc import Iterable, Sequence

import click
from tabulate import tabulate


def titled(name: str | None, smiles: str) -> str:
    return f"{name}: {smiles}" if name else smiles


def print_table(rows: Iterable[Sequence[object]], headers: Sequence[str] = ()) -> None:
    """Print aligned columns. Cells appear as given, so format numbers first; None is blank."""
    style = "simple" if headers else "plain"
    click.echo(tabulate(list(rows), headers, tablefmt=style, disable_numparse=True))
