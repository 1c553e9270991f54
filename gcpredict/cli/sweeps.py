"""The compositions and loadings that `gcpredict table` runs through."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from gcpredict.amounts import numbers_of, one_scale
from gcpredict.composition import SUM_TOLERANCE, Substance, substance_of
from gcpredict.errors import MixtureError, StateError
from gcpredict.presentation.plots import Swept
from gcpredict.units import MAX_SERIES_LENGTH, Quantity, Unit

_FRACTION = Quantity("fraction", {"%": Unit(0.01)}, "0:1:0.1 or 10:40:10%")
_CONCENTRATION = Quantity("concentration", {}, "1:7:2, with no unit")
_LOADING = Quantity("CO2 loading", {"mol/mol": Unit(1.0)}, "0:0.5:0.1 or 0.2,0.4")
# A symbol, a name and a unit.
_NAMES = {
    "mole_fractions": ("x", "Mole fraction", ""),
    "mass_fractions": ("w", "Mass fraction", ""),
    "molality_mol_kg": ("m", "Molality", ", mol/kg"),
    "molarity_mol_L": ("c", "Molarity", ", mol/L"),
}


@dataclass(frozen=True)
class Sweep:
    """One entry in each list for each substance, with the loading changing fastest."""

    substances: list[Substance]
    scale: str | None
    amounts: list[list[float]]
    loadings: list[float | None]

    def swept(self, states: int) -> list[Swept]:
        """What differs between the rows, when each substance has so many states."""
        found = []
        if self.scale == "mole_ratio":
            texts = [":".join(f"{part:g}" for part in ratio) for ratio in self.amounts]
            shares = [ratio[0] / sum(ratio) for ratio in self.amounts]
            found.append(("Mole ratio", "Mole fraction of component 1", shares, texts))
        elif self.scale:
            symbol, name, unit = _NAMES[self.scale]
            for place in range(min(map(len, self.amounts))):
                values = [amounts[place] for amounts in self.amounts]
                axis = f"{name} of component {place + 1}{unit}"
                found.append((f"{symbol}{place + 1}{unit}", axis, values, _shown(values)))
        values = [loading or 0.0 for loading in self.loadings]
        found.append(("CO2, mol/mol", "CO2 loading, mol/mol", values, _shown(values)))
        return [
            Swept(heading, axis, np.repeat(values, states), np.repeat(texts, states).tolist())
            for heading, axis, values, texts in found
            if len(set(texts)) > 1
        ]

    def asked(self, rows: int) -> dict[str, list[str]]:
        """For a file, a column of the compositions, unless the mole fractions say as much."""
        if self.scale in (None, "mole_fractions"):
            return {}
        texts = [";".join(_shown(amounts)) for amounts in self.amounts]
        return {str(self.scale): np.repeat(texts, rows // len(texts)).tolist()}

    def label(self, rows: list[dict[str, Any]]) -> None:
        """Gives JSON rows the composition as it was asked for. They have the mole fractions."""
        if self.scale in (None, "mole_fractions") or all(
            a == self.amounts[0] for a in self.amounts
        ):
            return
        states = len(rows) // len(self.substances)
        for place, row in enumerate(rows):
            row[str(self.scale)] = self.amounts[place // states]


def sweep_of(smiles: Sequence[str], co2_loading: str | None, **scales: Sequence[str]) -> Sweep:
    """Each of a scale's texts is a composition, in which any amount may be a range."""
    scale, texts = one_scale(**{name: given or None for name, given in scales.items()}) or (
        None,
        (),
    )
    compositions = [each for text in texts for each in _compositions(text, str(scale))]
    loadings: list[float | None] = [None]
    if co2_loading is not None:
        loadings = [*_LOADING.parse_series(co2_loading)]
    _require_few(len(compositions) * len(loadings))
    pairs = list(product(compositions or [[]], loadings))
    substances = [
        substance_of(smiles, co2_loading_mol_mol=loading, **({scale: amounts} if scale else {}))
        for amounts, loading in pairs
    ]
    return Sweep(substances, scale, [pair[0] for pair in pairs], [pair[1] for pair in pairs])


def missed_ends(co2_loading: str | None, **scales: Sequence[str]) -> list[str]:
    """For texts that `sweep_of` has read."""
    sentences = _LOADING.missed_ends(co2_loading or "")
    for scale, texts in scales.items():
        for text in texts if scale != "mole_ratio" else ():
            quantity = _FRACTION if scale.endswith("fractions") else _CONCENTRATION
            sentences += quantity.missed_ends(text)
    return sentences


def _compositions(text: str, scale: str) -> list[list[float]]:
    if scale == "mole_ratio":
        return [numbers_of(ratio, scale) for ratio in text.split(",")]
    is_fraction = scale.endswith("fractions")
    quantity = _FRACTION if is_fraction else _CONCENTRATION
    ranges = [
        quantity.parse_series(item) if ":" in item else numbers_of(item, scale)
        for item in text.split(",")
    ]
    _require_few(math.prod(map(len, ranges)))
    found = [list(amounts) for amounts in product(*ranges)]
    if is_fraction and sum(len(values) > 1 for values in ranges) > 1:
        if max(map(max, ranges)) > 1:
            raise MixtureError("A fraction lies between 0 and 1: write a range as 10:40:10%.")
        found = [each for each in found if sum(each) <= 1 + SUM_TOLERANCE / 1000] or found
    return found


def _require_few(compositions: int) -> None:
    if compositions > MAX_SERIES_LENGTH:
        message = f"A table has at most {MAX_SERIES_LENGTH:,} compositions, not {compositions:,}."
        raise StateError(message, "too_large")


def _shown(values: list[float]) -> list[str]:
    return [f"{value:g}" for value in values]
