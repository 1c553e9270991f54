"""Puts the engine's sentences into the user's units, and the words of their front door."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gcpredict.engine.trust.last_checks import USUAL_CELSIUS, looks_converted_twice
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.sentences import ZERO_CELSIUS_K, Wording
from gcpredict.units import TEMPERATURE, Unit

_WATER_AT = {"sg": "4 °C", "sg20C": "20 °C", "sg60F": "60 °F"}


@dataclass(frozen=True)
class UserWording(Wording):
    """`controls` has what the front door calls each option, by its keyword.

    `typed_temperature` is the unit in which the user gave the temperature, which tells what slip
    they may have made. It is None where they gave none, as for the points of a plot.
    """

    units: OutputUnits = field(default_factory=OutputUnits)
    controls: Mapping[str, str] = field(default_factory=dict)
    typed_temperature: Unit | None = TEMPERATURE.units["k"]

    def temperature(self, kelvins: float, style: str = "g") -> str:
        return self.units.text("temperature_K", kelvins, f"z{style}")

    def temperature_gap(self, kelvins: float, style: str = ".0f") -> str:
        return f"{kelvins / self.units.temperature.scale:{style}} {self.units.temperature.symbol}"

    def pressure(self, megapascals: float, style: str = "g") -> str:
        return self.units.text("pressure_MPa", megapascals, style)

    def absolute_pressure(self, megapascals: float, style: str = ".2g") -> str:
        rounded = float(f"{self.units.number('vapour_pressure_MPa', megapascals):{style}}")
        absolute = " absolute" if self.units.pressure.offset else ""
        return f"{rounded:g} {self.units.symbol('vapour_pressure_MPa')}{absolute}"

    def density(self, kg_m3: float, style: str = ".6g") -> str:
        if style.endswith("f"):
            style = f".{self.units.decimals('density_kg_m3', int(style[1:-1]))}f"
        return f"{self.units.number('density_kg_m3', kg_m3):{style}} {density_unit(self.units)}"

    def option(self, keyword: str) -> str:
        return self.controls.get(keyword, keyword)

    def slip(self, kelvins: float) -> str:
        typed = self.typed_temperature
        if typed is None:
            return ""
        if not typed.offset:
            return super().slip(kelvins)
        number = (kelvins - typed.offset) / typed.scale
        is_usual = USUAL_CELSIUS[0] < number - ZERO_CELSIUS_K < USUAL_CELSIUS[1]
        if not is_usual or typed.scale != 1 or looks_converted_twice(kelvins):  # asked already
            return ""
        return f"Did you mean {number:g} K, and not {number:g} {typed.symbol}?"


def density_unit(units: OutputUnits) -> str:
    water_at = _WATER_AT.get(units.density.name)
    return f"SG against water at {water_at}" if water_at else units.density.symbol
