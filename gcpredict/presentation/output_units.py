"""The units in which results are given. A result's name ends in its unit, and changes with it."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from gcpredict.errors import TableError, quoted
from gcpredict.units import PRESSURE, SATURATION, TEMPERATURE, Unit

Names = str | Iterable[str] | None  # a list, or one text with commas

_POUND_KG, _INCH_M = 0.45359237, 0.0254
_DENSITIES = (
    Unit(1.0, name="kg/m3"),
    Unit(1000.0, name="g/mL"),
    Unit(1000.0, name="g/cm3"),
    Unit(1000.0, name="kg/L"),
    Unit(1.0, name="g/L"),
    Unit(_POUND_KG / (12 * _INCH_M) ** 3, name="lb/ft3"),
    Unit(_POUND_KG / (231 * _INCH_M**3), name="lb/gal"),  # the US gallon
    # Specific gravity, against water at one atmosphere (IAPWS-95): at 4 °C unless the name says.
    Unit(999.975, name="sg"),
    Unit(998.207, name="sg20C"),
    Unit(999.017, name="sg60F"),
)
_OTHER_SPELLINGS = {
    "gcc": "gcm3",
    "kgdm3": "kgl",
    "lbcuft": "lbft3",
    "ppg": "lbgal",
    "sg4c": "sg",
    "specificgravity": "sg",
}
CHOICES = {
    "density": _DENSITIES,
    "temperature": tuple(dict.fromkeys(TEMPERATURE.units.values())),
    "pressure": tuple(dict.fromkeys(PRESSURE.units.values())),
}
_DENSITY = re.compile(r"(\d+(?:\.\d*)?|\.\d+)\s*([A-Za-z].*)")
_TEMPERATURE_FIELD = re.compile(r"(?:temperature|point)(?:_[a-z]+)*_K$")


def listed(names: Names, option: str) -> tuple[str, ...]:
    texts = names.split(",") if isinstance(names, str) else names or ()
    items = tuple(texts) if isinstance(texts, Iterable) else (texts,)
    if not all(isinstance(item, str) for item in items):
        raise TableError(f"{option} takes a list of names, not {quoted(names)}.", "invalid_option")
    return tuple(item.strip() for item in items if item.strip())


def unit_named(spelling: str) -> tuple[str, Unit]:
    """The quantity that it measures, and the unit."""
    for quantity in (TEMPERATURE, PRESSURE):
        if unit := quantity.unit(spelling):
            return quantity.name, unit
    folded = _folded(spelling)
    for unit in _DENSITIES:
        if _folded(unit.name) == _OTHER_SPELLINGS.get(folded, folded):
            return "density", unit
    choices = "; ".join(", ".join(unit.name for unit in units) for units in CHOICES.values())
    raise TableError(f"{quoted(spelling)} is no output unit. They are {choices}.", "invalid_option")


def _folded(spelling: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", spelling).lower()).removesuffix("1")


@dataclass(frozen=True)
class OutputUnits:
    density: Unit = CHOICES["density"][0]
    temperature: Unit = TEMPERATURE.units["k"]
    pressure: Unit = PRESSURE.units["mpa"]

    def changed(self, spellings: Names) -> "OutputUnits":
        """With those of 'g/mL,C,bar', which may come in any order, in place of its own."""
        chosen: dict[str, Unit] = {}
        for quantity, unit in map(unit_named, listed(spellings, "output_units")):
            if chosen.setdefault(quantity, unit) != unit:
                raise TableError(
                    f"Give one unit of {quantity}, not {chosen[quantity].name} and {unit.name}.",
                    "invalid_option",
                )
        return replace(self, **chosen)

    def unit_for(self, field: str) -> tuple[str, Unit | None]:
        """A field's name without its unit, and its unit here; None if no choice bears on it."""
        if field not in self._units_by_field:  # a screen's messages ask many times
            self._units_by_field[field] = self._find_unit(field)
        return self._units_by_field[field]

    @cached_property
    def _units_by_field(self) -> dict[str, tuple[str, Unit | None]]:
        return {}

    def _find_unit(self, field: str) -> tuple[str, Unit | None]:
        # A gauge reads the state's pressure; a vapour pressure or a slope is never a gauge's.
        absolute = self.pressure
        if absolute.offset:
            absolute = PRESSURE.units[absolute.name.removesuffix("g")]
        degree = Unit(1.0, name="K") if self.temperature.scale == 1 else self.temperature
        for ending, unit in {
            "_kg_m3": self.density,
            "_per_MPa": Unit(1 / absolute.scale, name=f"1/{absolute.name}"),
            "_per_K": Unit(1 / degree.scale, name=f"1/{degree.name}"),
            "_MPa_K": Unit(absolute.scale / degree.scale, name=f"{absolute.name}/{degree.name}"),
            "_MPa": self.pressure if field == "pressure_MPa" else absolute,
        }.items():
            if field.endswith(ending):
                return field.removesuffix(ending), unit
        if _TEMPERATURE_FIELD.search(field):
            return field.removesuffix("_K"), self.temperature
        return field, None

    def name_for(self, field: str) -> str:
        stem, unit = self.unit_for(field)
        if unit is None:
            return field
        return f"{stem}_{unit.name.replace('1/', 'per/').replace('/', '_')}"

    def number(self, field: str, value: float) -> float:
        """A value of the field, in its unit here."""
        unit = self.unit_for(field)[1]
        if unit is None:
            return value
        return (round(value - unit.offset, 10) + 0.0 if unit.offset else value) / unit.scale

    def decimals(self, field: str, own_decimals: int) -> int:
        """As many as show, in the unit here, what `own_decimals` do in the field's own."""
        unit = self.unit_for(field)[1]
        return max(0, own_decimals + round(math.log10(unit.scale if unit else 1)))

    def symbol(self, field: str) -> str:
        unit = self.unit_for(field)[1]
        return unit.symbol if unit else ""

    def text(self, field: str, value: float, style: str = "g") -> str:
        """Such as '40 °C' for a temperature_K of 313.15."""
        if field == "pressure_MPa" and value == SATURATION:
            return "saturation"
        return f"{self.number(field, value):{style}} {self.symbol(field)}"


def all_units() -> Iterator[OutputUnits]:
    """Enough choices to give each field every name that it can have."""
    yield from map(OutputUnits, _DENSITIES)
    for temperature, pressure in product(CHOICES["temperature"], CHOICES["pressure"]):
        yield OutputUnits(temperature=temperature, pressure=pressure)


def typed_units(temperature: str, pressure: str) -> tuple[str, ...]:
    """The names of the units that these values or series state."""
    units = TEMPERATURE.typed_unit(temperature), PRESSURE.typed_unit(pressure)
    return tuple(unit.name for unit in units if unit)


def density_kg_m3(text: str, shown: OutputUnits) -> float:
    """Reads '0.8 g/mL'. A bare number is in kg/m³, unless the results are in another unit."""
    with suppress(ValueError):
        number = float(text)
        if shown.density.scale != 1:
            raise TableError(
                f"Give the density {quoted(text)} its unit: {number:g}{shown.density.name} "
                f"or {number:g}kg/m3.",
                "invalid_option",
            )
        return number
    if match := _DENSITY.fullmatch(text.strip()):
        quantity, unit = unit_named(match[2])
        if quantity == "density":
            return unit.to_base(float(match[1]))
    raise TableError(f"Cannot read {quoted(text)} as a density, such as 0.8g/mL.", "invalid_option")
