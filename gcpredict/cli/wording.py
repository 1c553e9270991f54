"""Results as text for people, in the units that they typed or asked for."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import click

from gcpredict.cli.main import RUNNING, WORDING
from gcpredict.presentation.output_units import Names, OutputUnits, typed_units
from gcpredict.presentation.wording import UserWording
from gcpredict.sentences import Words
from gcpredict.units import Unit

# Options that take text with a unit, by the library's keyword for the same thing.
_KEYWORDS = {
    "temperature": "temperature_K",
    "pressure": "pressure_MPa",
    "fill_temperature": "fill_temperature_K",
    "density": "density_kg_m3",
    "co2_loading": "co2_loading_mol_mol",
}


def wording_for(
    temperature: str = "",
    pressure: str = "",
    output_units: Names = None,
    density: Unit | None = None,
) -> UserWording:
    """In the units that were typed or asked for, and with the running command's own flags.

    The command's refusal, if it ends in one, is worded so too.
    """
    context = click.get_current_context()
    typed = OutputUnits().changed(typed_units(temperature, pressure))
    if density:
        typed = replace(typed, density=density)
    flags = {
        _KEYWORDS.get(str(each.name), str(each.name)): max(each.opts, key=len)
        for each in context.meta.get(RUNNING, context.command).params
        if isinstance(each, click.Option)
    }
    wording = UserWording(typed.changed(output_units), flags, typed.temperature)
    context.meta[WORDING] = wording
    return wording


def say(words: Words) -> str:
    """In the running command's wording."""
    return (click.get_current_context().meta.get(WORDING) or wording_for()).say(words)


def fixed(units: OutputUnits, field: str, value: float, own_decimals: int) -> str:
    """The number alone, as precise as `own_decimals` make it in the field's own unit."""
    return f"{units.number(field, value):z.{units.decimals(field, own_decimals)}f}"


def cell_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{count:.3g} × {name}" for name, count in value.items())
    if isinstance(value, tuple):
        return ", ".join(map(cell_text, value))
    return f"{value:g}" if isinstance(value, float) else value or ""
