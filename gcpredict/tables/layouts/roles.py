"""The record of which column of a table has which role."""

import re
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from types import MappingProxyType

from gcpredict.errors import quoted
from gcpredict.tables.headings import words_of
from gcpredict.tables.layouts.options import NO_COLUMN, LayoutOptions
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import SAMPLE_RECORDS, AmbiguityError, Table, text_of


class Role(Enum):
    COMPOUND = auto()
    IDENTIFIER = auto()  # a further name, number or structure of a compound
    AMOUNT = auto()
    DENSITY = auto()
    PROPERTY = auto()
    QUANTITY = auto()  # says what each row's value is
    UNIT = auto()
    TEMPERATURE = auto()
    PRESSURE = auto()
    UNCERTAINTY = auto()
    LOADING = auto()
    PHASE = auto()
    SOURCE = auto()
    RESULT = auto()  # of an earlier screen
    IGNORED = auto()  # at the user's word
    HARMLESS = auto()
    UNREAD = auto()


class Columns:
    """A table's columns, and the roles that they have been given so far.

    With `is_measured`, the rows hold measured values. `defined` has the SMILES of the
    case-folded names whose meaning the user gave.
    """

    def __init__(
        self,
        table: Table,
        options: LayoutOptions,
        *,
        is_measured: bool = False,
        defined: Mapping[str, str] = MappingProxyType({}),
    ) -> None:
        self.table, self.header, self.options = table, table.header, options
        self.is_measured, self.defined = is_measured, dict(defined)
        self.numbers = NumberStyle.of(table, options.decimal)
        self.words = [words_of(name) for name in table.header]
        self.roles: dict[int, Role] = {}
        self._readings: dict[int, str] = {}
        self._texts: dict[int, list[str]] = {}
        chosen = (name for option, name in vars(options).items() if option.endswith("_column"))
        self._reserved = {place for name in chosen if name for place in self._called(name)}
        for name in options.ignore_columns:
            self.give(Role.IGNORED, [self._place_of(name, "ignore_columns")])

    def give(self, role: Role, places: Iterable[int | None], reading: str = "") -> None:
        """`reading`, such as 'density in kg/m3', is for `describe`."""
        for place in places:
            if place is not None:
                self.roles[place] = role
                if reading:
                    self._readings[place] = reading

    def free(self, *also: Role) -> list[int]:
        """The columns that have no role and that no option names, and those with one of `also`."""
        return [
            place
            for place in range(len(self.header))
            if (self.roles[place] in also if place in self.roles else place not in self._reserved)
        ]

    def having(self, *roles: Role) -> list[int]:
        return sorted(place for place, role in self.roles.items() if role in roles)

    def headed(self, pattern: re.Pattern[str], *also: Role) -> list[int]:
        """The free columns whose heading's words, run together, are the pattern."""
        return [p for p in self.free(*also) if pattern.fullmatch("".join(self.words[p]))]

    def named_by(self, option: str) -> int | None:
        """The column that the user named with this option, in any case or spacing."""
        name = getattr(self.options, option)
        return None if name is None or self.is_declined(option) else self._place_of(name, option)

    def is_declined(self, option: str) -> bool:
        return (getattr(self.options, option) or "").lower() == NO_COLUMN

    def texts(self, place: int) -> list[str]:
        """The first cells that are not blank."""
        if place not in self._texts:
            self._texts[place] = [*filter(None, map(text_of, self.table.sampled(place)))]
        return self._texts[place]

    @property
    def is_all_sampled(self) -> bool:
        return len(self.table.sample) < SAMPLE_RECORDS

    def is_blank(self, place: int) -> bool:
        """To the end of the table."""
        return self.is_all_sampled and not self.texts(place)

    def describe(self) -> str:
        places = sorted(self._readings, key=lambda place: self.roles[place].value)
        readings = (f"{quoted(self.header[place])} as {self._readings[place]}" for place in places)
        return f"Read {', '.join(readings)}."

    def listed(self, places: Iterable[int], most: int = 20) -> str:
        names = [quoted(self.header[place]) for place in places]
        return ", ".join(names[:most]) + ", …" * (len(names) > most)

    def _called(self, name: str) -> list[int]:
        if name in self.header:
            return [self.header.index(name)]
        wanted = words_of(name)
        return [place for place, words in enumerate(self.words) if words == wanted]

    def _place_of(self, name: str, option: str) -> int:
        if len(found := self._called(name)) != 1:
            raise AmbiguityError(f"There is no column {quoted(name)}.", option, self.header)
        return found[0]
