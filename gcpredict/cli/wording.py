"""Results as text for people, in the units that they typed or asked for."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from gcpredict.errors import GCPredictError
from gcpredict.presentation.output_units import OutputUnits

_QUANTITY = re.compile(r"(?<![\d.])(\d+(?:\.(\d+))?(?:e[+-]\d+)?) (K|MPa)\b(?!/)")
_FIELDS_IN = {
    "K": ("temperature_K", "melting_point_K", "boiling_point_K", "critical_temperature_K"),
    "MPa": ("pressure_MPa", "vapour_pressure_MPa"),
}
_WATER_AT = {"sg": "4 °C", "sg20C": "20 °C", "sg60F": "60 °F"}


def density_unit(units: OutputUnits) -> str:
    water_at = _WATER_AT.get(units.density.name)
    return f"SG against water at {water_at}" if water_at else units.density.symbol


def fixed(units: OutputUnits, field: str, value: float, own_decimals: int) -> str:
    """The number alone, as precise as `own_decimals` make it in the field's own unit."""
    return f"{units.number(field, value):z.{units.decimals(field, own_decimals)}f}"


def cell_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{count:.3g} × {name}" for name, count in value.items())
    if isinstance(value, tuple):
        return ", ".join(map(cell_text, value))
    return f"{value:g}" if isinstance(value, float) else value or ""


@contextmanager
def echoing_state(typed: OutputUnits, temperature_K: float, pressure_MPa: float) -> Iterator[None]:
    """A refusal speaks of K and MPa, so it also says what those are as they were typed."""
    try:
        yield
    except GCPredictError as error:
        sentences = [str(error)]
        for field, value in (("temperature_K", temperature_K), ("pressure_MPa", pressure_MPa)):
            own, shown = OutputUnits().text(field, value), typed.text(field, value)
            if own != shown and f" {own}" in f" {error}":
                sentences.append(f"{shown} is {own}.")
        raise type(error)(" ".join(sentences), error.code) if sentences[1:] else error from None


def message_in(units: OutputUnits, row: Mapping[str, Any]) -> str:
    """A number is converted only if it is one of the row's own: '30 K' may be a difference.

    A sentence with any other stays whole, so that it does not mix units.
    """

    def converted(match: re.Match[str]) -> str:
        for field in _FIELDS_IN[match[3]]:
            value, unit = row.get(field), units.unit_for(field)[1]
            if value is None or unit is None:
                continue
            if match[1] == f"{value:g}" and field in ("temperature_K", "pressure_MPa"):
                return units.text(field, value)
            if match[3] == "K" and match[1] == f"{value:.{len(match[2] or '')}f}":
                return units.text(field, value, f"z.{len(match[2] or '')}f")
            if match[3] == "MPa" and match[1] == f"{value:.2g}":
                return f"{float(f'{units.number(field, value):.2g}'):g} {unit.symbol}"
        raise LookupError

    def sentence_in_units(sentence: str) -> str:
        try:
            return _QUANTITY.sub(converted, sentence)
        except LookupError:
            return sentence

    return " ".join(map(sentence_in_units, re.split(r"(?<=[.?]) (?=[A-Z\d])", row["message"])))
