"""Calibrates the half-width of unmeasured pairs on pairs that were left out of the fit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize, special

from gcpredict.arrays import Floats
from gcpredict.prediction import pair_doubts
from gcpredict.prediction.components import blend_of
from gcpredict.prediction.compounds import Catalogue
from gcpredict.prediction.pairing import pairing_of
from gcpredict.prediction.recipes import WIDTH_TERMS, Mixer, width_factors
from gcpredict.sets.parameter_set import Constant, ParameterSet

_COVERAGE = 0.965  # of the misses that this half-width can mend; others bring it to about 95 %
_LEAST_PAIRS = 50
_DILUTE = 0.05
_SOFTNESS = 0.05  # of the step from inside to outside, in the logarithm of the error
_PULL = 0.5  # towards the uncalibrated factors, for terms that few pairs have


class Misses(NamedTuple):
    """A row for each left-out pair, with means over its points."""

    error: Floats
    settled: Floats
    unit: Floats  # the unmeasured half-width, if the pair's were 1
    terms: Floats


def misses_of(parameter_set: ParameterSet, table: pd.DataFrame) -> Misses:
    """`table` holds the points of pairs that the set has not seen."""
    catalogue = Catalogue(parameter_set)
    state = tuple(table[["temperature_K", "pressure_MPa"]].to_numpy(float).T)
    parts = table[["key_1", "key_2", "mole_fraction_1"]].itertuples(index=False)
    compositions = [{one: x, other: 1 - x} for one, other, x in parts]
    blend = blend_of(catalogue, compositions, state[0], state[1], False)
    pairing = pairing_of(Mixer(catalogue), blend, compositions, False)
    volume = pairing.volume_L_mol(1 / blend.of_parts("molar_density_mol_L"), *state)
    error = blend.molar_mass_g_mol() / volume / table["density_kg_m3"].to_numpy(float) - 1
    settled, unmeasured = pair_doubts.doubts_of(pairing)
    columns = [np.abs(error), settled, unmeasured / pairing.pairs.half_width]
    by_point = pd.DataFrame(np.column_stack([*columns, pairing.pairs.width_terms]))
    means = by_point.groupby(table["pair"].to_numpy()).mean().to_numpy()
    return Misses(means[:, 0], means[:, 1], means[:, 2], means[:, 3:])


def width_constants(found: Sequence[Misses]) -> dict[str, Constant]:
    """By quantile regression, so that each kind of pair that has a term is held to its share."""
    if sum(len(each.error) for each in found) < _LEAST_PAIRS:
        return {}
    error, settled, unit, terms = (np.concatenate(column) for column in zip(*found, strict=True))
    # A very dilute solution shows the errors of its solvent, and nothing of the pair.
    error, settled, unit, terms = (each[unit > _DILUTE] for each in (error, settled, unit, terms))
    start = width_factors(ParameterSet("uncalibrated"))

    def loss(factors: Floats) -> tuple[float, Floats]:
        fitted = (unit * np.exp(terms @ factors)) ** 2
        variance = settled**2 + fitted
        miss = np.log(error + 1e-9) - np.log(variance) / 2
        pinball = _SOFTNESS * np.logaddexp(0, miss / _SOFTNESS) - (1 - _COVERAGE) * miss
        slope = (1 - _COVERAGE - special.expit(miss / _SOFTNESS)) * fitted / variance
        pull = _PULL * (factors - start)
        return float(pinball.sum() + pull @ (factors - start) / 2), terms.T @ slope + pull

    factors = optimize.minimize(loss, start, jac=True, method="L-BFGS-B").x
    return {
        f"mixing width {name}": Constant(round(factor, 3))
        for name, factor in zip(WIDTH_TERMS, factors.tolist(), strict=True)
    }
