"""The amounts of a composition as people write them: 0.3, '30%', '1:2'."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from gcpredict.errors import MixtureError, quoted

# One number or text, or one for each component.
Amounts = float | str | Iterable[float | str]

# The ways to give a composition, by keyword, and how a message names each.
SCALES = {
    "mole_fractions": "mole fractions",
    "mass_fractions": "mass fractions",
    "mole_ratio": "a mole ratio",
    "molality_mol_kg": "molalities",
    "molarity_mol_L": "molarities",
}
_UNITS = {
    "mole_fractions": re.compile(r"(?:mole?)?%"),
    "mass_fractions": re.compile(r"(?:wt|mass|weight)?%|%w/w"),
    "molality_mol_kg": re.compile(r"mol/kg|m"),
    "molarity_mol_L": re.compile(r"mol/[lL]|M"),
}
_NUMBER_AND_UNIT = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)(\D*)")
_EXAMPLES = {
    "mole_fractions": "0.3 or 30%",
    "mass_fractions": "0.3 or 30%",
    "mole_ratio": "1:2",
    "molality_mol_kg": "7 or 7,2",
    "molarity_mol_L": "5 or 4,0.5",
}


def one_scale(**given: Any) -> tuple[str, Any] | None:
    """The one of `SCALES` that is not None, and its value."""
    chosen = [(scale, value) for scale, value in given.items() if value is not None]
    if chosen[1:]:
        raise MixtureError(f"Give {SCALES[chosen[0][0]]} or {SCALES[chosen[1][0]]}, not both.")
    return chosen[0] if chosen else None


def numbers_of(given: Amounts, scale: str) -> list[float]:
    """A percentage becomes a fraction. In one text, commas part the amounts, or colons a ratio."""
    if isinstance(given, str):
        given = given.split(":" if scale == "mole_ratio" else ",")
    is_several = isinstance(given, Iterable) and getattr(given, "ndim", None) != 0
    listed: Any = given if is_several else [given]
    try:
        return [_read(each, scale) if isinstance(each, str) else _plain(each) for each in listed]
    except (TypeError, ValueError, OverflowError):
        raise MixtureError(
            f"Give {SCALES[scale]} as a list of numbers, such as {_EXAMPLES[scale]}. "
            "For many compositions, use density or screen."
        ) from None


def _plain(number: Any) -> float:
    if getattr(number, "ndim", 0):
        raise TypeError
    return float(number)


def _read(text: str, scale: str) -> float:
    match = _NUMBER_AND_UNIT.fullmatch(text.strip()) if len(text) <= 100 else None
    unit = re.sub(r"[\s.-]", "", match[2]) if match else ""
    if match is None or (match[2] and not (scale in _UNITS and _UNITS[scale].fullmatch(unit))):
        raise MixtureError(
            f"Cannot read {quoted(text)} as {SCALES[scale]}: "
            f"give numbers such as {_EXAMPLES[scale]}."
        )
    return float(Decimal(match[1]) / (100 if "%" in unit else 1))
