"""Each compound's melting, boiling and critical temperatures: estimated, or measured."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.groups.batch import Batch
from gcpredict.model import phase
from gcpredict.model.counts import TermTable
from gcpredict.sets.parameter_set import Anchor, ParameterSet, PhaseTerm
from gcpredict.structures.identity import CompoundIndex, parent_of

LIMIT_NAMES = ("melting_point_K", "boiling_point_K", "critical_temperature_K")

# The names of a set's constants for `may_be_solid`.
MELTING_MARGIN = "melting margin"
LIQUID_POINTS = "points that show a liquid"
_ROUNDING_K = 0.1

# What refutes a limit. All are chosen, with the measured boiling points in view.
_ROUGH_SUMS = np.array([phase.ROUGH_BOILING_SUMS[name] for name in CHARACTERS], float)
_LOWEST_ESTIMATE, _LOWEST_MEASUREMENT = 0.75, 0.62  # of the rough boiling point
_LOWEST_FOR_TERMS, _INSTEAD_FOR_TERMS = 0.5, 0.65  # likewise
# The smallest molecules can truly boil far below it, and so can those rich in these characters.
SMALLEST_CHECKED_VOLUME = 0.6
_VOLATILE = [CHARACTERS.index(name) for name in ("fluoro", "nitro", "silicon", "other")]
_VOLATILE_FACTOR, _RICH_SHARE = 2 / 3, 1 / 3
_SAME_K, _FAR_K = 2.0, 100.0  # some tables give the boiling point as the melting point too
_COLDEST_K = 10.0
_NEAREST_SHARE, _USUAL_BOILING_SHARE = 0.98, 0.8


class Limits(NamedTuple):
    """For a batch of molecules. `is_measured` has a column for each of LIMIT_NAMES."""

    limits: phase.PhaseLimits
    is_measured: Bools
    critical_sum: Floats


def estimate_limits(parameter_set: ParameterSet, batch: Batch) -> Limits:
    """From the terms alone, and unchecked: a set stores measured limits as shifts from these.

    NaN for salts and inorganic compounds, which the fit has none of.
    """
    terms, mcgowan_volume, _, pieces = batch.description
    values, _ = _phase_table(parameter_set).look_up(terms.names)
    sums = terms.total(values)
    sums[(pieces > 1) | ~batch.grouping.is_organic | (not parameter_set.phase_terms)] = np.nan
    melting, boiling, critical = sums.T
    boiling_K = phase.boiling_point(boiling)
    limits = phase.PhaseLimits(
        phase.melting_point(melting, mcgowan_volume),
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


class KnownLimits(NamedTuple):
    estimated_boiling_K: Floats  # for the volatility terms, whatever was measured
    limits: phase.PhaseLimits
    is_measured: Bools


class LimitFinder:
    """The best limits that a set knows, checked against each other and against the structure."""

    def __init__(self, parameter_set: ParameterSet) -> None:
        self._set = parameter_set
        self._shifts = CompoundIndex(
            parameter_set.phase_shifts, parameter_set.constant("checksum of phase_shifts", -1)
        )

    @cached_property
    def anchors(self) -> CompoundIndex[Anchor]:
        return CompoundIndex(self._set.anchors, self._set.constant("checksum of anchors", -1))

    def of(self, batch: Batch, structure_only: bool = False) -> KnownLimits:
        estimated = estimate_limits(self._set, batch)
        melting_K, boiling_K, critical_K = estimated.limits
        stored = np.full(estimated.is_measured.shape, np.nan)
        is_own = np.ones((len(stored), 1), bool)
        if not structure_only:
            self._look_up_shifts(batch, stored, is_own)
            stored = (stored + np.nan_to_num(np.column_stack(estimated.limits))).round(1)

        stored[stored < _COLDEST_K] = np.nan
        rough_K, low_K = _rough_boiling(batch)
        is_checked = np.isfinite(boiling_K) & ~estimated.is_measured[:, 1]
        stored[is_checked & (stored[:, 1] < _LOWEST_MEASUREMENT * low_K), 1] = np.nan
        is_copy = np.abs(stored[:, 0] - stored[:, 1]) < _SAME_K
        stored[is_copy & (stored[:, 0] > melting_K + _FAR_K), 0] = np.nan
        is_stored = np.isfinite(stored)

        # The terms have learnt from the same faulty values, and some extrapolate wildly.
        is_refuted = is_checked & (boiling_K < _LOWEST_ESTIMATE * low_K)
        is_refuted |= is_checked & (critical_K < stored[:, 0])
        is_refuted &= ~(np.abs(stored[:, 1] - boiling_K) < _FAR_K)
        if not structure_only:  # an anchor was fitted to its critical temperature, and needs it
            for row in np.flatnonzero(is_refuted).tolist():
                molecule = batch.molecules[row]
                is_refuted[row] = not self.anchors.find(molecule.formula, molecule.canonical_smiles)
        # The density's terms were fitted beside those estimates, and make up for all but the worst.
        is_worst = is_checked & (boiling_K < _LOWEST_FOR_TERMS * low_K)
        for_terms_K = np.where(is_worst, _INSTEAD_FOR_TERMS * low_K, boiling_K)
        estimated_K = np.where(is_refuted, rough_K, boiling_K)

        melting_K = np.where(is_stored[:, 0], stored[:, 0], melting_K)
        boiling_K = np.where(is_stored[:, 1], stored[:, 1], estimated_K)
        critical_sum = np.nan_to_num(estimated.critical_sum, nan=phase.SMALL_CRITICAL_SUM)
        from_boiling = phase.critical_temperature(critical_sum, boiling_K)
        critical_K = np.where(is_stored[:, 1] | is_refuted, from_boiling, critical_K)
        critical_K = np.where(is_stored[:, 2], stored[:, 2], critical_K)
        limits = _in_order(phase.PhaseLimits(melting_K, boiling_K, critical_K), is_stored)
        return KnownLimits(for_terms_K, limits, estimated.is_measured | (is_stored & is_own))

    def _look_up_shifts(self, batch: Batch, shifts: Floats, is_own: Bools) -> None:
        for row, molecule in self._shifts.candidates(batch.molecules):
            shift = self._shifts.find(molecule.formula, molecule.canonical_smiles)
            if shift is None and (parent := parent_of(molecule.canonical_smiles)):
                # An isotopologue melts and boils within a few kelvins of its parent.
                shift, is_own[row] = self._shifts.find(molecule.formula, parent), False
            if shift is not None:
                shifts[row] = shift[1:]  # None becomes NaN


def _rough_boiling(batch: Batch) -> tuple[Floats, Floats]:
    """And the same, lowered for the kinds of molecule that it overrates."""
    shares, volume = batch.description.character_shares, batch.description.mcgowan_volume
    rough_K = phase.boiling_point(
        phase.ROUGH_BOILING_START + volume * (shares * _ROUGH_SUMS).sum(1)
    )
    richness = np.minimum(shares[:, _VOLATILE].sum(axis=1) / _RICH_SHARE, 1)
    return rough_K, rough_K * (1 - richness * (1 - _VOLATILE_FACTOR)) * (
        volume > SMALLEST_CHECKED_VOLUME
    )


def _in_order(limits: phase.PhaseLimits, is_stored: Bools) -> phase.PhaseLimits:
    """An estimate gives way. Two measurements stand, since some solids sublime."""
    melting_K, boiling_K, critical_K = limits
    is_raised = is_stored[:, 0] & ~is_stored[:, 1] & (boiling_K <= melting_K)
    boiling_K = np.where(is_raised, melting_K / _NEAREST_SHARE, boiling_K)
    is_lowered = ~is_stored[:, 0] & (melting_K > _NEAREST_SHARE * boiling_K)
    melting_K = np.where(is_lowered, _NEAREST_SHARE * boiling_K, melting_K)
    highest_K = np.fmax(melting_K, boiling_K)
    is_raised = ~is_stored[:, 2] & (critical_K * _NEAREST_SHARE <= highest_K)
    critical_K = np.where(is_raised, highest_K / _USUAL_BOILING_SHARE, critical_K)
    return phase.PhaseLimits(melting_K, boiling_K, critical_K)
