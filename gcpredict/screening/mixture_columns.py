"""Mixture rows: smiles_1, smiles_2, … with mole_fraction_1, … or mass_fraction_1, …"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gcpredict.errors import MixtureError, TableError, quoted
from gcpredict.prediction.results import TABLE_FIELDS
from gcpredict.prediction.substance import Substance, substance_of
from gcpredict.tables.composition import require_pure
from gcpredict.tables.compounds import CompoundColumns
from gcpredict.tables.headings import words_of
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.table import Cell, Table, is_blank, text_of

_COMPONENT = re.compile(r"smiles(\d+)")
_FRACTION = re.compile(r"(mole?|mass|weight)frac(?:tion)?(\d+)(%?)")
_ADVICE = "A mixture is read from the columns smiles_1, smiles_2 and mass_fraction_1."


class FractionColumn(NamedTuple):
    place: int
    is_percent: bool


@dataclass(frozen=True)
class MixtureColumns:
    """The columns of each component, by its number."""

    components: dict[int, int]
    mole: dict[int, FractionColumn]
    mass: dict[int, FractionColumn]
    numbers: NumberStyle
    compound: int | None  # a plain 'smiles' column, for the rows that have no components

    def substance(self, cells: Sequence[Cell]) -> Substance:
        """Blank components are left out, so one file may hold compounds and mixtures alike."""
        smiles = {
            n: text for n, place in self.components.items() if (text := text_of(cells[place]))
        }
        if self.compound is not None and (compound := text_of(cells[self.compound])):
            if smiles:
                raise MixtureError(
                    "The row has both a SMILES and components: give one or the other."
                )
            return compound
        mole, mass = (self._fractions(kind, cells, list(smiles)) for kind in (self.mole, self.mass))
        return substance_of(list(smiles.values()), mole, mass) if smiles else ""

    def _fractions(
        self, columns: dict[int, FractionColumn], cells: Sequence[Cell], present: list[int]
    ) -> list[float] | None:
        given = {
            number: self._fraction(cells[place], is_percent)
            for number, (place, is_percent) in columns.items()
            if not is_blank(cells[place])
        }
        if not given:
            return None
        for number, fraction in given.items():
            if fraction and number not in present:
                raise MixtureError(f"Component {number} has a fraction but no SMILES.")
        for number in present[:-1]:
            if number not in given:
                raise MixtureError(
                    f"Component {number} has no fraction; only the last may be left out."
                )
        return [given[number] for number in present if number in given]

    def _fraction(self, cell: Cell, is_percent: bool) -> float:
        try:
            number, unit = self.numbers.split(cell)
        except TableError as error:
            raise MixtureError(f"A fraction cannot be read. {error}") from None
        if unit not in ("", "%"):
            raise MixtureError(f"A fraction is a number such as 0.3 or 30 %, not {quoted(cell)}.")
        return number / 100 if unit or is_percent else number


def find_mixture_columns(table: Table, numbers: NumberStyle) -> MixtureColumns | None:
    """None unless the table has both numbered SMILES and fractions."""
    components: dict[int, int] = {}
    mole: dict[int, FractionColumn] = {}
    mass: dict[int, FractionColumn] = {}
    for place, heading in enumerate(table.header):
        name = "".join(words_of(heading))
        if match := _COMPONENT.fullmatch(name):
            is_new = components.setdefault(int(match[1]), place) == place
        elif match := _FRACTION.fullmatch(name):
            column = FractionColumn(place, bool(match[3]))
            kind = mole if match[1].startswith("mol") else mass
            is_new = kind.setdefault(int(match[2]), column) == column
        else:
            continue
        if not is_new or re.search(r"\d \(\d+\)$", heading):
            raise TableError(f"The column {quoted(heading)} repeats another: remove one of them.")
    if not (components and (mole or mass)):
        return None
    plain = (place for place, name in enumerate(table.header) if words_of(name) == ["smiles"])
    return MixtureColumns(dict(sorted(components.items())), mole, mass, numbers, next(plain, None))


def refuse_unread_composition(table: Table, structure: CompoundColumns | MixtureColumns) -> None:
    """The results of an earlier screen, such as its mole_fractions, say nothing of a row."""
    understood = set()
    if {"canonical_smiles", "parameter_set"} <= set(table.header):
        names = (re.sub("^(input_)+", "", name) for name in table.header)
        understood = {place for place, name in enumerate(names) if name in TABLE_FIELDS}
    if isinstance(structure, CompoundColumns):
        require_pure(table, structure.places[:1], {*understood, *structure.ions}, _ADVICE)
        return
    understood |= {column.place for column in (*structure.mole.values(), *structure.mass.values())}
    plain = [] if structure.compound is None else [structure.compound]
    require_pure(table, [*structure.components.values(), *plain], understood)
