"""Puts the engine's sentences into the user's units, and the words of their front door."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gcpredict.engine.trust.last_checks import USUAL_CELSIUS, looks_converted_twice
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.sentences import ZERO_CELSIUS_K, Wording, figure
from gcpredict.units import TEMPERATURE, Unit

_WATER_AT = {"sg": "4 °C", "sg20C": "20 °C", "sg60F": "60 °F"}


@dataclass(frozen=True)
class UserWording(Wording):
    """`controls` has what the front door calls each option, by its keyword. With None, it has
    every option, under that keyword.

    `typed_temperature` is the unit in which the user gave the temperature, which tells what slip
    they may have made. It is None where they gave none, as for the points of a plot.
    """

    units: OutputUnits = field(default_factory=OutputUnits)
    controls: Mapping[str, str] | None = None
    typed_temperature: Unit | None = TEMPERATURE.units["k"]

    def temperature(self, kelvins: float, style: str = "g") -> str:
        return self.units.text("temperature_K", kelvins, f"z{style}")

    def temperature_gap(self, kelvins: float, style: str = ".0f") -> str:
        return f"{kelvins / self.units.temperature.scale:{style}} {self.units.temperature.symbol}"

    def pressure(self, megapascals: float, style: str = "g") -> str:
        return f"{self._figure('pressure_MPa', megapascals, style)} {self.units.pressure.symbol}"

    def pressure_gap(self, megapascals: float, style: str = ".2g") -> str:
        name = "vapour_pressure_MPa"  # which is never a gauge's
        return f"{self._figure(name, megapascals, style)} {self.units.symbol(name)}"

    def absolute_pressure(self, megapascals: float, style: str = ".2g") -> str:
        absolute = " absolute" if self.units.pressure.offset else ""
        return self.pressure_gap(megapascals, style) + absolute

    def density(self, kg_m3: float, style: str = ".6g") -> str:
        if style.endswith("f"):
            style = f".{self.units.decimals('density_kg_m3', int(style[1:-1]))}f"
        return f"{self._figure('density_kg_m3', kg_m3, style)} {density_unit(self.units)}"

    def option(self, keyword: str) -> str:
        return (self.controls or {}).get(keyword, keyword)

    def has_option(self, keyword: str) -> bool:
        return self.controls is None or keyword in self.controls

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

    def second_conversion(self, kelvins: float) -> str:
        return super().second_conversion(kelvins) if self.typed_temperature else ""

    def _figure(self, name: str, value: float, style: str) -> str:
        return figure(self.units.number(name, value), style)


def density_unit(units: OutputUnits) -> str:
    water_at = _WATER_AT.get(units.density.name)
    return f"SG against water at {water_at}" if water_at else units.density.symbol
