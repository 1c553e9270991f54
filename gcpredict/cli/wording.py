"""Results as text for people, in the units that they typed or asked for."""

from collections.abc import Mapping
from typing import Any

import click

from gcpredict.cli.main import WORDING
from gcpredict.presentation.output_units import OutputUnits, typed_units
from gcpredict.presentation.wording import UserWording


def wording_for(
    temperature: str = "", pressure: str = "", output_units: str | None = None
) -> UserWording:
    """In the units that were typed or asked for, and with the running command's own flags.

    The command's refusal, if it ends in one, is worded so too.
    """
    context = click.get_current_context()
    typed = OutputUnits().changed(typed_units(temperature, pressure))
    flags = {str(each.name): max(each.opts, key=len) for each in context.command.params}
    wording = UserWording(typed.changed(output_units), flags, typed.temperature)
    context.meta[WORDING] = wording
    return wording


def fixed(units: OutputUnits, field: str, value: float, own_decimals: int) -> str:
    """The number alone, as precise as `own_decimals` make it in the field's own unit."""
    return f"{units.number(field, value):z.{units.decimals(field, own_decimals)}f}"


def cell_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{count:.3g} × {name}" for name, count in value.items())
    if isinstance(value, tuple):
        return ", ".join(map(cell_text, value))
    return f"{value:g}" if isinstance(value, float) else value or ""
