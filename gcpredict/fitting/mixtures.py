"""Fits the group interactions to binary mixtures of anchored compounds."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from gcpredict.arrays import Floats
from gcpredict.chem.kinds import CHARACTERS
from gcpredict.fitting.data import identified
from gcpredict.fitting.regression import tail_inflation
from gcpredict.model import interactions, mlir, sized
from gcpredict.parameter_set import Constant, Interaction, ParameterSet
from gcpredict.prediction.catalogue import catalogue_of
from gcpredict.prediction.mixtures import Blend, blend_of, mixing_risk

# Prior deviations of the strength, asymmetry, curvature and temperature slope.
_PRIOR = np.array([0.06, 0.04, 0.04, 0.06])
_NOISE = 1.5e-3
_POINTS_PER_PAIR = 40
_WORTH_PER_PAIR = 3  # a pair's points are far from independent
_FOLDS = 5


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


def with_interactions(parameter_set: ParameterSet, table: pd.DataFrame) -> ParameterSet:
    """`table` comes from `with_keys`."""
    table = _thinned(of_anchored(parameter_set, table))
    if table.empty:
        return parameter_set
    blend, swelling = _needed_swelling(parameter_set, table)
    contacts = blend.contacts()
    tau = sized.reduced_temperature(table["temperature_K"].to_numpy(float))
    amounts = np.column_stack([contacts.amounts, contacts.amounts[:, 0] * tau[contacts.mixture]])
    used, place = np.unique(contacts.pair, return_inverse=True)
    cells = np.repeat(contacts.mixture, 4), (4 * place[:, None] + np.arange(4)).ravel()
    design = sparse.csr_array((amounts.ravel(), cells), shape=(len(table), 4 * len(used)))

    usable = np.flatnonzero(np.isfinite(swelling))
    if not len(usable):
        return parameter_set
    design, swelling = design[usable], swelling[usable]
    pair, _ = pd.factorize(table["pair"].to_numpy()[usable], sort=True)
    coefficients = _robust_ridge(design, swelling, pair).reshape(-1, 4)

    is_notable = np.abs(design[:, ::4]) > 2e-3
    by_pair = sparse.csr_array((np.ones(len(pair)), (pair, np.arange(len(pair)))))
    support = np.asarray(((by_pair @ is_notable) > 0).sum(axis=0))
    rows = {
        interactions.pair_name(
            *(CHARACTERS[i] for i in divmod(cell, len(CHARACTERS)))
        ): Interaction(*(round(value, 6) + 0.0 for value in values), int(pairs))
        for cell, values, pairs in zip(used.tolist(), coefficients.tolist(), support, strict=True)
    }

    pairs_fitted = np.zeros(len(CHARACTERS) ** 2)
    pairs_fitted[used] = np.maximum(support - 1, 0)
    risk = mixing_risk(blend, contacts, pairs_fitted)[usable]
    errors = np.abs(_left_out_errors(design, swelling, pair))
    width = float(np.quantile(np.bincount(pair, errors) / np.bincount(pair, risk), 0.93))
    constants = {**parameter_set.constants, "mixing half-width": Constant(round(width, 5))}
    return replace(parameter_set, interactions=rows, constants=constants)


def _thinned(table: pd.DataFrame) -> pd.DataFrame:
    columns = ["pair", "key_1", "mole_fraction_1", "temperature_K", "pressure_MPa", "density_kg_m3"]
    ordered = table.sort_values(columns)
    pairs = ordered.groupby("pair")
    share = _POINTS_PER_PAIR / pairs["pair"].transform("size")
    return ordered[(pairs.cumcount() * 0.6180339887) % 1 < share]


def _needed_swelling(parameter_set: ParameterSet, table: pd.DataFrame) -> tuple[Blend, Floats]:
    """The relative change of size that would give each measured density; NaN if none can."""
    catalogue = catalogue_of(parameter_set)
    state = table["temperature_K"].to_numpy(float), table["pressure_MPa"].to_numpy(float)
    parts = table[["key_1", "key_2", "mole_fraction_1"]].itertuples(index=False)
    blend = blend_of(catalogue, [{a: x, b: 1 - x} for a, b, x in parts], *state, False)
    mass = blend.total(blend.mole_fraction * blend.solved.columns.traits.molar_mass_g_mol)
    plain = mass * mlir.molar_density(sized.liquid(blend.sums(), state[0]), *state)
    swelling = plain / table["density_kg_m3"].to_numpy(float) - 1
    return blend, np.where(np.isfinite(blend.total(blend.volumes_L_mol())), swelling, np.nan)


def _robust_ridge(design: sparse.csr_array, values: Floats, pair: np.ndarray) -> Floats:
    worth = np.minimum(1, _WORTH_PER_PAIR / np.bincount(pair))[pair] / _NOISE**2
    prior = np.diag(np.tile(_PRIOR**-2, design.shape[1] // len(_PRIOR)))
    weights = worth / 20
    for _ in range(8):
        weighted = design.T * weights
        coefficients = np.linalg.solve((weighted @ design).toarray() + prior, weighted @ values)
        weights = worth / tail_inflation(1 + ((values - design @ coefficients) / _NOISE) ** 2)
    return coefficients


def _left_out_errors(design: sparse.csr_array, values: Floats, pair: np.ndarray) -> Floats:
    errors = values.copy()
    for fold in range(_FOLDS):
        test, train = np.flatnonzero(pair % _FOLDS == fold), np.flatnonzero(pair % _FOLDS != fold)
        if len(train):
            _, renumbered = np.unique(pair[train], return_inverse=True)
            errors[test] -= design[test] @ _robust_ridge(design[train], values[train], renumbered)
    return errors
