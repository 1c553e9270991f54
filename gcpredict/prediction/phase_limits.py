"""Each compound's melting, boiling and critical temperatures: estimated, or measured."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.groups.batch import Batch
from gcpredict.model import phase
from gcpredict.model.counts import TermTable
from gcpredict.sets.parameter_set import ParameterSet, PhaseTerm
from gcpredict.structures.identity import CompoundIndex, parent_of

LIMIT_NAMES = ("melting_point_K", "boiling_point_K", "critical_temperature_K")

# The names of a set's constants for `may_be_solid`.
MELTING_MARGIN = "melting margin"
LIQUID_POINTS = "points that show a liquid"
_ROUNDING_K = 0.1


class Limits(NamedTuple):
    """For a batch of molecules. `is_measured` has a column for each of LIMIT_NAMES."""

    limits: phase.PhaseLimits
    is_measured: Bools
    critical_sum: Floats


def estimate_limits(parameter_set: ParameterSet, batch: Batch) -> Limits:
    """From structure alone: NaN for salts and inorganic compounds, which the fit has none of."""
    terms, bulk, _, pieces = batch.description
    values, _ = _phase_table(parameter_set).look_up(terms.names)
    sums = terms.total(values)
    sums[(pieces > 1) | ~batch.grouping.is_organic | (not parameter_set.phase_terms)] = np.nan
    melting, boiling, critical = sums.T
    boiling_K = phase.boiling_point(boiling)
    limits = phase.PhaseLimits(
        phase.melting_point(melting, bulk),
        boiling_K,
        phase.critical_temperature(critical, boiling_K),
    )
    return _with_water(batch, Limits(limits, np.zeros(sums.shape, bool), critical))


@lru_cache(maxsize=4)
def _phase_table(parameter_set: ParameterSet) -> TermTable:
    return TermTable(parameter_set.phase_terms, len(PhaseTerm._fields))


def _with_water(batch: Batch, found: Limits) -> Limits:
    """Water is a single group, so its limits are those of the structure too."""
    for row, molecule in enumerate(batch.molecules):
        if molecule.formula == "H2O":
            is_light = molecule.canonical_smiles == "O"
            values = phase.WATER if is_light else phase.HEAVY_WATER
            for limit, value in zip(found.limits, values, strict=True):
                limit[row] = value
            found.is_measured[row] = is_light or molecule.canonical_smiles == "[2H]O[2H]"
    return found


def melting_margin_K(parameter_set: ParameterSet, is_measured: Bools) -> Floats:
    """On an estimate it leans towards the liquid, or its large error would flag too many."""
    return np.where(is_measured, -_ROUNDING_K, parameter_set.constant(MELTING_MARGIN, -5.0))


def liquid_from_K(parameter_set: ParameterSet, points: Floats, coldest_K: Floats) -> Floats:
    """From what temperature a compound's own densities show it to be a liquid."""
    is_shown = points >= parameter_set.constant(LIQUID_POINTS, 2)
    return np.where(is_shown, coldest_K - 1, np.inf)


class LimitFinder:
    """Brings in the limits that a set knows from measurement."""

    def __init__(self, parameter_set: ParameterSet) -> None:
        self._shifts = CompoundIndex(
            parameter_set.phase_shifts, parameter_set.constant("checksum of phase_shifts", -1)
        )

    def with_measured(self, batch: Batch, estimated: Limits) -> Limits:
        shifts = np.full(estimated.is_measured.shape, np.nan)
        is_own = np.ones((len(shifts), 1), bool)
        for row, molecule in self._shifts.candidates(batch.molecules):
            shift = self._shifts.find(molecule.formula, molecule.canonical_smiles)
            if shift is None and (parent := parent_of(molecule.canonical_smiles)):
                # An isotopologue melts and boils within a few kelvins of its parent.
                shift, is_own[row] = self._shifts.find(molecule.formula, parent), False
            if shift is not None:
                shifts[row] = shift[1:]  # None becomes NaN

        is_shifted = np.isfinite(shifts)
        estimates = np.column_stack(estimated.limits)
        melting_K, boiling_K, critical_K = np.where(
            is_shifted, (np.nan_to_num(estimates) + shifts).round(1), estimates
        ).T
        critical_sum = np.nan_to_num(estimated.critical_sum, nan=phase.SMALL_CRITICAL_SUM)
        from_boiling = phase.critical_temperature(critical_sum, boiling_K)
        critical_K = np.where(is_shifted[:, 1] & ~is_shifted[:, 2], from_boiling, critical_K)
        return Limits(
            phase.PhaseLimits(melting_K, boiling_K, critical_K),
            estimated.is_measured | (is_shifted & is_own),
            estimated.critical_sum,
        )
