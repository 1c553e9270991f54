"""Temperatures and pressures as people write them, converted to K and MPa (absolute)."""

import re
import sys
import unicodedata
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from gcpredict.errors import StateError, quoted

STANDARD_TEMPERATURE_K = 298.15
ATMOSPHERE_MPA = 0.101325
MAX_SERIES_LENGTH = 10_000
# Among pressures, this one stands for the vapour pressure. It is finite, so that JSON can hold it.
SATURATION = -sys.float_info.max

_PSI_MPA = 6.894757293168e-3
_NUMBER_AND_UNIT = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)\s*(\D*)")
_DEGREES = re.compile(r"\b(?=[CFR]$)")


class Unit(NamedTuple):
    """base = value * scale + offset."""

    scale: float
    offset: float = 0.0
    name: str = ""

    @property
    def symbol(self) -> str:
        """As it is printed: '°C', 'lb/ft³'."""
        return _DEGREES.sub("°", self.name).replace("3", "³")

    def to_base(self, value: float) -> float:
        # Rounded so that 50C is 323.15 K and not its neighbour in floating point.
        return float(f"{value * self.scale + self.offset:.13g}")


@dataclass(frozen=True)
class Quantity:
    """A physical quantity and the spellings of its units."""

    name: str
    units: dict[str, Unit]
    examples: str
    words: dict[str, float] = field(default_factory=dict)  # that may stand for a value

    def word(self, text: str) -> float | None:
        return self.words.get(text.strip().lower().removesuffix("."))

    def unit(self, spelling: str) -> Unit | None:
        """The unit with this spelling, in any case and with or without a degree sign."""
        folded = unicodedata.normalize("NFKC", spelling.replace("º", "°")).lower()
        return self.units.get(re.sub(r"^(?:°|degrees?|deg\.?)|[\s_()]", "", folded.strip()))

    def parse(self, text: str, bare: Unit | None = None) -> float:
        """Read '50C' or '500 bar'. A number alone is in the `bare` unit, else the base unit."""
        if (value := self.word(text)) is not None:
            return value
        number, unit = self._split(text)
        return (unit or bare or Unit(1.0)).to_base(float(number))

    def parse_series(self, text: str) -> list[float]:
        """Read '0.1,50,100' or 'start:stop:step'. A unit on the last value serves for all."""
        items = text.split(",")
        last = next((item for item in reversed(items) if self.word(item) is None), "0")
        shared = next((unit for _, unit in map(self._split, last.split(":")) if unit), Unit(1.0))
        values: list[float] = []
        for item in items:
            if (value := self.word(item)) is not None:
                values.append(value)
                continue
            parts = [self._split(part) for part in item.split(":")]
            units = {unit for _, unit in parts if unit} or {shared}
            if len(parts) not in (1, 3) or len({unit[:2] for unit in units}) > 1:
                raise StateError(
                    f"Cannot read {quoted(text)}: write a range as start:stop:step, in one unit."
                )
            numbers = [number for number, _ in parts]
            unit = units.pop()
            steps = numbers if len(numbers) == 1 else self._steps(*numbers)
            values += [unit.to_base(float(number)) for number in steps]
            if len(values) > MAX_SERIES_LENGTH:
                raise self._too_many()
        return values

    def parse_ends(self, text: str) -> list[float]:
        """Read 'low:high', or one value. A unit on the last serves for both."""
        return [self.parse(part, self.typed_unit(text)) for part in text.split(":")]

    def typed_unit(self, text: str) -> Unit | None:
        """The last unit that a value or a series states."""
        matches = map(_NUMBER_AND_UNIT.fullmatch, map(str.strip, re.split("[,:]", _signed(text))))
        units = [unit for match in matches if match and (unit := self.unit(match[2]))]
        return units[-1] if units else None

    def missed_ends(self, text: str) -> list[str]:
        """A sentence for each range of a sound series whose steps pass over its end."""
        sentences = []
        for item in text.split(","):
            if item.count(":") == 2:
                start, stop, step = (self._split(part)[0] for part in item.split(":"))
                if (last := self._steps(start, stop, step)[-1]) != stop:
                    sentences.append(
                        f"The {self.name} range {item.strip()} ends at {last.normalize():f}: "
                        f"steps of {step} do not reach {stop}."
                    )
        return sentences

    def _split(self, text: str) -> tuple[Decimal, Unit | None]:
        match = _NUMBER_AND_UNIT.fullmatch(_signed(text).strip()[:100])
        unit = self.unit(match[2]) if match and match[2] else None
        if match is None or (match[2] and unit is None) or len(text.strip()) > 100:
            raise StateError(
                f"Cannot read {quoted(text)} as a {self.name}: "
                f"give a finite number and a unit, such as {self.examples}."
            )
        return Decimal(match[1]), unit

    def _steps(self, start: Decimal, stop: Decimal, step: Decimal) -> list[Decimal]:
        if step == 0 or (stop - start) / step < 0:
            raise StateError(f"A {self.name} step of {step} does not lead from {start} to {stop}.")
        if (stop - start) / step >= MAX_SERIES_LENGTH:
            raise self._too_many()
        return [start + i * step for i in range(int((stop - start) / step) + 1)]

    def _too_many(self) -> StateError:
        return StateError(
            f"That is more than {MAX_SERIES_LENGTH:,} {self.name}s: use a larger step."
        )


def _signed(text: str) -> str:
    return text.replace("−", "-")


TEMPERATURE = Quantity(
    "temperature",
    {
        **dict.fromkeys(["k", "kelvin"], Unit(1.0, name="K")),
        **dict.fromkeys(["c", "celsius", "centigrade"], Unit(1.0, 273.15, "C")),
        **dict.fromkeys(["f", "fahrenheit"], Unit(5 / 9, 459.67 * 5 / 9, "F")),
        **dict.fromkeys(["r", "rankine"], Unit(5 / 9, name="R")),
    },
    "298.15K, 25C or 77F",
)

PRESSURE = Quantity(
    "pressure",
    {
        "pa": Unit(1e-6, name="Pa"),
        "hpa": Unit(1e-4, name="hPa"),
        "kpa": Unit(1e-3, name="kPa"),
        "mpa": Unit(1.0, name="MPa"),
        "gpa": Unit(1e3, name="GPa"),
        "mbar": Unit(1e-4, name="mbar"),
        **dict.fromkeys(["bar", "bara"], Unit(0.1, name="bar")),
        "barg": Unit(0.1, ATMOSPHERE_MPA, "barg"),
        "kbar": Unit(100.0, name="kbar"),
        "atm": Unit(ATMOSPHERE_MPA, name="atm"),
        **dict.fromkeys(["psi", "psia"], Unit(_PSI_MPA, name="psi")),
        "psig": Unit(_PSI_MPA, ATMOSPHERE_MPA, "psig"),
        "torr": Unit(ATMOSPHERE_MPA / 760, name="Torr"),
        "mmhg": Unit(ATMOSPHERE_MPA / 760, name="mmHg"),
    },
    "0.1MPa, 1bar, 1atm, 100kPa or 14.7psi",
)

LIQUID_PRESSURE = replace(
    PRESSURE, words=dict.fromkeys(["sat", "saturated", "saturation"], SATURATION)
)
