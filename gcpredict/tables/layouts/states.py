"""Finds the temperature and pressure columns of a table, and their units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gcpredict.errors import StateError, TableError, quoted
from gcpredict.tables.headings import PRESSURE_WORDS, TEMPERATURE_WORDS, words_of
from gcpredict.tables.layouts.columns import column_named
from gcpredict.tables.numbers import NumberStyle, looks_like_number
from gcpredict.tables.table import AmbiguityError, Cell, Table, is_blank, text_of
from gcpredict.units import Quantity, Unit

NO_COLUMN = "none"
UNIT_CHOICES = {
    "temperature": ("K", "C", "F"),
    "pressure": ("MPa", "kPa", "Pa", "bar", "mbar", "atm", "psi", "barg", "psig", "mmHg"),
}

_WORDS = {"temperature": TEMPERATURE_WORDS, "pressure": PRESSURE_WORDS}
_FILLERS = frozenset(["in", "deg", "degree", "degrees", "abs", "absolute"])
_PROPERTY_WORDS = frozenset(
    """boiling boil bp melting melt mp freezing fusion critical crit flash ignition autoignition
    decomposition glass triple storage store stored shipping vapor vapour vap sat saturation
    internal thermal log statement statements phrase phrases code codes""".split()  # noqa: SIM905
)
_NUMBER_START = re.compile(r"(?:\W|ca\.?){0,3}\d")
_PRECAUTION = re.compile(r"P[1-5]\d\d\b")  # as on a safety data sheet
_PROPERTY_SYMBOLS = frozenset(
    [*(("t", index) for index in "bcgm"), ("p", "c"), ("p", "value"), ("b", "p"), ("m", "p")]
)


@dataclass(frozen=True)
class StateColumn:
    """A column of temperatures or pressures. `unit` is None if each cell brings its own."""

    quantity: Quantity
    index: int
    name: str
    unit: str | None
    numbers: NumberStyle
    unit_index: int | None = None  # of a column that holds each row's unit

    def value(self, cells: Sequence[Cell]) -> float | None:
        """A record's value in K or MPa, or None if it is blank. Raises `StateError`."""
        cell = cells[self.index]
        if is_blank(cell):
            return None
        try:
            number, spelling = self.numbers.split(cell)
        except AmbiguityError as error:
            raise StateError(str(error), "ambiguous_number") from None
        except TableError:
            if (word := self.quantity.word(text_of(cell))) is None:
                raise self._unreadable(cell) from None
            return word
        if not spelling and self.unit_index is not None:
            spelling = text_of(cells[self.unit_index])
        if not spelling and self.unit is None:
            raise StateError(
                f"The {self.quantity.name} {quoted(text_of(cell))} has no unit: add one, "
                f"or set --{self.quantity.name}-unit.",
                "ambiguous_unit",
            )
        unit: Unit | None = self.quantity.unit(spelling or self.unit or "")
        if unit is None:
            raise self._unreadable(f"{number:g} {spelling}")
        return unit.to_base(number)

    def _unreadable(self, cell: Cell) -> StateError:
        return StateError(
            f"Cannot read {quoted(text_of(cell))} in the column {quoted(self.name)} as a "
            f"{self.quantity.name}: give one number, such as {self.quantity.examples}."
        )


def find_state_column(
    table: Table,
    quantity: Quantity,
    numbers: NumberStyle,
    column: str | None = None,
    unit: str | None = None,
) -> StateColumn | None:
    """The column of `units.TEMPERATURE` or `units.PRESSURE`, or None if the table has none.

    `column` (a name, or 'none') and `unit` are the user's word. Where one is needed, an
    `AmbiguityError` asks for it, as the option temperature_column, pressure_unit and so on.
    """
    choices = UNIT_CHOICES[quantity.name]
    unit_option = f"{quantity.name}_unit"
    if unit is not None and quantity.unit(unit) is None:
        raise AmbiguityError(f"{quoted(unit)} is no unit of {quantity.name}.", unit_option, choices)
    if column is None:
        index = _find(table, quantity)
    elif column.lower() == NO_COLUMN:
        return None
    else:
        index = column_named(table, column, f"{quantity.name}_column")
    if index is None:
        return None
    name = table.header[index]
    headed = _unit_in(name, quantity)
    if unit is not None and headed is not None and quantity.unit(unit) != quantity.unit(headed):
        table.notes.append(f"The column {quoted(name)} was read in {unit}, as asked.")
    unit_index = _unit_column(table, quantity)
    unit = unit or headed
    if unit is None and unit_index is None and any(map(looks_like_number, table.sampled(index))):
        raise AmbiguityError(f"The column {quoted(name)} states no unit.", unit_option, choices)
    return StateColumn(quantity, index, name, unit, numbers, unit_index)


