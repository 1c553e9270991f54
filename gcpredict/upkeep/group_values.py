"""A set's groups as the classic ν, A_ii and B_ii.

A fitted set spreads a group's worth over many terms: its elements, its bonds, its neighbours.
What the group adds on average is found by least squares: the values which, under the plain
mixing rule, best reproduce the set's structure-only Σν, Σνs and Σνr of its anchored compounds.
The ten groups of the published method have exact values.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, blanked
from gcpredict.db.errors import NotFoundError
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.engine.pure.compounds import CompoundTable
from gcpredict.engine.pure.liquid import isotherm_of
from gcpredict.errors import UnsupportedError, quoted
from gcpredict.groups.ten_groups import TEN_GROUPS
from gcpredict.model import mlir
from gcpredict.model.mlir import Liquid
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.states import is_possible, state_error

# Groups that only ever occur together cannot be told apart; this shares their sum evenly.
_RIDGE = 1e-9
# s and r are per unit of size, so they mean nothing for a group that adds almost none.
_SMALLEST_SIZE = 0.15
_DENSE_BELOW = 0.7  # of the critical temperature


@dataclass(frozen=True)
class Group:
    """A_ii is in L²/mol² and B_ii in L⁴/mol⁴; s = √B_ii and r = √(-A_ii/B_ii) keep their signs.

    The values are null for a group that none of the set's anchored compounds has, and all but
    the size are for one that adds almost no size.
    """

    name: str
    size: float | None
    A_ii: float | None
    B_ii: float | None
    s: float | None
    r: float | None
    compounds: int
    min_temperature_K: float | None
    max_temperature_K: float | None
    max_pressure_MPa: float | None


class _Examples(NamedTuple):
    """The set's compounds as their structures alone give them."""

    table: CompoundTable
    counts: Floats  # a row for each compound, and a column for each group of `compounds`
    compounds: dict[str, list[str]]


def groups_of(parameter_set: ParameterSet, temperature_K: float) -> list[Group]:
    if not is_possible(np.array(temperature_K), np.array(0.0)):
        raise state_error(temperature_K, 0.0)
    method = catalogue_of(Options(parameter_set)).method
    if temperature_K > method.reach.max_temperature_K:
        raise UnsupportedError(
            f"{parameter_set.label} ends at {method.reach.max_temperature_K:g} K."
        )
    examples, liquids = _examples(parameter_set), _averages(parameter_set, temperature_K)
    groups = []
    for name in _names(parameter_set):
        values: list[float | None] = [None] * 5
        if liquid := liquids.get(name):
            found = liquid.n, liquid.Am, liquid.Bm, liquid.s, liquid.r
            values = [float(value) if np.isfinite(value) else None for value in found]
        size, a, b, s, r = values
        if size is not None and abs(size) < _SMALLEST_SIZE:
            a = b = s = r = None
        if term := parameter_set.contributions.get(f"group {name}"):
            span = term.min_temperature_K, term.max_temperature_K, term.max_pressure_MPa
            groups.append(Group(name, size, a, b, s, r, term.compounds, *span))
        else:
            count = len(examples.compounds.get(name, ()))
            groups.append(Group(name, size, a, b, s, r, count, None, None, None))
    return groups


def compounds_with(parameter_set: ParameterSet, group: str) -> dict[str, int | None]:
    """The set's compounds that have the group, with their measured points, the most first."""
    if group not in _names(parameter_set):
        raise NotFoundError(f"{parameter_set.label} has no group {quoted(group)}.")
    anchors = parameter_set.anchors
    found = {
        smiles: anchors[smiles].points if smiles in anchors else None
        for smiles in _examples(parameter_set).compounds.get(group, ())
    }
    return dict(sorted(found.items(), key=lambda item: -(item[1] or 0)))


def _names(parameter_set: ParameterSet) -> list[str]:
    if parameter_set.basic_compounds:
        return list(TEN_GROUPS)
    terms = parameter_set.contributions
    return [name.removeprefix("group ") for name in terms if name.startswith("group ")]


@lru_cache(maxsize=4)
def _examples(parameter_set: ParameterSet) -> _Examples:
    examples = parameter_set.basic_compounds or parameter_set.anchors
    catalogue = catalogue_of(Options(parameter_set, structure_only=True))
    read = catalogue.compounds(examples)
    groups = {smiles: compound.groups for smiles, compound in read.items() if compound.groups}
    compounds: dict[str, list[str]] = {}
    for smiles, counted in groups.items():
        for name in counted:
            compounds.setdefault(name, []).append(smiles)
    counts = np.array([[each.get(name, 0) for name in compounds] for each in groups.values()])
    return _Examples(catalogue.table(list(groups)), counts, compounds)


def _averages(parameter_set: ParameterSet, temperature_K: float) -> dict[str, Liquid]:
    table, counts, compounds = _examples(parameter_set)
    if not compounds:
        return {}
    temperatures = np.full(len(counts), temperature_K)
    with np.errstate(all="ignore"):
        n, s, r = map(np.asarray, _with_additive_size(parameter_set, table, temperatures))
        is_liquid = np.isfinite(n * s * r)
        # Divided by n, so that large molecules do not decide the fit.
        design = (counts / n[:, None])[is_liquid]
        target = np.column_stack([np.ones_like(n), s, r])[is_liquid]
        ridge = 0 if parameter_set.basic_compounds else _RIDGE
        normal = design.T @ design + ridge * np.eye(len(compounds))
        values = np.linalg.solve(normal, design.T @ target)
        return {
            name: Liquid(size, size_s / size, size_r / size)
            for name, (size, size_s, size_r) in zip(compounds, values, strict=True)
            if size
        }


def _with_additive_size(
    parameter_set: ParameterSet, table: CompoundTable, temperature_K: Floats
) -> Liquid:
    """In a full-range set n is no sum over groups. The size is, so it takes n's place, with
    the s and r that keep the density and compressibility at low pressure."""
    liquid = isotherm_of(catalogue_of(Options(parameter_set)).method, table, temperature_K)
    if not parameter_set.is_full_range:
        return liquid
    density = mlir.molar_density(liquid, temperature_K, 0 * temperature_K)
    density = blanked(density, temperature_K > _DENSE_BELOW * table.traits.critical_K)
    softness = mlir.response(liquid, liquid, temperature_K, density).compressibility_per_MPa
    modulus = 1 / (softness * mlir.R * temperature_K)
    return mlir.through(table.sums[0] * density, density, 0.0, modulus)
