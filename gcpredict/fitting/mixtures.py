"""Fits the group interactions to binary mixtures of anchored compounds."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.fitting.data import identified
from gcpredict.fitting.observations import GOLDEN_STEP
from gcpredict.fitting.regression import tail_inflation
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.model import interactions, mlir, sized
from gcpredict.parameter_set import Constant, Interaction, ParameterSet
from gcpredict.prediction.components import Blend, blend_of, mixing_risk
from gcpredict.prediction.compounds import catalogue_of

# Prior deviations of the strength, asymmetry, curvature and temperature slope.
_PRIOR = np.array([0.24, 0.16, 0.16, 0.24])
_OWN_PRIOR = np.array([0.03, 0.03, 0.03, 0.04])
_NOISE = 1.5e-3
_POINTS_PER_PAIR = 30
_WORTH_PER_PAIR = 3  # a pair's points are far from independent
_FOLDS = 5
_NOTABLE_CONTACT = 2e-3
_COVERAGE = 0.93  # the components' own intervals bring it to 95 %
# A pair gets its own refinement if its data are smooth and credible.
_MIN_COMPOSITIONS = 4
_MAX_OWN_SWELLING = 0.025
_MAX_OWN_MISFIT = 1e-3
_OWN_ROUNDS = 8


def with_keys(mixtures: pd.DataFrame) -> pd.DataFrame:
    """Adds `key_1`, `key_2` and `pair`, and keeps the rows with two different, readable parts."""
    first, second = (
        identified(pd.DataFrame({"smiles": mixtures[f"smiles_{part}"]}))["key"] for part in (1, 2)
    )
    pair = first.where(first < second, second) + " + " + second.where(first < second, first)
    table = mixtures.assign(key_1=first, key_2=second, pair=pair)
    is_mixed = table["mole_fraction_1"].between(0, 1, inclusive="neither")
    return table[(first != "") & (second != "") & (first != second) & is_mixed]


def of_anchored(parameter_set: ParameterSet, table: pd.DataFrame) -> pd.DataFrame:
    """The rows whose components are both anchored, so that any error is the mixing's."""
    anchored = list(parameter_set.anchors)
    return table[table["key_1"].isin(anchored) & table["key_2"].isin(anchored)]


class _Problem(NamedTuple):
    """The swelling that each row needs, as a linear function of the coefficients."""

    design: sparse.csr_array
    swelling: Floats
    pair: Ints
    noise: Floats

    def rows(self, chosen: Bools) -> "_Problem":
        design = self.design[np.flatnonzero(chosen)]
        return _Problem(design, self.swelling[chosen], self.pair[chosen], self.noise[chosen])


def with_interactions(parameter_set: ParameterSet, table: pd.DataFrame) -> ParameterSet:
    """`table` comes from `with_keys`."""
    table = _thinned(of_anchored(parameter_set, table))
    if not table.empty:
        table = table[np.isfinite(_needed_swelling(parameter_set, table)[1])]
    if table.empty:
        return parameter_set
    blend, swelling = _needed_swelling(parameter_set, table)
    tau = sized.reduced_temperature(table["temperature_K"].to_numpy(float))
    contacts = blend.contacts()
    used, place = np.unique(contacts.pair, return_inverse=True)
    is_aqueous = (table["key_1"] == "O") | (table["key_2"] == "O")
    problem = _Problem(
        _design(contacts._replace(pair=place), tau),
        swelling,
        pd.factorize(table["pair"], sort=True)[0].astype(np.int64),
        np.where(is_aqueous, 2 * _NOISE, _NOISE),
    )
    coefficients = _robust_ridge(problem)

    is_notable = np.abs(contacts.amounts[:, 0]) > _NOTABLE_CONTACT
    seen = np.unique(np.column_stack([place, problem.pair[contacts.mixture]])[is_notable], axis=0)
    support = np.bincount(seen[:, 0], minlength=len(used))
    rows = {
        interactions.pair_name(*(CHARACTERS[i] for i in divmod(cell, len(CHARACTERS)))): _row(
            values, pairs
        )
        for cell, values, pairs in zip(
            used.tolist(), coefficients.reshape(-1, 4), support, strict=True
        )
    }
    rows |= _own_rows(blend, tau, swelling - problem.design @ coefficients)

    other_pairs = np.zeros(len(CHARACTERS) ** 2)
    other_pairs[used] = np.maximum(support - 1, 0)
    risk = np.bincount(problem.pair, mixing_risk(blend, contacts, other_pairs))
    errors = np.bincount(problem.pair, np.abs(_left_out_errors(problem)))
    width = Constant(round(float(np.quantile(errors / risk, _COVERAGE)), 5))
    constants = {**parameter_set.constants, "mixing half-width": width}
    return replace(parameter_set, interactions=rows, constants=constants)


