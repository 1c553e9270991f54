"""Finds the temperature and pressure columns of a table, and their units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from gcpredict.errors import StateError, TableError, quoted
from gcpredict.sentences import Advice, Words, joined
from gcpredict.tables.headings import PRESSURE_WORDS, TEMPERATURE_WORDS, unit_spellings, words_of
from gcpredict.tables.layouts.options import NO_COLUMN
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.numbers import NumberStyle, looks_like_number
from gcpredict.tables.table import AmbiguityError, Cell, is_blank, text_of
from gcpredict.units import TEMPERATURE, Quantity, Unit

UNIT_CHOICES = {
    "temperature": ("K", "C", "F"),
    "pressure": ("MPa", "kPa", "Pa", "bar", "mbar", "atm", "psi", "barg", "psig", "mmHg"),
}

_WORDS = {"temperature": TEMPERATURE_WORDS, "pressure": PRESSURE_WORDS}
_ROLES = {"temperature": Role.TEMPERATURE, "pressure": Role.PRESSURE}
_FILLERS = frozenset(["in", "deg", "degree", "degrees", "abs", "absolute"])
_PROPERTY_WORDS = frozenset(
    """boiling boil bp melting melt mp freezing fusion critical crit flash ignition autoignition
    decomposition glass triple storage store stored shipping vapor vapour vap sat saturation
    internal thermal log statement statements phrase phrases code codes""".split()  # noqa: SIM905
)
_CELSIUS_SYMBOL = re.compile("(?:θ|theta)(?:c|celsius)")
# Density meters have several thermometers. This one is that of the reading.
_DENSITY_TEMPERATURE = re.compile(
    r"(?:(?:density|dens|rho|ρ|dichte) temp(?:eratur[ea]?)?"
    r"|temp(?:eratur[ea]?)? (?:density|dichte))"
    r"(?!\S)(?!.*(?:coeff|correction|uncertainty))"
)
# Beside measured values, such words leave no doubt that it is the state of the measurement.
_OF_THE_SAMPLE = frozenset(
    "cell sample measuring measurement measured meas actual exp experimental of".split()  # noqa: SIM905
)
_NOT_THE_STATE = frozenset(["u", "uncertainty", "air"])
_STATED_TEMPERATURE = re.compile(r"(-?\d+(?:[.,]\d+)?) ?(℃|[°º]? ?[CFK](?![^\W_]))")
_NUMBER_START = re.compile(r"(?:\W|ca\.?){0,3}\d")
_PRECAUTION = re.compile(r"P[1-5]\d\d\b")  # as on a safety data sheet
_PROPERTY_SYMBOLS = frozenset(
    [*(("t", index) for index in "bcgm"), ("p", "c"), ("p", "value"), ("b", "p"), ("m", "p")]
)


@dataclass(frozen=True)
class StateColumn:
    """A column of temperatures or pressures. `unit` is None if each cell brings its own."""

    quantity: Quantity
    place: int
    name: str
    unit: str | None
    numbers: NumberStyle
    unit_place: int | None = None  # of a column that holds each row's unit

    @property
    def typed_unit(self) -> Unit | None:
        return self.quantity.unit(self.unit or "")

    def value(self, cells: Sequence[Cell]) -> float | None:
        """A record's value in K or MPa, or None if it is blank. Raises `StateError`."""
        cell = cells[self.place]
        if is_blank(cell):
            return None
        try:
            number, spelling = self.numbers.split(cell)
        except AmbiguityError as error:
            raise StateError(error.sentence, "ambiguous_number") from None
        except TableError:
            if (word := self.quantity.word(text_of(cell))) is None:
                raise self._unreadable(cell) from None
            return word
        if not spelling and self.unit_place is not None:
            spelling = text_of(cells[self.unit_place])
        if not spelling and self.unit is None:
            raise StateError(
                joined(
                    f"The {self.quantity.name} {quoted(text_of(cell))} has no unit: add one.",
                    Advice("Or set {unit:option}.", unit=f"{self.quantity.name}_unit"),
                ),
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


def find_state(columns: Columns, quantity: Quantity) -> StateColumn | None:
    """The column of `units.TEMPERATURE` or `units.PRESSURE`, or None if the table has none.

    In doubt, an `AmbiguityError` asks for the option temperature_column, pressure_unit or the like.
    """
    column_option, unit_option = f"{quantity.name}_column", f"{quantity.name}_unit"
    choices, unit = UNIT_CHOICES[quantity.name], getattr(columns.options, unit_option)
    if unit is not None and quantity.unit(unit) is None:
        raise AmbiguityError(f"{quoted(unit)} is no unit of {quantity.name}.", unit_option, choices)
    if columns.is_declined(column_option):
        return None
    named = columns.named_by(column_option)
    if (place := _find(columns, quantity) if named is None else named) is None:
        return None
    name = columns.header[place]
    headed = _ending_unit(name, quantity) if named is None else unit_in(name, quantity)
    if unit is not None and headed is not None and quantity.unit(unit) != quantity.unit(headed):
        columns.table.notes.append(f"The column {quoted(name)} was read in {unit}, as asked.")
    unit, unit_place = unit or headed, _unit_column(columns, quantity)
    if unit is None and unit_place is None and any(map(looks_like_number, columns.texts(place))):
        question: Words = f"The column {quoted(name)} states no unit."
        if named is None and len(name) == 1:  # such as Hansen's P
            template = "If it holds no {what}s, set {column:option} to {none:typed}."
            advice = Advice(template, what=quantity.name, column=column_option, none=NO_COLUMN)
            question = joined(question, advice)
        raise AmbiguityError(question, unit_option, choices)
    columns.give(_ROLES[quantity.name], [place], quantity.name + f" in {unit}" * bool(unit))
    columns.give(Role.UNIT, [unit_place])
    return StateColumn(quantity, place, name, unit, columns.numbers, unit_place)


def unit_in(name: str, quantity: Quantity) -> str | None:
    """Wherever it stands in the heading, as in 'Probe 2 (°C), mean'."""
    if (unit := _ending_unit(name, quantity)) or {"gauge", "g"} & {*words_of(name)}:
        return unit
    spellings = (text for text in unit_spellings(name) if quantity.unit(text))
    return next((_ending_unit(text, quantity) for text in spellings), None)


@lru_cache(maxsize=16)
def temperature_in(heading: str) -> float | None:
    """In K, that of a heading such as 'Density at 15 °C'."""
    match = _STATED_TEMPERATURE.search(heading[:200])
    unit = TEMPERATURE.unit(match[2]) if match else None
    return unit.to_base(float(match[1].replace(",", "."))) if match and unit else None


def _find(columns: Columns, quantity: Quantity) -> int | None:
    places = columns.free(Role.RESULT)
    if columns.is_measured and quantity.name == "temperature":
        own_thermometer = [
            place for place in places if _DENSITY_TEMPERATURE.match(" ".join(columns.words[place]))
        ]
        if len(own_thermometer) == 1:
            return own_thermometer[0]
    sure: list[int] = []
    likely: list[int] = []
    possible: list[int] = []
    for place in places:
        name = columns.header[place]
        words = _words(name, quantity)
        own = _WORDS[quantity.name].intersection(words)
        others = [word for word in words if word not in own and not word.isdigit()]
        if own == {"p"} and any(map(_PRECAUTION.match, columns.texts(place))):
            continue
        if _is_unit_alone(name, quantity) or (
            own and words[0] in own and _is_unit_or_nothing(others, quantity)
        ):
            sure.append(place)
        elif quantity.name == "temperature" and _CELSIUS_SYMBOL.fullmatch("".join(words)):
            likely.append(place)
        elif columns.is_measured and not _NOT_THE_STATE.isdisjoint(words):
            continue
        elif own and not _is_unit_heading(words) and not _is_property(words):
            is_hinted = words[0] in own or max(map(len, own)) > 1 or _ending_unit(name, quantity)
            if is_hinted and any(map(_NUMBER_START.match, columns.texts(place))):
                rest = [word for word in others if word not in _OF_THE_SAMPLE]
                is_own = rest != others and _is_unit_or_nothing(rest, quantity)
                (likely if is_own and columns.is_measured else possible).append(place)
    if len(sure or likely) == 1:
        return (sure or likely)[0]
    if not (names := [columns.header[place] for place in sure or likely + possible]):
        return None
    state = (
        f"the {quantity.name} {'of the measurement' if columns.is_measured else 'to predict at'}"
    )
    question = (
        f"Several columns may be {state}."
        if len(names) > 1
        else f"The column {quoted(names[0])} may or may not be {state}."
    )
    raise AmbiguityError(question, f"{quantity.name}_column", [*names, NO_COLUMN])


def _is_unit_or_nothing(words: list[str], quantity: Quantity) -> bool:
    return not words or quantity.unit("".join(words)) is not None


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


def _ending_unit(name: str, quantity: Quantity) -> str | None:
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


def _unit_column(columns: Columns, quantity: Quantity) -> int | None:
    for place in columns.free():
        if _is_unit_heading(words := columns.words[place]) and words[0] in _WORDS[quantity.name]:
            return place
    return None
