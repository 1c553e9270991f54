"""Conditions on numeric results, as people write them: 'viscosity < 10 cP, density > 0.9 g/mL'."""

import math
import operator
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from gcpredict.errors import TableError, quoted
from gcpredict.model.properties import LAWS, vapour_pressure
from gcpredict.presentation.output_units import OutputUnits, unit_named
from gcpredict.presentation.selection import Column, column_named
from gcpredict.units import Unit

MAX_CONDITIONS = 32
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_CONDITION = re.compile(
    r"([^<>]{1,80}?) ?([<>]=?) ?([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?) ?([^\d\s].{0,20})?"
)


class Condition(NamedTuple):
    """A row without the value fails it, except that a salt's vapour pressure counts as zero."""

    field: str
    sign: str
    limit: float  # in the field's own unit

    def holds(self, values: Any) -> Any:
        """For numbers, arrays and SQL expressions alike."""
        return _COMPARISONS[self.sign](values, self.limit)

    @property
    def admits_salts(self) -> bool:
        law = vapour_pressure.LAW
        return self.field in (law.field, *law.bound_fields) and bool(self.holds(0.0))


def is_pure_salt(canonical_smiles: str | None) -> bool:
    return "." in (canonical_smiles or "") and " + " not in (canonical_smiles or "")


def density_conditions(low: float | None, high: float | None) -> tuple[Condition, ...]:
    limits = (">=", low), ("<=", high)
    return tuple(Condition("density_kg_m3", sign, at) for sign, at in limits if at is not None)


def conditions_of(texts: Sequence[str], fields: Sequence[str]) -> tuple[Condition, ...]:
    """Each text holds one, or several joined by commas or 'and'. `fields` may be named."""
    joined = " ".join(",".join(texts).split()).replace("≤", "<=").replace("≥", ">=")
    parts = [part.strip() for part in re.split(r",| and ", joined) if part.strip()]
    if len(parts) > MAX_CONDITIONS:
        raise _invalid(f"Give at most {MAX_CONDITIONS} conditions, not {len(parts):,}.")
    return tuple(_condition(part, fields) for part in parts)


def _condition(text: str, fields: Sequence[str]) -> Condition:
    if not (match := _CONDITION.fullmatch(text)):
        raise _invalid(
            f"Cannot read the condition {quoted(text)}: write a result, one of <, <=, > and >=, "
            "and a number with a decimal point, such as 'viscosity < 10.5 mPa s'."
        )
    name, sign, number, spelling = match.groups()
    name = re.sub("[ -]", "_", name).replace("vapor", "vapour")
    if (column := column_named(name, fields)) is None:
        raise _invalid(f"Cannot filter on {quoted(name)}: use {', '.join(fields)}.")
    unit = _unit_of(column, spelling, text) if spelling else _named_unit(column, name, text)
    if not math.isfinite(limit := unit.to_base(float(number))):
        raise _invalid(f"The number in {quoted(text)} is too large.")
    return Condition(column.field, sign, limit)


def _named_unit(column: Column, name: str, text: str) -> Unit:
    """'vapour_pressure < 100' could be meant in any unit, so none is guessed."""
    unit = column.units.unit_for(column.field)[1]
    if unit is not None and name != column.name:
        raise _invalid(f"Give {quoted(text)} a unit, or use a name that has one: {column.name}.")
    return unit or Unit(1.0)


def _unit_of(column: Column, spelling: str, text: str) -> Unit:
    for law in LAWS.values():
        is_own = column.field in (law.field, *law.bound_fields)
        if is_own and (scale := law.scale_of(spelling)):
            return Unit(scale)
    if OutputUnits().unit_for(column.field)[1] is not None:
        quantity, unit = unit_named(spelling)
        if OutputUnits(**{quantity: unit}).unit_for(column.field)[1] == unit:
            return unit
    raise _invalid(
        f"In {quoted(text)}, {quoted(spelling)} is no unit that {column.field} can be given in."
    )


def _invalid(message: str) -> TableError:
    return TableError(message, "invalid_option")
