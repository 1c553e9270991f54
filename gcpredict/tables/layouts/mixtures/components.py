"""Finds the columns that name the components of mixtures."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from gcpredict.tables.headings import (
    is_label_heading,
    looks_like_structure,
    structure_kind,
    words_of,
)
from gcpredict.tables.layouts.compounds import CompoundColumns, compound_column, find_compound
from gcpredict.tables.layouts.identity import skeleton
from gcpredict.tables.layouts.mixtures.amount_units import read_amount_heading
from gcpredict.tables.layouts.roles import Columns
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import text_of

_IDENTIFIERS = ("smiles", "inchi", "cas", "name")  # surest first
_FILLERS = re.compile(r"smiles|inchi|cas|no|rn|number|name|structure|of|used")
_NUMBERED = re.compile(r"(?:component|compound|comp|substance|amine|solvent|solute)?(\d{1,3})")
_LETTERED = re.compile(r"(?:component|compound|comp|substance)?([abc])")
_EUTECTIC = {"hba": 1, "hbd": 2}
_SOLVENT = re.compile("solvent|diluent|dissolvedin|dilutedin|losungsmittel|losemittel|solvant")
_SOLUTE = re.compile("solute|amine|salt|il|ionicliquid|acid|component")

_MAX_COMPARED = 12
_ROLE = (
    "(?:co)?solvents?|solute|diluent|additive|component|hba|hbd|dissolvedin|dilutedin"
    "|losungsmittel|losemittel|solvant|solvente|disolvente"
)
_IDENTIFIER = "smiles|inchi|cas(?:no|rn|number)?|name|structure|compound"
_PARTNER = re.compile(
    rf"(?:(?:{_IDENTIFIER})(?:of)?)?(?:second)?(?:{_ROLE})[\dab]?(?:{_IDENTIFIER}|used)?\d?"
    rf"|(?:smiles|inchi|cas|structure|compound)[2-9b](?:{_IDENTIFIER})?|second(?:{_IDENTIFIER})+"
)
# Structures that are parts or relatives of the compound, and are not mixed with it.
_RELATIVE = re.compile(
    "canon|isomeric|standard|std|parent|input|original|neutral|clean|desalt|tautomer|scaffold"
    "|murcko|core|fragment|group|cation|anion|react|product|precursor|metabol|query|similar"
    "|nearest|analog"
)
_NO_COMPOUND = re.compile(r"\W*|none|neat|pure|n/?a|nan|null|no|yes|y|n|x|true|false", re.I)
_WATER = re.compile(r"water|wasser|h[2₂]o|aq\.?|aqueous", re.I)

_LABEL = re.compile(r"[A-Za-z]+[-.]?\d+|[A-NP-Za-z]|[A-Za-z]{2}|[IV]+")  # but O is water

_Row = tuple[str, tuple[str, ...]]  # the column's cell, and the structures beside it


def label_of(heading: str) -> str:
    """What a heading calls a compound: 'Solvent SMILES' and 'solvent' are the same."""
    return "".join(word for word in words_of(heading) if not _FILLERS.fullmatch(word))


def number_of(label: str) -> int:
    """Which component a label counts: 2 for 'component2' and 'hbd', and -1 if it counts none."""
    if match := _LETTERED.fullmatch(label):
        return "abc".index(match[1]) + 1
    match = _NUMBERED.fullmatch(label)
    return int(match[1]) if match else _EUTECTIC.get(label, -1)


class ComponentColumns:
    """`numbered` has smiles_1, 'Component 2', HBA and the like by their numbers."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._compound: CompoundColumns | None = None
        own = columns.named_by("structure_column")
        places = [
            place
            for place in sorted(columns.free() + ([] if own is None else [own]))
            if "%" not in (heading := columns.header[place])
            and (
                "smiles" in heading.lower() or not any(map(looks_like_number, columns.texts(place)))
            )
        ]
        self._labels = {p: label_of(columns.header[p]) for p in sorted(places, key=self._sureness)}
        self.numbered = self._numbered() if columns.options.structure_column is None else {}
        self._solvent = self._first(_SOLVENT.fullmatch)
        if self._solvent is None and len(self.numbered) < 2:
            self.numbered = self._pair(own) or self.numbered
        if self._solvent is not None and self.numbered:
            structures = list(self.numbered.values())
            if not names_second_compound(columns, self._solvent, structures):
                self._solvent = None

    def solvent(self) -> int | None:
        return self._solvent

    def has_solvent_beside_compound(self) -> bool:
        """`Solvent` may also head the only compounds of a list."""
        others = (h for place, h in enumerate(self._columns.header) if place != self._solvent)
        return self._solvent is not None and (
            any(map(structure_kind, others)) or self._first(_SOLUTE.fullmatch) is not None
        )

    def labelled(self, subject: str) -> int | None:
        """The column that a heading such as 'wt% activator' or 'x1' refers to."""
        label = label_of(subject)
        if (number := number_of(label)) in self.numbered:
            return self.numbered[number]
        return self._first(label.__eq__) if label and not label.isdigit() else None

    def compound(
        self, labelled: list[int], keeps_solvent: bool, is_sought: bool
    ) -> CompoundColumns | None:
        """The table's own compound, apart from the solvent and the `labelled` columns."""
        columns = self._columns
        self._compound = find_compound(columns, self._others(labelled)) if is_sought else None
        if self._compound is None and not labelled and columns.options.structure_column is None:
            place = self._first(_SOLUTE.fullmatch)
            if place is None and keeps_solvent:
                place = self._solvent
            if place is not None:
                self._compound = compound_column(columns, place)
        if self._compound and self._solvent is not None:
            own = self._compound.places[:1]
            is_label = keeps_solvent and not names_second_compound(columns, self._solvent, own)
            if self._solvent in own or (is_label and columns.texts(self._solvent)):
                self._solvent = None
        return self._compound

    def repeats_compound(self, place: int) -> bool:
        """'Amine' may hold the names of the compounds in a column 'SMILES'."""
        return self._compound is not None and (
            place in self._compound.places or self._sureness(place) > 0
        )

    def _others(self, labelled: list[int]) -> set[int]:
        """The columns that do not name the table's own compound."""
        labels = {self._labels[place] for place in (*labelled, self._solvent) if place is not None}
        others = {place for place, label in self._labels.items() if label in labels}
        if labelled:  # beside those, a column of names holds mere labels
            kinds = map(structure_kind, self._columns.header)
            others |= {place for place, kind in enumerate(kinds) if kind == "name"}
        return others

    def _pair(self, first: int | None) -> dict[int, int]:
        """Just two columns of compounds, beside a bare amount that the user has named."""
        columns = self._columns
        amount = columns.named_by("composition_column")
        if (
            amount is None
            or columns.options.solvent
            or any(read_amount_heading(columns.header[amount])[1:])
        ):
            return {}
        found = [
            place
            for place, label in self._labels.items()
            if structure_kind(columns.header[place]) == "smiles"
            or _SOLUTE.fullmatch(label)
            or is_partner_heading(columns.header[place])
        ]
        found.sort(key=lambda place: (place != first, place))
        is_pair = len(found) == 2 and _mostly_differ(_rows(columns, found[1], found[:1]))
        return dict(enumerate(found, 1)) if is_pair and first in (None, found[0]) else {}

    def _first(self, fits: Callable[[str], object]) -> int | None:
        return next((place for place, label in self._labels.items() if fits(label)), None)

    def _sureness(self, place: int) -> int:
        words = self._columns.words[place]
        return next((rank for rank, word in enumerate(_IDENTIFIERS) if word in words), 3)

    def _numbered(self) -> dict[int, int]:
        found: dict[int, int] = {}
        headings = {place: "".join(self._columns.words[place]) for place in self._labels}
        standard = [place for place in headings if re.fullmatch(r"smiles\d+", headings[place])]
        for place in standard if len(standard) > 1 else headings:
            heading, label = self._columns.header[place], self._labels[place]
            is_letter = len(headings[place]) == 1 and label.isalpha()
            if (number := number_of(label)) >= 0 and not (looks_like_number(heading) or is_letter):
                earlier = found.setdefault(number, place)
                if self._sureness(earlier) == 3 and label != self._labels[earlier]:
                    return {}  # 'Amine 1' and 'Solvent 1' are counted apart
        return dict(sorted(found.items()))


