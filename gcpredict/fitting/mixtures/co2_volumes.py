"""Fits the volumes that CO2 adds to aqueous amines, on top of a set's unloaded solvents."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.composition import Composition
from gcpredict.engine.mixtures.contents import Contents, contents_of
from gcpredict.engine.mixtures.mixer import Mixer
from gcpredict.engine.mixtures.solutes import bound_co2
from gcpredict.engine.mixtures.stacks import stacks_of
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.fitting.mixtures.pair_curves import rounded
from gcpredict.fitting.regression import tail_inflation
from gcpredict.model import carbon_dioxide
from gcpredict.model.carbon_dioxide import ANY_AMINE
from gcpredict.sets.parameter_set import CO2Volumes, ParameterSet

_VOLUMES = len(carbon_dioxide.NAMES)
# Prior means and deviations, in cm³/mol. Before any data, the two kinds of product are alike.
_NOTHING_KNOWN = CO2Volumes(5.0, 5.0, 0, 0, 0, 12.0, 0, 1.0, 1.0, 0.0, 1000.0)
_BOTH_PRODUCTS = 5.0
_ALL_AMINES = np.array([3.0, 3.0, 2.0, 8.0, 3.0])
_ONE_AMINE = np.array([1.0, 1.0, 2.0, 4.0, 1.0])
_SCATTER, _TITRATION_CM3_MOL = 2e-3, 2.5  # of a sample
_LEAST_HALF_WIDTH = 3.5  # laboratories differ by this much on the same solvent
_UNMEASURED_HALF_WIDTH = 8.0  # about the span of the volumes that were measured


class Loaded(NamedTuple):
    """Loaded solutions, and the part that each amine has in them. Relative to their volumes."""

    rows: Ints  # of the table given: those that the set can answer
    missing: Floats  # what the set's volumes for CO2 leave unexplained
    co2: Floats  # the effect of 1 cm³/mol
    factors: dict[str, Floats]  # by the amine's key, a column for each of carbon_dioxide.NAMES
    states: Floats  # the loading per nitrogen, the strength and the temperature


def with_co2_volumes(
    parameter_set: ParameterSet, table: pd.DataFrame, mixtures: Sequence[Composition]
) -> ParameterSet:
    """Each amine departs a little from what all share. The table also names each `source`."""
    start = replace(parameter_set, co2_volumes={ANY_AMINE: _NOTHING_KNOWN})
    if (found := loaded_of(start, table, mixtures)) is None:
        return parameter_set
    # One sample's isotherms share the error of its titration, and together count as one point.
    samples = pd.Series(list(zip(table["source"], mixtures, strict=True))).iloc[found.rows]
    repeats = samples.groupby(pd.factorize(samples)[0]).transform("size").to_numpy(float)
    shared_prior = np.diag(_ALL_AMINES**2)
    shared_prior[:2, :2] += _BOTH_PRODUCTS**2
    of_all = np.sum(list(found.factors.values()), axis=0)
    noise = _SCATTER**2 + (_TITRATION_CM3_MOL * found.co2) ** 2
    covariance = of_all @ shared_prior @ of_all.T + np.diag(noise * repeats)
    for own in found.factors.values():
        covariance += own * _ONE_AMINE**2 @ own.T
    weights = np.linalg.solve(covariance, found.missing)

    shared = shared_prior @ of_all.T @ weights
    changes = {
        key: shared + _ONE_AMINE**2 * (own.T @ weights) for key, own in found.factors.items()
    }
    misfit = found.missing - sum(found.factors[key] @ change for key, change in changes.items())
    before = np.array(_NOTHING_KNOWN[:_VOLUMES])
    rows = {
        key: _row(before + change, found, found.factors[key][:, :2].sum(axis=1) > 0, misfit)
        for key, change in changes.items()
    }
    rows[ANY_AMINE] = _row(before + shared, found, found.co2 > 0, misfit)._replace(
        half_width_cm3_mol=_UNMEASURED_HALF_WIDTH
    )
    return replace(parameter_set, co2_volumes=rows)


def refined(
    parameter_set: ParameterSet, found: Loaded, keys: Sequence[str]
) -> tuple[dict[str, CO2Volumes], Floats]:
    """New rows that follow these points, for these amines alone; and the misfit that remains."""
    table = parameter_set.co2_volumes
    before = [table.get(key, table[ANY_AMINE]) for key in keys]
    deviations = np.tile(np.hypot(_ALL_AMINES, _ONE_AMINE), len(keys))
    design = np.hstack([found.factors[key] for key in keys]) * deviations
    variance = np.full(len(design), _SCATTER**2)
    for _ in range(8):
        weighted = design.T / variance
        normal = weighted @ design + np.eye(len(deviations))
        change = np.linalg.solve(normal, weighted @ found.missing)
        misfit = found.missing - design @ change
        scatter = max(1.48 * float(np.median(np.abs(misfit))), _SCATTER / 10)
        variance = scatter**2 * tail_inflation((misfit / scatter) ** 2)
    rows = {}
    changes = (change * deviations).reshape(-1, _VOLUMES)
    for key, old, own in zip(keys, before, changes, strict=True):
        holds = found.factors[key][:, :2].sum(axis=1) > 0
        row = _row(np.array(old[:_VOLUMES]) + own, found, holds, misfit)
        rows[key] = _with_range_of(row, old) if key in table else row
    return rows, misfit


def loaded_of(
    parameter_set: ParameterSet, table: pd.DataFrame, mixtures: Sequence[Composition]
) -> Loaded | None:
    """None if no row has CO2 that the set can place."""
    mixer = Mixer(Catalogue(Options(parameter_set)))
    every = enumerate(contents_of(mixer, mixture) for mixture in mixtures)
    contents = {row: own for row, own in every if isinstance(own, Contents) and own.loads}
    columns = table[["temperature_K", "pressure_MPa", "density_kg_m3"]].to_numpy(float)
    missing, co2, states = (
        np.full(len(table), np.nan),
        np.zeros(len(table)),
        np.zeros((len(table), 3)),
    )
    factors = defaultdict[str, Floats](lambda: np.zeros((len(table), _VOLUMES)))
    for stack in stacks_of(mixer, contents):
        rows, (temperature_K, pressure_MPa, density) = stack.rows, columns[stack.rows].T
        amounts = stack.mole_fractions, stack.loads
        blend = stack.model.lineup.blend(stack.mole_fractions)
        (bound,) = stack.model.dissolved(blend, stack.loads)
        assert isinstance(bound, bound_co2.Loaded)
        with np.errstate(all="ignore"):
            missing[rows] = 1 - density / stack.model.density_kg_m3(
                *amounts, temperature_K, pressure_MPa
            )
            volume_cm3 = 1000 * (blend.molar_mass_g_mol + bound.mass_g) / density
            co2[rows] = bound.moles / volume_cm3
            states[rows] = np.transpose(
                np.broadcast_arrays(
                    np.divide(bound.moles, bound.sites), bound.strength, temperature_K
                )
            )
        for position in range(stack.model.lineup.count):
            own = np.transpose(
                np.broadcast_arrays(*bound.factors(position, temperature_K)) / volume_cm3
            )
            for row, components, values in zip(rows, stack.components, own, strict=True):
                if (
                    (amine := components[position]).key
                    and amine.sites.basic
                    and np.isfinite(missing[row])
                ):
                    factors[amine.key][row] += values
    if not (kept := np.isfinite(missing)).any():
        return None
    own_factors = {key: factors[key][kept] for key in sorted(factors)}
    return Loaded(np.flatnonzero(kept), missing[kept], co2[kept], own_factors, states[kept])


def _row(volumes: Floats, found: Loaded, is_own: Bools, misfit: Floats) -> CO2Volumes:
    per_site, strength, temperature_K = found.states[is_own].T
    scatter = np.abs(misfit[is_own]).sum() / found.co2[is_own].sum()
    return CO2Volumes._make(
        [
            *rounded([*volumes, np.hypot(_LEAST_HALF_WIDTH, 2 * scatter)], 2),
            int(is_own.sum()),
            *rounded([per_site.max(), strength.max(), temperature_K.min(), temperature_K.max()], 2),
        ]
    )


def _with_range_of(row: CO2Volumes, old: CO2Volumes) -> CO2Volumes:
    return row._replace(
        points=row.points + old.points,
        max_loading=max(row.max_loading, old.max_loading),
        max_strength=max(row.max_strength, old.max_strength),
        min_temperature_K=min(row.min_temperature_K, old.min_temperature_K),
        max_temperature_K=max(row.max_temperature_K, old.max_temperature_K),
    )
