"""Finds a table's columns of the properties beside the density, and reads their cells."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from gcpredict.errors import TableError, quoted
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Law
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import Cell, Table

_FILLER = r"(?:(?:measured|experimental|exp\.?|dynamic|absolute|liquid|saturated)[\s_]+)*"


def _heading_of(law: Law) -> re.Pattern[str]:
    """The name or symbol, and then the rest, which should be a unit."""
    name = law.name.replace("_", r"[\s_-]?").replace("our", "ou?r")
    return re.compile(rf"{_FILLER}(?:{name}|{law.symbol})(?![^\W_])(?:[\W_]+in\b)?(.*)", re.I)


_HEADINGS = {law: _heading_of(law) for law in LAWS.values()}


@dataclass(frozen=True)
class PropertyColumn:
    """`scale` is None if the heading has no unit of this property."""

    law: Law
    index: int
    heading: str
    spelling: str
    scale: float | None
    numbers: NumberStyle

    def read(self, cells: Sequence[Cell]) -> tuple[float, str]:
        """In the law's unit, and as it was given."""
        number = self.numbers.parse(cells[self.index])
        return float(f"{number * (self.scale or 1):.12g}"), f"{number:.12g} {self.spelling}"

    def require_unit(self) -> None:
        if self.scale is None:
            raise TableError(
                f"The column {quoted(self.heading)} states no unit of {self.law.label}: end its "
                f"heading with one of {', '.join(self.law.units)}.",
                "invalid_property",
            )


def find_property_columns(table: Table, numbers: NumberStyle) -> list[PropertyColumn]:
    """Where a property has a column with a unit, its others, such as its source, are not meant."""
    found = []
    for index, heading in enumerate(table.header):
        for law, pattern in _HEADINGS.items():
            if match := pattern.fullmatch(unicodedata.normalize("NFKC", heading[:200]).strip()):
                spelling = match[1].strip(" _,/:()[]")
                scale = law.scale_of(spelling)
                found.append(PropertyColumn(law, index, heading, spelling, scale, numbers))
    with_unit = {column.law for column in found if column.scale}
    return [column for column in found if column.scale or column.law not in with_unit]
