"""The options that say how to read a table."""

from collections.abc import Callable
from typing import Any

import click

from gcpredict.tables.formats.source import FORMATS
from gcpredict.tables.layouts.mixtures.amount_units import UNITS

pure_option = click.option(
    "--pure", is_flag=True, help="The liquids are pure, whatever a column suggests."
)
_COMPOUND_OPTIONS = (
    click.option("--structure-column", metavar="NAME", help="Holds SMILES, InChI, names or CAS."),
    click.option("--solvent", metavar="SMILES", help="Of rows that name none; or its name."),
)
_OPTIONS = (
    click.option("--temperature-column", metavar="NAME", help="Holds temperatures, or 'none'."),
    click.option("--temperature-unit", metavar="UNIT", help="Of that column: K, C or F."),
    click.option("--pressure-column", metavar="NAME", help="Holds pressures, or 'none'."),
    click.option("--pressure-unit", metavar="UNIT", help="Of that column: MPa, kPa, bar, psi, …"),
    click.option("--composition-column", metavar="NAME", help="Holds the compound's amount."),
    click.option("--composition-unit", type=click.Choice(list(UNITS)), help="Of that column."),
    click.option("--loading-column", metavar="NAME", help="Holds CO2 in mol/mol amine, or 'none'."),
    pure_option,
    click.option(
        "--ignore-columns", metavar="NAME", multiple=True, help="Pass over it; can be repeated."
    ),
    click.option("--input-format", type=click.Choice(FORMATS), help="[default: as found]"),
    click.option("--encoding", metavar="NAME", help="Such as cp1251. [default: as found]"),
    click.option("--delimiter", metavar="CHAR", help="Or tab, or space. [default: as found]"),
    click.option("--decimal", type=click.Choice([".", ","]), help="The mark. [default: as found]"),
    click.option(
        "--header-line", type=click.IntRange(0), metavar="N", help="0 for none. [default: as found]"
    ),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet to read."),
)


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    command = table_options(command)
    for option in reversed(_COMPOUND_OPTIONS):
        command = option(command)
    return command


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """For a table that names no compounds."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
