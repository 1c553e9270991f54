"""Reads the compound of each record, from whichever of its columns says what it is."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rdkit import rdBase

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.names.built_in import ALSO_SMILES
from gcpredict.structures.smiles import smiles_fault
from gcpredict.tables.headings import (
    is_label_heading,
    looks_like_structure,
    may_be_name,
    structure_kind,
    words_of,
)
from gcpredict.tables.layouts.columns import find_ion_columns, find_structure_column
from gcpredict.tables.layouts.dated_cas import refuse_date
from gcpredict.tables.table import Cell, Table, text_of

_NOTHING = frozenset(["", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "none", "null"])


class Identifier(NamedTuple):
    """One column, or those of a cation and an anion."""

    places: tuple[int, ...]
    holds_names: bool = False


@dataclass(frozen=True)
class CompoundColumns:
    """`identifiers` are in order of trust: each serves where those before it are blank."""

    header: tuple[str, ...]
    identifiers: tuple[Identifier, ...]

    @property
    def places(self) -> tuple[int, ...]:
        return self.identifiers[0].places

    @property
    def ions(self) -> tuple[int, ...]:
        return next((own.places for own in self.identifiers if len(own.places) > 1), ())

    def read(self, cells: Sequence[Cell], defined: Container[str] = ()) -> tuple[str, str]:
        """The text to read as a structure, and a sentence if another column had to give it.

        `defined` has the case-folded names whose meaning the user gave. Raises `StructureError`.
        """
        for identifier in self.identifiers:
            texts = [text_of(cells[place]) for place in identifier.places]
            if _NOTHING.issuperset(map(str.lower, texts)):
                continue
            if "" in texts:
                blank = self.header[identifier.places[texts.index("")]]
                raise StructureError(f"{quoted(blank)} is blank: give both ions.", "empty_smiles")
            text = ".".join(texts)
            if text[0].isdigit():
                refuse_date(text)
            elif identifier.holds_names and may_be_name(text) and text.casefold() not in defined:
                text = _as_name(text)
            if identifier is self.identifiers[0]:
                return text, ""
            own, other = self._named(self.identifiers[0]), self._named(identifier)
            return text, f"With nothing in {own}, the compound is taken from {other}."
        return text_of(cells[self.places[0]]), ""

    def describe(self) -> str:
        first, *others = map(self._named, self.identifiers)
        text = f"column {first}" if len(self.places) == 1 else f"columns {first}, joined"
        return f"{text}; where blank, {', then '.join(others)}" if others else text

    def _named(self, identifier: Identifier) -> str:
        return " and ".join(quoted(self.header[place]) for place in identifier.places)


def _as_name(text: str) -> str:
    """For a short word in the letters of a SMILES, such as PC, in a column of names."""
    if name := ALSO_SMILES.get(text.upper() if text.islower() else text):  # Co is cobalt
        return name
    with rdBase.BlockLogs():
        if smiles_fault(text):
            return text
    raise StructureError(
        f"In a column of names, {quoted(text)} may be an abbreviation, a formula or "
        "a SMILES. Write the name in full, or put SMILES in a column headed SMILES.",
        "ambiguous_name",
    )


def find_compound_columns(table: Table, name: str | None = None) -> CompoundColumns:
    """A column that the user names is read alone. Raises an `AmbiguityError` rather than guess."""
    ions = find_ion_columns(table) if name is None else None
    kinds = [structure_kind(heading) for heading in table.header]
    if ions and all(kind != "smiles" or place in ions for place, kind in enumerate(kinds)):
        found = [ions]
    else:
        found = [(find_structure_column(table, name),), *([ions] if ions else [])]
    if name is None:
        first = found[0][0]
        found += [
            (place,)
            for wanted in ("inchi", "cas", "name")
            for place, kind in enumerate(kinds)
            # A solvent that follows the compound is what it is dissolved in.
            if kind == wanted
            and place != first
            and not (place > first and "solvent" in table.header[place].lower())
        ]
    identifiers = (Identifier(p, len(p) == 1 and _holds_names(table, p[0])) for p in found)
    return CompoundColumns(tuple(table.header), tuple(identifiers))


def compound_column(table: Table, place: int) -> CompoundColumns:
    """One column that is read alone."""
    return CompoundColumns(tuple(table.header), (Identifier((place,), _holds_names(table, place)),))


def _holds_names(table: Table, place: int) -> bool:
    heading = table.header[place]
    kind = structure_kind(heading)
    if kind in ("smiles", "inchi"):
        return False
    if kind == "cas" or is_label_heading(heading) or "name" in "".join(words_of(heading)):
        return True
    texts = [text for cell in table.sampled(place) if (text := text_of(cell))]
    names = sum(text[0].isdigit() or not looks_like_structure(text) for text in texts)
    either = sum(map(may_be_name, texts))
    structures = len(texts) - names - either
    if kind == "name":  # 'compound' or 'solvent' heads SMILES as well
        return names >= structures
    return names > structures and names >= either
