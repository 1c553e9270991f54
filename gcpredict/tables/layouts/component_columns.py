"""Finds the columns that name the components of mixtures."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace

from gcpredict.tables.headings import structure_kind, words_of
from gcpredict.tables.layouts.columns import column_named
from gcpredict.tables.layouts.compounds import CompoundColumns, find_compound_columns
from gcpredict.tables.layouts.mixture_options import MixtureOptions
from gcpredict.tables.layouts.second_compound import names_second_compound
from gcpredict.tables.layouts.states import NO_COLUMN
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import AmbiguityError, Table

_IDENTIFIERS = ("smiles", "inchi", "cas", "name")  # surest first
_FILLERS = re.compile(r"smiles|inchi|cas|no|rn|number|name|structure|of|used")
_NUMBERED = re.compile(r"(?:component|compound|comp|substance|amine|solvent|solute)?(\d{1,3})")
_EUTECTIC = {"hba": 1, "hbd": 2}
_SOLVENT = re.compile("solvent|diluent|dissolvedin|dilutedin|losungsmittel|losemittel|solvant")
_SOLUTE = re.compile("solute|amine|salt|il|ionicliquid|acid|component")


def label_of(heading: str) -> str:
    """What a heading calls a compound: 'Solvent SMILES' and 'solvent' are the same."""
    return "".join(word for word in words_of(heading) if not _FILLERS.fullmatch(word))


class ComponentColumns:
    """`numbered` has smiles_1, 'Component 2', HBA and the like by their numbers."""

    def __init__(self, table: Table, options: MixtureOptions, understood: Collection[int]) -> None:
        self._table, self._options = table, options
        self._compound: CompoundColumns | None = None
        name = options.composition_column
        self.chosen_place = (
            None if name is None else column_named(table, name, "composition_column")
        )
        places = [
            place
            for place, heading in enumerate(table.header)
            if place not in understood
            and "%" not in heading
            and (
                "smiles" in heading.lower() or not any(map(looks_like_number, table.sampled(place)))
            )
        ]
        self._labels = {p: label_of(table.header[p]) for p in sorted(places, key=self._sureness)}
        self.numbered = self._numbered() if options.structure_column is None else {}
        self._solvent = self._first(_SOLVENT.fullmatch)
        if self._solvent is not None and self.numbered:
            structures = list(self.numbered.values())
            if not names_second_compound(table, self._solvent, structures):
                self._solvent = None

    def solvent(self) -> int | None:
        return self._solvent

    def has_solvent_beside_compound(self) -> bool:
        """`Solvent` may also head the only compounds of a list."""
        others = (h for place, h in enumerate(self._table.header) if place != self._solvent)
        return self._solvent is not None and (
            any(map(structure_kind, others)) or self._first(_SOLUTE.fullmatch) is not None
        )

    def labelled(self, subject: str) -> int | None:
        """The column that a heading such as 'wt% activator' or 'x1' refers to."""
        label = label_of(subject)
        if (number := self._number(label)) in self.numbered:
            return self.numbered[number]
        return self._first(label.__eq__) if label and not label.isdigit() else None

    def compound(
        self,
        labelled: list[int],
        find: Callable[[Table], CompoundColumns | None] | None,
        keeps_solvent: bool,
    ) -> CompoundColumns | None:
        """The table's own compound, apart from the solvent and the `labelled` columns."""
        name = self._options.structure_column
        if name is not None and name.lower() != NO_COLUMN:
            self._compound = find_compound_columns(self._table, name)
        elif name is None and len(self._table.header) > 1:
            self._compound = self._unnamed(labelled, find or find_compound_columns)
            if self._compound is None and not labelled:
                place = self._first(_SOLUTE.fullmatch)
                if place is None and keeps_solvent:
                    place = self._solvent
                if place is not None:
                    self._compound = find_compound_columns(self._table, self._table.header[place])
        if self._compound and self._solvent is not None:
            own = self._compound.places[:1]
            is_label = keeps_solvent and not names_second_compound(self._table, self._solvent, own)
            if self._solvent in own or (is_label and self._table.sampled(self._solvent)):
                self._solvent = None
        return self._compound

    def repeats_compound(self, place: int) -> bool:
        """'Amine' may hold the names of the compounds in a column 'SMILES'."""
        return self._compound is not None and (
            place in self._compound.places or self._sureness(place) > 0
        )

    def _unnamed(
        self, labelled: list[int], find: Callable[[Table], CompoundColumns | None]
    ) -> CompoundColumns | None:
        table = self._table
        labels = {self._labels[place] for place in (*labelled, self._solvent) if place is not None}
        hidden = {place for place, label in self._labels.items() if label in labels}
        if labelled:  # beside those, a column of names holds mere labels
            hidden |= {p for p, name in enumerate(table.header) if structure_kind(name) == "name"}
        rest = replace(
            table,
            header=[f"({p})" if p in hidden else name for p, name in enumerate(table.header)],
            sample=[
                record._replace(
                    cells=[None if p in hidden else c for p, c in enumerate(record.cells)]
                )
                for record in table.sample
            ],
            delimiter=None,
        )
        found = None
        try:
            found = find(rest)
        except AmbiguityError as doubt:
            if len(doubt.choices) < len(table.header):  # several columns may hold it
                raise
        return found and replace(found, header=tuple(table.header))

    def _first(self, fits: Callable[[str], object]) -> int | None:
        return next((place for place, label in self._labels.items() if fits(label)), None)

    def _sureness(self, place: int) -> int:
        words = words_of(self._table.header[place])
        return next((rank for rank, word in enumerate(_IDENTIFIERS) if word in words), 3)

    @staticmethod
    def _number(label: str) -> int:
        match = _NUMBERED.fullmatch(label)
        return int(match[1]) if match else _EUTECTIC.get(label, -1)

    def _numbered(self) -> dict[int, int]:
        found: dict[int, int] = {}
        headings = {place: "".join(words_of(self._table.header[place])) for place in self._labels}
        standard = [place for place in headings if re.fullmatch(r"smiles\d+", headings[place])]
        for place in standard if len(standard) > 1 else headings:
            heading, label = self._table.header[place], self._labels[place]
            if (number := self._number(label)) >= 0 and not looks_like_number(heading):
                earlier = found.setdefault(number, place)
                if self._sureness(earlier) == 3 and label != self._labels[earlier]:
                    return {}  # 'Amine 1' and 'Solvent 1' are counted apart
        return dict(sorted(found.items()))
