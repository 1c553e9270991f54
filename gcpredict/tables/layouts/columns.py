"""Finds a column by its name, and the column that identifies the compounds."""

import re
from collections.abc import Callable

from gcpredict.errors import quoted
from gcpredict.tables.headings import (
    is_label_heading,
    looks_like_structure,
    may_be_name,
    structure_kind,
    words_of,
)
from gcpredict.tables.table import AmbiguityError, Table, text_of

_LABEL = re.compile(r"[A-Za-z]+[-.]?\d+|[A-Za-z]{1,2}")


def column_named(table: Table, name: str, option: str) -> int:
    """The column that the user named with `option`, in any case or spacing."""
    if name in table.header:
        return table.header.index(name)
    found = [place for place, own in enumerate(table.header) if words_of(own) == words_of(name)]
    if len(found) != 1:
        raise AmbiguityError(f"There is no column {quoted(name)}.", option, table.header)
    return found[0]


def find_structure_column(table: Table, name: str | None = None) -> int:
    """SMILES before InChI, before a column that holds such text, before CAS numbers and names."""
    if name is not None:
        return column_named(table, name, "structure_column")
    if table.structure_column is not None:
        return table.structure_column
    if len(table.header) == 1:
        return 0
    kinds = [structure_kind(heading) for heading in table.header]

    def headed(kind: str) -> list[int]:
        return [place for place, own in enumerate(kinds) if own == kind]

    found = (
        _plainest(table, headed("smiles"))
        or headed("inchi")
        or _by_content(table, str.isalpha)
        or headed("structure")
        or headed("cas")
        or _by_content(table, str.isdigit)
        or headed("name")
    )
    if not found and table.delimiter == " ":
        return 0
    if len(found) != 1:
        question = "Several columns may hold" if found else "No column seems to hold"
        choices = [table.header[place] for place in found] or table.header
        question += " the structures."
        if sum(words_of(name)[-1:] in (["1"], ["2"]) for name in choices) > 1 and found:
            question += " A mixture also needs a column mole_fraction_1 or mass_fraction_1."
        raise AmbiguityError(question, "structure_column", choices)
    return found[0]


def find_ion_columns(table: Table) -> tuple[int, ...] | None:
    """The SMILES of the cation and of the anion, if the table has one column of each."""

    def holding(ion: str, charge: str) -> list[int]:
        return [
            place
            for place, heading in enumerate(table.header)
            if re.fullmatch(f"{ion}s?(?:smiles)?|smiles(?:of)?{ion}", "".join(words_of(heading)))
            and (
                "smiles" in heading.lower()
                or any(looks_like_structure(c) and charge in str(c) for c in table.sampled(place))
            )
        ]

    cations, anions = holding("cation", "+]"), holding("anion", "-]")
    return (*cations, *anions) if len(cations) == len(anions) == 1 else None


def _plainest(table: Table, columns: list[int]) -> list[int]:
    """'SMILES' itself goes before 'canonical_smiles' and the like, but not before its copy."""
    words = {place: words_of(table.header[place]) for place in columns}
    plain = [p for p in columns if [w for w in words[p] if not w.isdigit()] == ["smiles"]]
    return plain or columns


def _by_content(table: Table, starts: Callable[[str], bool]) -> list[int]:
    """The columns that mostly hold structures with such a start: CAS numbers have digits."""
    found = {}
    is_named = any(structure_kind(heading) in ("name", "cas") for heading in table.header)
    for column, heading in enumerate(table.header):
        if is_label_heading(heading):
            continue
        texts = [text_of(cell) for cell in table.sampled(column)]
        structures = [t for t in texts if looks_like_structure(t) and starts(t.strip("[*")[:1])]
        # Labels such as C1 and P12, or a column of N for 'no', are spelled like a SMILES.
        labels = sum(bool(_LABEL.fullmatch(t) or (is_named and may_be_name(t))) for t in structures)
        if 2 * len(structures) >= len(texts) > 0:
            found[column] = labels < len(structures)
    return [column for column, is_sure in found.items() if is_sure] or [
        column for column in found if table.header[column] == f"column_{column + 1}"
    ]
