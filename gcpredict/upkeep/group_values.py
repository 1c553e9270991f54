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

from gcpredict.arrays import Floats
from gcpredict.db.errors import NotFoundError
from gcpredict.errors import UnsupportedError, quoted
from gcpredict.groups.ten_groups import TEN_GROUPS
from gcpredict.parameter_set import ParameterSet
from gcpredict.prediction.compounds import Columns, catalogue_of
from gcpredict.prediction.states import is_possible, state_error

# Groups that only ever occur together cannot be told apart; this shares their sum evenly.
_RIDGE = 1e-9
# s and r are per unit of size, so they mean nothing for a group that adds almost none.
_SMALLEST_SIZE = 0.15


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


class _Solution(NamedTuple):
    sums: dict[str, Floats]
    compounds: dict[str, list[str]]


def groups_of(parameter_set: ParameterSet, temperature_K: float) -> list[Group]:
    if not is_possible(np.array(temperature_K), np.array(0.0)):
        raise state_error(temperature_K, 0.0)
    method = catalogue_of(parameter_set).method
    if temperature_K > method.max_temperature_K:
        raise UnsupportedError(f"{parameter_set.label} ends at {method.max_temperature_K:g} K.")
    solution = _solved(parameter_set)
    groups = []
    for name in _names(parameter_set):
        values: list[float | None] = [None] * 5
        if name in solution.sums:
            with np.errstate(all="ignore"):
                liquid = method.liquid(solution.sums[name][None], np.array([temperature_K]))
                found = np.concatenate([liquid.n, liquid.Am, liquid.Bm, liquid.s, liquid.r])
            values = [value if np.isfinite(value) else None for value in found.tolist()]
        size, a, b, s, r = values
        if size is not None and abs(size) < _SMALLEST_SIZE:
            a = b = s = r = None
        if term := parameter_set.contributions.get(f"group {name}"):
            span = term.min_temperature_K, term.max_temperature_K, term.max_pressure_MPa
            groups.append(Group(name, size, a, b, s, r, term.compounds, *span))
        else:
            count = len(solution.compounds.get(name, ()))
            groups.append(Group(name, size, a, b, s, r, count, None, None, None))
    return groups


def compounds_with(parameter_set: ParameterSet, group: str) -> dict[str, int | None]:
    """The set's compounds that have the group, with their measured points, the most first."""
    if group not in _names(parameter_set):
        raise NotFoundError(f"{parameter_set.label} has no group {quoted(group)}.")
    anchors = parameter_set.anchors
    found = {
        smiles: anchors[smiles].points if smiles in anchors else None
        for smiles in _solved(parameter_set).compounds.get(group, ())
    }
    return dict(sorted(found.items(), key=lambda item: -(item[1] or 0)))


def _names(parameter_set: ParameterSet) -> list[str]:
    if parameter_set.basic_compounds:
        return list(TEN_GROUPS)
    terms = parameter_set.contributions
    return [name.removeprefix("group ") for name in terms if name.startswith("group ")]


@lru_cache(maxsize=4)
def _solved(parameter_set: ParameterSet) -> _Solution:
    examples = parameter_set.basic_compounds or parameter_set.anchors
    read = catalogue_of(parameter_set).compounds(examples, structure_only=True)
    groups = {smiles: compound.groups for smiles, compound in read.items() if compound.groups}
    compounds: dict[str, list[str]] = {}
    for smiles, counted in groups.items():
        for name in counted:
            compounds.setdefault(name, []).append(smiles)
    if not groups:
        return _Solution({}, {})
    sums = Columns.of(np.array([read[smiles].numbers for smiles in groups])).sums
    counts = np.array([[each.get(name, 0) for name in compounds] for each in groups.values()])
    # Divided by n, so that large molecules do not decide the fit.
    design, target = counts / sums[:, :1], sums / sums[:, :1]
    ridge = 0 if parameter_set.basic_compounds else _RIDGE
    normal = design.T @ design + ridge * np.eye(len(compounds))
    values = np.linalg.solve(normal, design.T @ target)
    return _Solution(dict(zip(compounds, values, strict=True)), compounds)
