"""A row may give its composition twice, as in wt% and as a molality. Both must say the same."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import isclose

from gcpredict.amounts import SCALES
from gcpredict.composition import Composition
from gcpredict.errors import GCPredictError, quoted
from gcpredict.sentences import Advice, Words, joined
from gcpredict.structures.molecule import read_molecule
from gcpredict.tables.layouts.mixtures.amount_units import MOLARITY
from gcpredict.tables.layouts.mixtures.rows import MixtureColumns
from gcpredict.tables.table import Cell

# Chosen. Rounding on one scale is magnified on the other, so both fractions must be this far off.
_ROUNDING = 0.01
_DENSITIES_G_L = (500.0, 2500.0)  # chosen; of nearly any solution, to convert a molarity
_REMEDY = joined("Correct one of them.", Advice("Or pass over one with {ignore_columns:option}."))


def may_be_restated(mixture: MixtureColumns) -> bool:
    units = [column.unit for each in mixture.components for column in each.amounts]
    scales = {unit.scale if unit else None for unit in units} | {r.scale for r in mixture.ratios}
    return len(scales) > 1 or any(each.amounts[1:] for each in mixture.components)


def disagreements(mixture: MixtureColumns, cells: Sequence[Cell]) -> Iterator[Words]:
    """For a row that `mixture` has read."""
    for component in mixture.components:
        first: dict[str, float] = {}
        for column, scale, amount in component.amounts_in(cells, mixture.numbers):
            if not isclose(
                first.setdefault(scale, amount), amount, rel_tol=_ROUNDING, abs_tol=_ROUNDING
            ):
                name = quoted(mixture.header[column.place])
                yield joined(f"The amount in {name} is not the one that is used.", _REMEDY)
    readings = [each for each in mixture.readings(cells) if isinstance(each, Composition)]
    for other in readings[1:]:
        try:
            is_same = _may_be_same(readings[0], other)
        except GCPredictError:  # the answer says what is wrong with the structure
            return
        if not is_same:
            yield joined(
                f"The row's {SCALES[other.scale]} give another composition than its "
                f"{SCALES[readings[0].scale]}, which are used.",
                _REMEDY,
            )


def _may_be_same(one: Composition, other: Composition) -> bool:
    ranges, others = _shares(one), _shares(other)
    return any(
        all(
            min(own[text]) - _ROUNDING <= max(theirs[text])
            and min(theirs[text]) - _ROUNDING <= max(own[text])
            for text in own
        )
        for own, theirs in zip(ranges, others, strict=True)
    )


def _shares(given: Composition) -> tuple[dict[str, list[float]], dict[str, list[float]]]:
    """Each component's mole fraction and mass fraction: one value, or two that bound it."""
    masses = [_molar_mass_g_mol(text) for text in given.smiles]
    if given.scale == MOLARITY:
        solutes = [float(amount) for amount in given.amounts]
        solutes_g = sum(moles * mass for moles, mass in zip(solutes, masses, strict=False))
        bounds = [[*solutes, max(each - solutes_g, 0) / masses[-1]] for each in _DENSITIES_G_L]
    else:
        bounds = [[float(each) for each in given.mole_fractions(masses)]]
    by_moles: dict[str, list[float]] = {text: [] for text in given.smiles}
    by_mass: dict[str, list[float]] = {text: [] for text in given.smiles}
    for moles in bounds:
        grams = [amount * mass for amount, mass in zip(moles, masses, strict=True)]
        for text, own_moles, own_grams in zip(given.smiles, moles, grams, strict=True):
            by_moles[text].append(own_moles / sum(moles))
            by_mass[text].append(own_grams / sum(grams))
    return by_moles, by_mass


@lru_cache(maxsize=1024)
def _molar_mass_g_mol(text: str) -> float:
    return read_molecule(text).molar_mass_g_mol
