"""Finds the columns that identify a table's compounds, and reads each record's compound."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from rdkit import rdBase

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.identifiers import check_digit_fits
from gcpredict.structures.names.built_in import ALSO_SMILES
from gcpredict.structures.smiles import smiles_fault
from gcpredict.tables.headings import (
    is_label_heading,
    looks_like_structure,
    may_be_name,
    structure_kind,
)
from gcpredict.tables.layouts.identity import is_unknown_cas, skeleton
from gcpredict.tables.layouts.roles import Columns, Role
from gcpredict.tables.table import AmbiguityError, Cell, text_of

_NOTHING = frozenset(["", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "none", "null"])
_LABEL = re.compile(r"[A-Za-z]+[-.]?\d+|[A-Za-z]{1,2}")
# An instrument's heading. It is a last resort, since it may hold mere labels.
_SAMPLE = re.compile("samplename|sample|probenname|probe")
_TIME = r"(?:[ T]0?0:00(?::00)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})(?:-(?=\d\d-\d\d)|[/.])(\d\d?)[-/.](\d\d?){_TIME}")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}|\d\d){_TIME}")


class Identifier(NamedTuple):
    """One column, or those of a cation and an anion."""

    places: tuple[int, ...]
    holds_names: bool = False


@dataclass(frozen=True)
class CompoundColumns:
    """`identifiers` are in order of trust: each serves where those before it are blank."""

    header: tuple[str, ...]
    identifiers: tuple[Identifier, ...]
    defined: Mapping[str, str]  # as in `Columns`

    @property
    def places(self) -> tuple[int, ...]:
        return self.identifiers[0].places

    @property
    def ions(self) -> tuple[int, ...]:
        return next((own.places for own in self.identifiers if len(own.places) > 1), ())

    def read(self, cells: Sequence[Cell]) -> tuple[str, str]:
        """The text to read as a structure, and a sentence if another column had to give it.

        Raises `StructureError`.
        """
        first = self.identifiers[0]
        for rank, identifier in enumerate(self.identifiers):
            if not (text := self._text(identifier, cells)):
                continue
            if text[0].isdigit() and (instead := self._beside_unknown_cas(text, rank, cells)):
                return instead
            if identifier is first:
                return text, ""
            own, other = self._named(first), self._named(identifier)
            return text, f"With nothing in {own}, the compound is taken from {other}."
        return text_of(cells[self.places[0]]), ""

    def describe(self) -> str:
        first, *others = map(self._named, self.identifiers)
        text = f"column {first}" if len(self.places) == 1 else f"columns {first}, joined"
        return f"{text}; where blank, {', then '.join(others)}" if others else text

    def _named(self, identifier: Identifier) -> str:
        return " and ".join(quoted(self.header[place]) for place in identifier.places)

    def _text(self, identifier: Identifier, cells: Sequence[Cell]) -> str:
        texts = [text_of(cells[place]) for place in identifier.places]
        if _NOTHING.issuperset(map(str.lower, texts)):
            return ""
        if "" in texts:
            blank = self.header[identifier.places[texts.index("")]]
            raise StructureError(f"{quoted(blank)} is blank: give both ions.", "empty_smiles")
        text = ".".join(texts)
        if text[0].isdigit():
            _refuse_date(text)
        elif identifier.holds_names and may_be_name(text) and text.casefold() not in self.defined:
            return _as_name(text)
        return text

    def _beside_unknown_cas(
        self, number: str, rank: int, cells: Sequence[Cell]
    ) -> tuple[str, str] | None:
        others = self.identifiers[rank + 1 :]
        if not others or number in self.defined or not is_unknown_cas(number):
            return None
        for identifier in others:
            with suppress(StructureError):
                text = self._text(identifier, cells)
                if text.casefold() in self.defined or skeleton(text):
                    source = self._named(identifier)
                    return text, f"The CAS number is unknown, so the compound is that of {source}."
        return None


def find_compound(columns: Columns, hidden: Collection[int] = ()) -> CompoundColumns | None:
    """Apart from the `hidden` columns. One that the user names is read alone."""
    if columns.options.structure_column is not None:
        place = columns.named_by("structure_column")
        return None if place is None else compound_column(columns, place)
    places = [place for place in columns.free(Role.RESULT) if place not in hidden]
    kinds = {place: structure_kind(columns.header[place]) for place in places}
    ions = _ion_columns(columns, places)
    if ions and all(kind != "smiles" or place in ions for place, kind in kinds.items()):
        found = [ions]
    elif (main := _structure_column(columns, kinds)) is not None:
        found = [(main,), *([ions] if ions else [])]
    else:
        samples = [p for p in columns.headed(_SAMPLE) if p in places and columns.is_measured]
        return compound_column(columns, samples[0]) if samples else None
    first = found[0][0]
    found += [
        (place,)
        for wanted in ("inchi", "cas", "name")
        for place, kind in kinds.items()
        # A solvent that follows the compound is what it is dissolved in.
        if kind == wanted
        and place != first
        and not (place > first and "solvent" in columns.header[place].lower())
    ]
    identifiers = (Identifier(p, len(p) == 1 and _holds_names(columns, p[0])) for p in found)
    return CompoundColumns(tuple(columns.header), tuple(identifiers), columns.defined)


def compound_column(columns: Columns, place: int) -> CompoundColumns:
    """One column that is read alone."""
    identifier = Identifier((place,), _holds_names(columns, place))
    return CompoundColumns(tuple(columns.header), (identifier,), columns.defined)


def _structure_column(columns: Columns, kinds: Mapping[int, str | None]) -> int | None:
    """SMILES before InChI, before a column that holds such text, before CAS numbers and names."""
    if columns.table.structure_column in kinds:
        return columns.table.structure_column

    def headed(kind: str) -> list[int]:
        return [place for place, own in kinds.items() if own == kind]

    found = (
        _plainest(columns, headed("smiles"))
        or headed("inchi")
        or _by_content(columns, kinds, str.isalpha)
        or headed("structure")
        or headed("cas")
        or _by_content(columns, kinds, str.isdigit)
        or headed("name")
    )
    if found[1:]:
        question = "Several columns may hold the structures."
        if sum(columns.words[place][-1:] in (["1"], ["2"]) for place in found) > 1:
            question += " A mixture also needs a column mole_fraction_1 or mass_fraction_1."
        raise AmbiguityError(question, "structure_column", [columns.header[p] for p in found])
    return found[0] if found else None


def _ion_columns(columns: Columns, places: list[int]) -> tuple[int, ...] | None:
    """The SMILES of the cation and of the anion, if the table has one column of each."""

    def holding(ion: str, charge: str) -> list[int]:
        return [
            place
            for place in columns.headed(re.compile(f"{ion}s?(?:smiles)?|smiles(?:of)?{ion}"))
            if place in places
            and (
                "smiles" in columns.header[place].lower()
                or any(charge in t and looks_like_structure(t) for t in columns.texts(place))
            )
        ]

    cations, anions = holding("cation", "+]"), holding("anion", "-]")
    return (*cations, *anions) if len(cations) == len(anions) == 1 else None


def _plainest(columns: Columns, places: list[int]) -> list[int]:
    """'SMILES' itself goes before 'canonical_smiles' and the like, but not before its copy."""
    plain = [p for p in places if [w for w in columns.words[p] if not w.isdigit()] == ["smiles"]]
    return plain or places


def _by_content(
    columns: Columns, kinds: Mapping[int, str | None], starts: Callable[[str], bool]
) -> list[int]:
    """The columns that mostly hold structures with such a start: CAS numbers have digits."""
    found = {}
    is_named = any(kind in ("name", "cas") for kind in kinds.values())
    for place in kinds:
        if is_label_heading(columns.header[place]):
            continue
        texts = columns.texts(place)
        structures = [t for t in texts if looks_like_structure(t) and starts(t.strip("[*")[:1])]
        # Labels such as C1 and P12, or a column of N for 'no', are spelled like a SMILES.
        labels = sum(bool(_LABEL.fullmatch(t) or (is_named and may_be_name(t))) for t in structures)
        if 2 * len(structures) >= len(texts) > 0:
            found[place] = labels < len(structures)
    return [place for place, is_sure in found.items() if is_sure] or [
        place for place in found if columns.header[place] == f"column_{place + 1}"
    ]


def _holds_names(columns: Columns, place: int) -> bool:
    heading = columns.header[place]
    kind = structure_kind(heading)
    if kind in ("smiles", "inchi"):
        return False
    if kind == "cas" or is_label_heading(heading) or "name" in "".join(columns.words[place]):
        return True
    texts = columns.texts(place)
    names = sum(text[0].isdigit() or not looks_like_structure(text) for text in texts)
    either = sum(map(may_be_name, texts))
    structures = len(texts) - names - either
    if kind == "name":  # 'compound' or 'solvent' heads SMILES as well
        return names >= structures
    return names > structures and names >= either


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


def _refuse_date(text: str) -> None:
    """A spreadsheet turns some CAS numbers into dates, and a date may come from several."""
    if match := _YEAR_FIRST.fullmatch(text):
        year, one, other = match.groups()
    elif match := _YEAR_LAST.fullmatch(text):
        one, other, year = match.groups()
    else:
        return
    # Two digits were taken for a year of the last century, or of this one.
    firsts = dict.fromkeys([year[2:] if year[:2] in ("19", "20") else year, year])
    orders = [(one, other)] if match.re is _YEAR_FIRST else [(one, other), (other, one)]
    numbers = [f"{a}-{int(b):02}-{int(c)}" for a in firsts for b, c in orders if int(c) < 10]
    fitting = " or ".join(dict.fromkeys(filter(check_digit_fits, numbers)))
    raise StructureError(
        f"{quoted(text)} is a date. A spreadsheet may have made it from "
        f"{f'the CAS number {fitting}' if fitting else 'a CAS number'}: "
        "format the column as text, and enter the number again.",
        "invalid_cas",
    )
