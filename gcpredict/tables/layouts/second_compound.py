"""Tells a column that names a solvent or a second component from one that repeats the first."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from rdkit import Chem

from gcpredict.errors import GCPredictError
from gcpredict.structures.molecule import read_molecule
from gcpredict.tables.headings import (
    is_label_heading,
    looks_like_structure,
    structure_kind,
    words_of,
)
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import SAMPLE_RECORDS, Table, text_of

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

_LABEL = re.compile(r"[A-Za-z]+[-.]?\d+|[A-NP-Za-z]|[A-Za-z]{2}")  # but O is water

_Row = tuple[str, tuple[str, ...]]  # the column's cell, and the structures beside it


def names_second_compound(table: Table, place: int, structures: Sequence[int]) -> bool:
    """`Solvent` heads the names in a list of solvents too, so the cells decide."""
    heading = "".join(words_of(table.header[place]))
    if _PARTNER.fullmatch(heading):
        return _is_partner(table, place, structures)
    is_smiles = structure_kind(table.header[place]) == "smiles"
    if not (is_smiles and structures) or _RELATIVE.search(heading):
        return False
    rows = [row for row in _rows(table, place, structures) if all(map(_is_spelled_out, row[1]))]
    return _mostly_differ(rows) or False


def holds_other_structures(table: Table, place: int, structures: Sequence[int]) -> bool:
    """Whatever its heading, it has the SMILES of other compounds than the rows' own."""
    heading = table.header[place]
    if is_label_heading(heading) or _RELATIVE.search("".join(words_of(heading))):
        return False
    rows = _rows(table, place, structures)
    texts = [cell for cell, _ in rows]
    is_smiles = all(map(_is_spelled_out, texts)) and not all(map(_LABEL.fullmatch, texts))
    return is_smiles and bool(structures) and bool(_mostly_differ(rows))


def is_partner_heading(heading: str) -> bool:
    return _PARTNER.fullmatch("".join(words_of(heading))) is not None


def is_same_compound(one: str, other: str) -> bool:
    return one == other or skeleton(one) == skeleton(other) is not None


def names_nothing(text: str) -> bool:
    return _NO_COMPOUND.fullmatch(text) is not None


def water_as_smiles(text: str) -> str:
    """Water needs no table of names."""
    return "O" if _WATER.fullmatch(text) else text


def _is_partner(table: Table, place: int, structures: Sequence[int]) -> bool:
    rows = _rows(table, place, structures)
    if not rows:
        return not table.sampled(place) and len(table.sample) >= SAMPLE_RECORDS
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


def _rows(table: Table, place: int, structures: Sequence[int]) -> list[_Row]:
    rows = (
        (text_of(cells[place]), tuple(filter(None, (text_of(cells[at]) for at in structures))))
        for _, cells, problem in table.sample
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


@lru_cache(maxsize=1024)
def skeleton(text: str) -> str | None:
    """Without stereo marks and isotopes, which a name often leaves out."""
    try:
        return str(Chem.MolToSmiles(read_molecule(text).parent, isomericSmiles=False))
    except GCPredictError:
        return None


def _is_spelled_out(text: str) -> bool:
    return looks_like_structure(text) and not text[0].isdigit()
