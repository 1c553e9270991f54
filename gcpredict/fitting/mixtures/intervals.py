"""Calibrates the half-width of unmeasured pairs on pairs that were left out of the fit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize, special

from gcpredict.arrays import Floats
from gcpredict.engine.mixtures.mixer import Mixer
from gcpredict.engine.mixtures.model import MixtureModel
from gcpredict.engine.mixtures.pairs import WIDTH_TERMS, width_factors
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.fitting.mixtures.points import pairs_in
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
    mixer, (pairs, pair_of_row) = Mixer(Catalogue(Options(parameter_set))), pairs_in(table)
    mixer.components(key for pair in pairs for key in pair)  # reading them together is quicker
    systems = [mixer.system(pair)._replace(meetings=()) for pair in pairs]
    is_in_order = np.array(
        [s.components[0].text == p[0] for s, p in zip(systems, pairs, strict=True)]
    )
    x = table["mole_fraction_1"].to_numpy(float)
    x = np.where(is_in_order[pair_of_row], x, 1 - x)
    state = table[["temperature_K", "pressure_MPa"]].to_numpy(float).T
    with np.errstate(all="ignore"):
        solved = MixtureModel(mixer.catalogue, systems, pair_of_row).solve([x, 1 - x], {}, *state)
    mixed, tables = solved.mixed, [each.pairs for each in systems if each.pairs]
    error = (
        solved.molar_mass_g_mol / mixed.volume_L_mol / table["density_kg_m3"].to_numpy(float) - 1
    )
    settled = np.sqrt(mixed.half_width**2 - mixed.of_unmeasured**2)
    unit = mixed.of_unmeasured / np.concatenate([each.half_width for each in tables])[pair_of_row]
    terms = np.concatenate([each.width_terms for each in tables])[pair_of_row]
    by_point = pd.DataFrame(np.column_stack([np.abs(error), settled, unit, terms]))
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
