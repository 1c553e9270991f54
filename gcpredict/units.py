"""Temperatures and pressures as people write them, converted to K and MPa (absolute)."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from gcpredict.errors import StateError, quoted

STANDARD_TEMPERATURE_K = 298.15
ATMOSPHERE_MPA = 0.101325
MAX_SERIES_LENGTH = 10_000

_PSI_MPA = 6.894757293168e-3
_NUMBER_AND_UNIT = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)\s*(\D*)")


class Unit(NamedTuple):
    """base = value * scale + offset."""

    scale: float
    offset: float = 0.0

    def to_base(self, value: float) -> float:
        # Rounded so that 50C is 323.15 K and not its neighbour in floating point.
        return float(f"{value * self.scale + self.offset:.13g}")


@dataclass(frozen=True)
class Quantity:
    """A physical quantity and the spellings of its units."""

    name: str
    units: dict[str, Unit]
    examples: str

    def unit(self, spelling: str) -> Unit | None:
        """The unit with this spelling, in any case and with or without a degree sign."""
        folded = unicodedata.normalize("NFKC", spelling.replace("º", "°")).lower()
        return self.units.get(re.sub(r"^(?:°|degrees?|deg\.?)|[\s_()]", "", folded.strip()))

    def parse(self, text: str, bare: Unit | None = None) -> float:
        """Read '50C' or '500 bar'. A number alone is in the `bare` unit, else the base unit."""
        number, unit = self._split(text)
        return (unit or bare or Unit(1.0)).to_base(float(number))

    def parse_series(self, text: str) -> list[float]:
        """Read '0.1,50,100' or 'start:stop:step'. A unit on the last value serves for all."""
        items = [[self._split(part) for part in item.split(":")] for item in text.split(",")]
        shared = next((unit for _, unit in items[-1] if unit), Unit(1.0))
        values: list[float] = []
        for parts in items:
            units = {unit for _, unit in parts if unit} or {shared}
            if len(parts) not in (1, 3) or len(units) > 1:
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

    def _split(self, text: str) -> tuple[Decimal, Unit | None]:
        match = _NUMBER_AND_UNIT.fullmatch(text.strip().replace("−", "-")[:100])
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


TEMPERATURE = Quantity(
    "temperature",
    {
        **dict.fromkeys(["k", "kelvin"], Unit(1.0)),
        **dict.fromkeys(["c", "celsius", "centigrade"], Unit(1.0, 273.15)),
        **dict.fromkeys(["f", "fahrenheit"], Unit(5 / 9, 459.67 * 5 / 9)),
        **dict.fromkeys(["r", "rankine"], Unit(5 / 9)),
    },
    "298.15K, 25C or 77F",
)

PRESSURE = Quantity(
    "pressure",
    {
        "pa": Unit(1e-6),
        "hpa": Unit(1e-4),
        "kpa": Unit(1e-3),
        "mpa": Unit(1.0),
        "gpa": Unit(1e3),
        "mbar": Unit(1e-4),
        **dict.fromkeys(["bar", "bara"], Unit(0.1)),
        "barg": Unit(0.1, ATMOSPHERE_MPA),
        "kbar": Unit(100.0),
        "atm": Unit(ATMOSPHERE_MPA),
        **dict.fromkeys(["psi", "psia"], Unit(_PSI_MPA)),
        "psig": Unit(_PSI_MPA, ATMOSPHERE_MPA),
        **dict.fromkeys(["torr", "mmhg"], Unit(ATMOSPHERE_MPA / 760)),
    },
    "0.1MPa, 1bar, 1atm, 100kPa or 14.7psi",
)
