"""Which columns an answer shows, in what order and in which units."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.errors import TableError, quoted
from gcpredict.model.properties import LAWS
from gcpredict.presentation.output_units import Names, OutputUnits, all_units, listed

_BASE = OutputUnits()
_WITHOUT_UNIT = {
    field: field.removesuffix(f"_{law.suffix}")
    for law in LAWS.values()
    for field in (law.field, *law.bound_fields)
}
_UNDERSTOOD = "understood_name"
_DIGITS = 12  # so that 298.15 K is 25 °C, and not its neighbour in floating point


class Column(NamedTuple):
    """A field of the results in some units, or with a `place` a column of the user's table."""

    name: str
    field: str
    units: OutputUnits = _BASE
    place: int | None = None

    @classmethod
    def of(cls, field: str, units: OutputUnits) -> "Column":
        return cls(units.name_for(field), field, units)

    def numbers(self, values: Floats) -> Floats:
        """From the field's own unit to the column's."""
        unit = self.units.unit_for(self.field)[1]
        if unit is None or self.name == self.field:
            return values
        with np.errstate(all="ignore"):
            size = np.maximum(np.abs(values), unit.offset) / unit.scale
            factor = 10 ** np.clip(_DIGITS - np.ceil(np.log10(size)), 0, 22)
            converted = ((values - unit.offset) / unit.scale * factor).round() / factor
        return np.where(np.isfinite(converted), converted + 0.0, np.nan)  # never -0

    def cells(self, values: list[Any]) -> list[Any]:
        """Likewise for a list, which has None for no value."""
        if self.place is not None or self.units == _BASE:
            return values
        if self.field == "measured_limits":  # it names other columns
            renamed = {names: self._renamed(names) for names in set(values)}
            return [renamed[names] for names in values]
        if self.name == self.field:
            return values
        numbers = self.numbers(np.array(values, float))
        return list(np.where(np.isnan(numbers), np.array(None), numbers).tolist())

    def _renamed(self, fields: str | tuple[str, ...]) -> str | tuple[str, ...]:
        if isinstance(fields, str):
            return ";".join(map(self.units.name_for, fields.split(";")))
        return tuple(map(self.units.name_for, fields))


def select(
    fields: Sequence[str],
    columns: Names = None,
    output_units: Names | OutputUnits = None,
    inputs: Sequence[str] = (),
) -> tuple[Column, ...]:
    """The `columns` in their order, or else all `fields`.

    The user's own columns, `inputs`, all come first, unless `columns` names some of them.
    One that has a result's name gets the prefix 'input_'. Their 'name' is the exception, since
    scripts rely on it: there the result gives way, as 'understood_name'.
    """
    units = output_units if isinstance(output_units, OutputUnits) else _BASE.changed(output_units)
    has_names = "name" in map(str.lower, inputs)
    everything = (_UNDERSTOOD if field == "name" and has_names else field for field in fields)
    wanted = listed(columns, "columns") or tuple(everything)
    named = {name: column_named(name, fields, units) for name in wanted}
    if "name" in inputs and "name" in named:
        named["name"] = None
    # Beside density_g_mL, density_kg_m3 is meant as it stands.
    for name, column in named.items():
        if column and name in fields and column.name != name and column.name in named:
            named[name] = Column(name, name)
    results = {*fields, *(each.name for each in named.values() if each)}
    own = _passed_through(inputs, results - {"name"})
    known = {f"input_{each.field}": each for each in own} | {each.name: each for each in own}
    chosen = []
    for name, column in named.items():
        if (column := column or known.get(name)) is None:
            raise _unknown(name, [*map(units.name_for, fields), *(each.name for each in own)])
        chosen.append(column)
    names_inputs = any(column.place is not None for column in chosen)
    shown = chosen if names_inputs else own + chosen
    return tuple({column.name: column for column in shown}.values())


def column_named(name: str, fields: Sequence[str], units: OutputUnits = _BASE) -> Column | None:
    """'density_kg_m3' and 'density' are given in `units`; 'density_lb_gal' as it says."""
    if name in fields:
        return Column.of(name, units)
    if name == _UNDERSTOOD and "name" in fields:
        return Column(name, "name")
    for field in fields:
        stem = _BASE.unit_for(field)[0]
        if name in (stem, _WITHOUT_UNIT.get(field)):
            return Column.of(field, units)
        if stem != field and name.startswith(stem) and (found := _by_name(field).get(name)):
            return found
    return None


def records_with(
    columns: Sequence[Column], records: Sequence[Mapping[str, Any]]
) -> list[dict[str, Any]]:
    """From records that have every field in its own unit."""
    cells = [column.cells([record[column.field] for record in records]) for column in columns]
    names = [column.name for column in columns]
    return [dict(zip(names, row, strict=True)) for row in zip(*cells, strict=True)]


@lru_cache(maxsize=64)
def _by_name(field: str) -> dict[str, Column]:
    return {units.name_for(field): Column.of(field, units) for units in all_units()}


def _passed_through(inputs: Sequence[str], results: set[str]) -> list[Column]:
    taken, columns = {*inputs, *results}, []
    for place, heading in enumerate(inputs):
        name = heading
        if heading in results:
            while name in taken:
                name = f"input_{name}"
            taken.add(name)
        columns.append(Column(name, heading, place=place))
    return columns


def _unknown(name: str, names: list[str]) -> TableError:
    close = get_close_matches(name[:100], names, 1, 0.5)
    hint = f" Did you mean {quoted(close[0])}?" if close else ""
    return TableError(
        f"There is no column {quoted(name)}.{hint} The columns are {', '.join(names)[:1500]}.",
        "invalid_option",
    )
