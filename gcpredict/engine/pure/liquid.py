"""Solves pure compounds at their states: one compound or many, at one state or many."""

from functools import partial
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import (
    Number,
    Truth,
    blanked,
    is_anywhere,
    is_nan,
    where,
)
from gcpredict.engine.pure import liquid_range
from gcpredict.engine.pure.compounds import CompoundTable, Traits
from gcpredict.engine.pure.method import Method
from gcpredict.engine.trust.data_range import circumstances_of
from gcpredict.findings import Refusal
from gcpredict.model import mlir, phase
from gcpredict.model.properties.vapour_pressure import log_atmospheres
from gcpredict.units import ATMOSPHERE_MPA

_WARMER_K = 0.01


class PureState(NamedTuple):
    """A compound by itself. Its density is NaN where there is no liquid."""

    table: CompoundTable
    temperature_K: Number
    pressure_MPa: Number
    isotherm: mlir.Liquid
    molar_density_mol_L: Number
    response: mlir.Response
    half_width: Number  # relative
    vapour_pressure_MPa: Number
    has_turned: Truth

    def refusal(self, method: Method, set_label: str) -> Refusal:
        """For possible states of a compound that the set has."""
        why = liquid_range.Unanswered(
            set_label,
            method.reach,
            self.table.traits,
            self.temperature_K,
            self.pressure_MPa,
            self.vapour_pressure_MPa,
            self.has_turned,
        )
        return Refusal(is_nan(self.molar_density_mol_L), why.error)


def solve(
    method: Method, table: CompoundTable, temperature_K: Number, pressure_MPa: Number
) -> PureState:
    """Like all the engine's arithmetic, it expects NumPy's warnings to be off."""
    state = temperature_K, pressure_MPa
    isotherm, density, has_turned = _root(method, table, *state)
    slopes = method.slopes_of(partial(isotherm_of, method, table), temperature_K)
    response = mlir.response(isotherm, slopes, temperature_K, density)
    half_width = method.half_width(circumstances_of(table.traits, *state), response)
    vapour_MPa = vapour_pressure_MPa(table.traits, temperature_K)
    return PureState(table, *state, isotherm, density, response, half_width, vapour_MPa, has_turned)


def molar_density_mol_L(
    method: Method, table: CompoundTable, temperature_K: Number, pressure_MPa: Number
) -> Number:
    """The first step of `solve` alone."""
    return _root(method, table, temperature_K, pressure_MPa)[1]


def isotherm_of(method: Method, table: CompoundTable, temperature_K: Number) -> mlir.Liquid:
    return method.isotherm(table.sums, temperature_K)


def vapour_pressure_MPa(traits: Traits, temperature_K: Number, margin_K: Number = 0.0) -> Number:
    """Exactly 1 atm at the boiling point less the margin.

    Where the set has no law for the compound, a rough curve stands in.
    """
    boiling_K = traits.boiling_K - margin_K
    coefficients = boiling_K, traits.vapour_c1, traits.vapour_c2, traits.vapour_c3
    by_law: Number = ATMOSPHERE_MPA * np.exp(log_atmospheres(coefficients, temperature_K))
    if not is_anywhere(lacks_law := is_nan(traits.vapour_c1)):
        return by_law
    rough = phase.vapour_pressure(temperature_K, boiling_K, traits.association)
    return where(lacks_law, rough, by_law)


def _root(
    method: Method, table: CompoundTable, temperature_K: Number, pressure_MPa: Number
) -> tuple[mlir.Liquid, Number, Truth]:
    isotherm = isotherm_of(method, table, temperature_K)
    density = mlir.molar_density(isotherm, temperature_K, pressure_MPa)
    density = blanked(density, liquid_range.is_outside(method.reach, table.traits, temperature_K))
    has_turned = liquid_range.may_turn(table, temperature_K, pressure_MPa)
    if is_anywhere(has_turned):
        warmer_K = temperature_K + _WARMER_K
        warmer = mlir.molar_density(isotherm_of(method, table, warmer_K), warmer_K, pressure_MPa)
        has_turned = has_turned & (warmer >= density)
    return isotherm, blanked(density, has_turned), has_turned
