"""Options that several commands share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from gcpredict.amounts import numbers_of
from gcpredict.cli.wording import say
from gcpredict.errors import MixtureError, TableError
from gcpredict.units import PRESSURE, TEMPERATURE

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
output_units_option = click.option(
    "--output-units",
    metavar="UNITS",
    help="For the results, such as g/mL,C,bar. Also lb/ft3, lb/gal, sg, F, psi, psig and more.",
)
columns_option = click.option(
    "--columns", metavar="NAMES", help="Only these results, such as density,uncertainty,status."
)
properties_option = click.option(
    "--properties",
    metavar="NAMES",
    help="Also give these, with intervals: all, or vapour-pressure,viscosity,surface-tension.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


co2_loading_option = click.option(
    "--co2-loading",
    "co2_loading_mol_mol",
    type=float,
    metavar="MOL/MOL",
    help="Mol of CO2 per mol of amine; the composition is that of the CO2-free solvent.",
)

# By the library's keyword: the flag, how its value looks, and what it is.
_SCALES = {
    "mole_fractions": ("--mole-fractions", "X1,X2,…", "0.3 or 30%; the last may be left out."),
    "mass_fractions": ("--mass-fractions", "W1,W2,…", "Likewise, by mass."),
    "mole_ratio": ("--mole-ratio", "N1:N2", "Or the components' amounts, such as 1:2."),
    "molality_mol_kg": ("--molality", "M1,…", "Or mol per kg of the last component."),
    "molarity_mol_L": ("--molarity", "C1,…", "Or mol per litre of solution at 25 °C."),
}
Command = Callable[..., Any]


def _amounts(context: click.Context, option: click.Parameter, text: str | None) -> Any:
    try:
        return None if text is None else numbers_of(text, str(option.name))
    except MixtureError as error:
        raise click.BadParameter(say(error.sentence)) from None


def _with_scales(command: Command, names: list[str], **settings: Any) -> Command:
    for name in reversed(names):
        flag, metavar, meaning = _SCALES[name]
        command = click.option(flag, name, metavar=metavar, help=meaning, **settings)(command)
    return click.argument("smiles", nargs=-1, required=True)(command)


def substance_arguments(command: Command) -> Command:
    """One SMILES, or several with their fractions."""
    return _with_scales(command, ["mole_fractions", "mass_fractions"], callback=_amounts)


def composition_arguments(command: Command) -> Command:
    """As `substance_arguments`, with every keyword of `substance_of`."""
    return _with_scales(co2_loading_option(command), list(_SCALES), callback=_amounts)


def state_options(command: Command) -> Command:
    """One temperature and one pressure, as they were typed."""
    for flags, default, meaning in (
        (("-P", "--pressure"), "0.101325", "MPa absolute, or 5bar, 1atm, sat."),
        (("-T", "--temperature"), "298.15", "K, or 25C, 77F."),
    ):
        command = click.option(*flags, default=default, help=meaning, show_default=True)(command)
    return command


def sweep_arguments(command: Command) -> Command:
    """The arguments of `sweep_of`."""
    meaning = "Mol of CO2 per mol of amine, as a list or range: 0.2,0.4, 0:0.5:0.1."
    command = click.option("--co2-loading", metavar="MOL/MOL", help=meaning)(command)
    return _with_scales(command, list(_SCALES), multiple=True)


@contextmanager
def as_usage() -> Iterator[None]:
    """A fault in the columns, units or format is one of the command line."""
    try:
        yield
    except TableError as error:
        raise click.UsageError(say(error.sentence)) from None


def warn_of_missed_ends(temperatures: str, pressures: str) -> None:
    for sentence in (*TEMPERATURE.missed_ends(temperatures), *PRESSURE.missed_ends(pressures)):
        click.echo(sentence, err=True)
