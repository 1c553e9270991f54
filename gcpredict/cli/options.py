"""Options that several commands share."""

from collections.abc import Callable
from typing import Any

import click

parameter_set_option = click.option(
    "--set",
    "parameter_set",
    metavar="NAME",
    help="Parameter set: NAME, or NAME@VERSION. [default: the database's default]",
)
structure_only_option = click.option(
    "--structure-only", is_flag=True, help="Ignore what was fitted to this very compound."
)
model_option = click.option(
    "--model", metavar="NAME", help="Reference model for a liquid metal. [default: the best one]"
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def _numbers(context: click.Context, option: click.Parameter, text: str | None) -> Any:
    try:
        return None if text is None else [float(part) for part in text.split(",")]
    except ValueError:
        raise click.BadParameter("give numbers separated by commas, such as 0.3,0.7.") from None


def substance_arguments(command: Callable[..., Any]) -> Callable[..., Any]:
    """One SMILES, or several with their fractions."""
    for kind in ("mass", "mole"):
        command = click.option(
            f"--{kind}-fractions",
            metavar="X1,X2,…",
            callback=_numbers,
            help=f"A mixture's {kind} fractions; the last may be left out.",
        )(command)
    return click.argument("smiles", nargs=-1, required=True)(command)