def _find(table: Table, quantity: Quantity) -> int | None:
    sure, possible = [], []
    for index, name in enumerate(table.header):
        words = _words(name, quantity)
        own = _WORDS[quantity.name].intersection(words)
        others = [word for word in words if word not in own and not word.isdigit()]
        if own == {"p"} and any(_PRECAUTION.match(text_of(c)) for c in table.sampled(index)):
            continue
        if _is_unit_alone(name, quantity) or (
            own and words[0] in own and (not others or quantity.unit("".join(others)))
        ):
            sure.append(index)
        elif own and not _is_unit_heading(words) and not _is_property(words):
            is_hinted = words[0] in own or max(map(len, own)) > 1 or _unit_in(name, quantity)
            if is_hinted and any(_NUMBER_START.match(text_of(c)) for c in table.sampled(index)):
                possible.append(index)
    if len(sure) == 1 or not (sure or possible):
        return sure[0] if sure else None
    names = [table.header[index] for index in sure or possible]
    question = (
        f"Several columns may be the {quantity.name} to predict at."
        if len(names) > 1
        else f"The column {quoted(names[0])} may or may not be the {quantity.name} to predict at."
    )
    raise AmbiguityError(question, f"{quantity.name}_column", [*names, NO_COLUMN])


def _is_property(words: list[str]) -> bool:
    """A boiling temperature, a vapour pressure, Tb or a p-value is not the state asked for."""
    return not _PROPERTY_WORDS.isdisjoint(words) or tuple(words[:2]) in _PROPERTY_SYMBOLS


def _words(name: str, quantity: Quantity) -> list[str]:
    words = [word for word in words_of(name) if word not in _FILLERS]
    if len(words) == 1:  # 'TEMPC' and 'Pbar'; but Tc, Pa and the like mean other things
        for own in _WORDS[quantity.name]:
            rest = words[0].removeprefix(own)
            if rest != words[0] and len(words[0]) > 2 and quantity.unit(rest):
                return [own, rest]
    return words


def _unit_in(name: str, quantity: Quantity) -> str | None:
    """The unit that ends a heading. 'T (K) x 100' and 'P (10^5 Pa)' have none that is safe."""
    words = _words(name, quantity)
    if any(word.isdigit() for word in words):
        return None
    for start in range(len(words)):
        spelling = "".join(words[start:])
        is_prefixed = start > 0 and words[start - 1] in ("k", "m", "g", "gauge", "kilo", "mega")
        if quantity.unit(spelling) and not is_prefixed and not {"gauge", "g"} & {*words[:start]}:
            customary = {choice.lower(): choice for choice in UNIT_CHOICES[quantity.name]}
            return customary.get(spelling, spelling)
    return None


def _is_unit_alone(name: str, quantity: Quantity) -> bool:
    """'psi' or '°C'; a bare C, F, K or Pa may as well be an element."""
    spelling = name.strip("()[] ")
    return quantity.unit(spelling) is not None and (len(spelling) > 2 or not spelling.isalpha())


def _is_unit_heading(words: list[str]) -> bool:
    return len(words) == 2 and words[1] in ("unit", "units")


def _unit_column(table: Table, quantity: Quantity) -> int | None:
    for index, words in enumerate(map(words_of, table.header)):
        if _is_unit_heading(words) and words[0] in _WORDS[quantity.name]:
            return index
    return None
