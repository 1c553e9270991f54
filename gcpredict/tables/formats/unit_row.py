"""A row of units below the header."""

import re

from gcpredict.tables.headings import (
    PRESSURE_WORDS,
    TEMPERATURE_WORDS,
    looks_like_structure,
    structure_kind,
    words_of,
)
from gcpredict.tables.numbers import looks_like_number
from gcpredict.tables.table import Cell, text_of
from gcpredict.units import PRESSURE, TEMPERATURE

_NO_UNIT = re.compile(r"[-–—−/]*|n/?a|none|text|units?:?|mol/mol", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"(?:k?g|mol|lb)(?:/|[ ·.*])[a-z]{1,3}\W*[-\d³⁻¹]*|(?:wt|mol)? ?%", re.I)
_STATE_WORDS = TEMPERATURE_WORDS | PRESSURE_WORDS


def is_row_of_units(names: list[Cell], cells: list[Cell]) -> bool:
    """It has no number and names no compound, and has a sure unit or only dashes."""
    pairs = [(name, unit) for name, c in zip(names, cells, strict=False) if (unit := _unit(c))]
    if not pairs:  # one dash alone may be a list's missing compound
        return len(names) > 1
    if any(looks_like_number(unit) or structure_kind(name) for name, unit in pairs):
        return False
    if any(_is_state_unit(unit) and _STATE_WORDS & {*words_of(name)} for name, unit in pairs):
        return True
    # Under another heading, C or F may be a structure.
    others = [
        u for _, u in pairs if not (_OTHER_UNIT.fullmatch(u) or (u[1:] and _is_state_unit(u)))
    ]
    has_blank_compound = any(map(structure_kind, names)) and not any(
        map(looks_like_structure, others)
    )
    return len(others) < len(pairs) and (has_blank_compound or not others)


def is_unit(cell: Cell) -> bool:
    """Or a dash in place of one."""
    unit = _unit(cell)
    return not unit or _is_state_unit(unit) or _OTHER_UNIT.fullmatch(unit) is not None


def with_units(names: list[Cell], units: list[Cell]) -> list[Cell]:
    spelled = [*map(_unit, units)] + [""] * len(names)
    return [f"{text_of(n)} ({u})" if u else n for n, u in zip(names, spelled, strict=False)]


def _unit(cell: Cell) -> str:
    """Without its brackets; blank for a dash or the like."""
    text = text_of(cell).strip("()[] ")
    return "" if _NO_UNIT.fullmatch(text) else text


def _is_state_unit(text: str) -> bool:
    spelling = "".join(words_of(text))
    return bool(TEMPERATURE.unit(spelling) or PRESSURE.unit(spelling))