def _row(coefficients: Floats, pairs: int) -> Interaction:
    strength, asymmetry, curvature, slope = (round(c, 6) + 0.0 for c in coefficients.tolist())
    return Interaction(strength, asymmetry, curvature, slope, int(pairs))


def _amounts(contacts: interactions.Contacts, tau: Floats) -> Floats:
    return np.column_stack([contacts.amounts, contacts.amounts[:, 0] * tau[contacts.mixture]])


def _design(contacts: interactions.Contacts, tau: Floats) -> sparse.csr_array:
    cells = np.repeat(contacts.mixture, 4), (4 * contacts.pair[:, None] + np.arange(4)).ravel()
    shape = len(tau), 4 * (contacts.pair.max(initial=0) + 1)
    return sparse.csr_array((_amounts(contacts, tau).ravel(), cells), shape=shape)


def _own_rows(blend: Blend, tau: Floats, residuals: Floats) -> dict[str, Interaction]:
    """Fit what the groups leave over of each pair's own data."""
    contacts, names = blend.anchored_pairs()
    amounts, rows = _amounts(contacts, tau), {}
    for name, entries in pd.Series(names).groupby(names).indices.items():
        design, values = amounts[entries], residuals[contacts.mixture[entries]]
        if len(set(design[:, 1].round(4))) < _MIN_COMPOSITIONS:
            continue
        fitted = np.zeros(len(values))
        for _ in range(_OWN_ROUNDS):  # one source's swapped components must not bend the curve
            weighted = design.T / (
                _NOISE**2 * tail_inflation(1 + ((values - fitted) / _NOISE) ** 2)
            )
            normal = weighted @ design + np.diag(_OWN_PRIOR**-2)
            coefficients = np.linalg.solve(normal, weighted @ values)
            fitted = design @ coefficients
        largest = np.abs(fitted).max()
        is_smooth = np.median(np.abs(values - fitted)) < _MAX_OWN_MISFIT + 0.1 * largest
        if is_smooth and largest < _MAX_OWN_SWELLING:
            rows[str(name)] = _row(coefficients, 1)
    return rows


def _thinned(table: pd.DataFrame) -> pd.DataFrame:
    """A spread of each pair's points: one of every composition before a second of any."""
    columns = ["pair", "key_1", "mole_fraction_1", "temperature_K", "pressure_MPa", "density_kg_m3"]
    ordered = table.sort_values(columns)
    ordered = ordered.assign(scatter=(ordered.groupby("pair").cumcount() * GOLDEN_STEP) % 1)
    turn = ordered.groupby(columns[:3])["scatter"].rank()
    by_priority = ordered.assign(turn=turn).sort_values(["pair", "turn", "scatter"])
    return by_priority.groupby("pair").head(_POINTS_PER_PAIR)


def _needed_swelling(parameter_set: ParameterSet, table: pd.DataFrame) -> tuple[Blend, Floats]:
    """The relative change of size that would give each measured density; NaN if none can."""
    catalogue = catalogue_of(parameter_set)
    state = table["temperature_K"].to_numpy(float), table["pressure_MPa"].to_numpy(float)
    parts = table[["key_1", "key_2", "mole_fraction_1"]].itertuples(index=False)
    blend = blend_of(catalogue, [{a: x, b: 1 - x} for a, b, x in parts], *state, False)
    mass = blend.total(blend.mole_fraction * blend.solved.columns.traits.molar_mass_g_mol)
    plain = mass * mlir.molar_density(blend.liquid(catalogue.method, state[0]), *state)
    swelling = plain / table["density_kg_m3"].to_numpy(float) - 1
    return blend, np.where(np.isfinite(blend.total(blend.volumes_L_mol())), swelling, np.nan)


def _robust_ridge(problem: _Problem) -> Floats:
    design, swelling, pair, noise = problem
    worth = np.minimum(1, _WORTH_PER_PAIR / np.bincount(pair)[pair]) / noise**2
    prior = np.diag(np.tile(_PRIOR**-2, design.shape[1] // len(_PRIOR)))
    weights = worth / 10
    for _ in range(4):
        weighted = design.T * weights
        normal = (weighted @ design).toarray() + prior
        coefficients: Floats = linalg.solve(normal, weighted @ swelling, assume_a="pos")
        weights = worth / tail_inflation(1 + ((swelling - design @ coefficients) / noise) ** 2)
    return coefficients


def _left_out_errors(problem: _Problem) -> Floats:
    errors = problem.swelling.copy()
    for fold in range(_FOLDS):
        is_test = problem.pair % _FOLDS == fold
        if not is_test.all():
            errors[is_test] -= problem.rows(is_test).design @ _robust_ridge(problem.rows(~is_test))
    return errors