def names_second_compound(columns: Columns, place: int, structures: Sequence[int]) -> bool:
    """`Solvent` heads the names in a list of solvents too, so the cells decide."""
    heading = "".join(columns.words[place])
    if _PARTNER.fullmatch(heading):
        return _is_partner(columns, place, structures)
    is_smiles = structure_kind(columns.header[place]) == "smiles"
    if not (is_smiles and structures) or _RELATIVE.search(heading):
        return False
    rows = [row for row in _rows(columns, place, structures) if all(map(is_spelled_out, row[1]))]
    return _mostly_differ(rows) or False


def holds_other_structures(columns: Columns, place: int, structures: Sequence[int]) -> bool:
    """Whatever its heading, it has the SMILES of other compounds than the rows' own."""
    heading = columns.header[place]
    if is_label_heading(heading) or _RELATIVE.search("".join(words_of(heading))):
        return False
    rows = _rows(columns, place, structures)
    texts = [cell for cell, _ in rows]
    is_smiles = all(map(is_spelled_out, texts)) and not all(map(_LABEL.fullmatch, texts))
    return is_smiles and bool(structures) and bool(_mostly_differ(rows))


def is_partner_heading(heading: str) -> bool:
    return _PARTNER.fullmatch("".join(words_of(heading))) is not None


def names_nothing(text: str) -> bool:
    return _NO_COMPOUND.fullmatch(text) is not None


def water_as_smiles(text: str) -> str:
    """Water needs no table of names."""
    return "O" if _WATER.fullmatch(text) else text


def _is_partner(columns: Columns, place: int, structures: Sequence[int]) -> bool:
    rows = _rows(columns, place, structures)
    if not rows:
        return not (columns.texts(place) or columns.is_all_sampled)
    if not structures:
        return True
    others = [(cell, own) for cell, own in rows if cell not in own]
    if any(_differs("O", own) for cell, own in others if _WATER.fullmatch(cell)):
        return True
    # Among pure liquids, a solution shows by a solvent that stands beside several structures.
    uses = Counter(cell for cell, _ in rows)
    sure = [row for row in others if uses[row[0]] > 1]
    if any(_differs(*row) for row in sure[:_MAX_COMPARED]):
        return True
    if len(structures) == 1 and _is_shared_by_compounds(others):
        return True
    if (differ := _mostly_differ(others)) is not None:
        return differ
    # Nothing could be looked up. A list's own names stand before its structures.
    return bool(others) and len(structures) == 1 and place > structures[0]


def _rows(columns: Columns, place: int, structures: Sequence[int]) -> list[_Row]:
    rows = (
        (text_of(cells[place]), tuple(filter(None, (text_of(cells[at]) for at in structures))))
        for _, cells, problem in columns.table.sample
        if not problem
    )
    return [
        (cell, own)
        for cell, own in dict.fromkeys(rows)
        if (own or not structures) and not (_NO_COMPOUND.fullmatch(cell) or looks_like_number(cell))
    ]


def _is_shared_by_compounds(rows: list[_Row]) -> bool:
    """A compound's own name goes with one structure; a solvent's goes with many."""
    return 0 < 2 * len({cell for cell, _ in rows}) < len(rows)


def _mostly_differ(rows: list[_Row]) -> bool | None:
    """Not merely one row, since a name may be looked up wrongly. None if none can be read."""
    verdicts = [_differs(*row) for row in rows[:_MAX_COMPARED]]
    same, different = verdicts.count(False), verdicts.count(True)
    return different >= same if same or different else None


def _differs(text: str, own: tuple[str, ...]) -> bool | None:
    found, *known = map(skeleton, (text, *own))
    return None if found is None or None in known else found not in known


def is_spelled_out(text: str) -> bool:
    return looks_like_structure(text) and not text[0].isdigit()
