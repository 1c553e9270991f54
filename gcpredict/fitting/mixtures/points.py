"""Measured binary mixtures, as the excess volumes that their pairs' constants must give."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.composition import Mixture
from gcpredict.errors import GCPredictError
from gcpredict.fitting.data import identified
from gcpredict.model import excess
from gcpredict.prediction import freezing
from gcpredict.prediction.components import blend_of
from gcpredict.prediction.compounds import Catalogue
from gcpredict.prediction.ingredients import Ingredient
from gcpredict.prediction.mixtures import contents_of
from gcpredict.prediction.recipes import mixer_of
from gcpredict.sets.parameter_set import pair_key
from gcpredict.structures.identity import compound_key
from gcpredict.structures.reactivity import reaction_between, roles_of

_GOLDEN_STEP = 0.6180339887498949


class Points(NamedTuple):
    """`table` has the columns of `with_keys`, and each array a row for each of its rows."""

    table: pd.DataFrame
    excess: Floats  # relative to the pure liquids' volumes
    factors: Floats  # a column for each of excess.NAMES
    share: Floats  # of the first component
    melts_below_K: Floats  # a column for each component
    ingredients: dict[str, Ingredient]  # by key


def with_keys(mixtures: pd.DataFrame) -> pd.DataFrame:
    """Keeps the rows with two different, readable parts, and adds `key_1`, `key_2` and `pair`.

    The parts change places where that puts the keys in order.
    """
    keys = [identified(pd.DataFrame({"smiles": mixtures[f"smiles_{n}"]}))["key"] for n in (1, 2)]
    table = mixtures.assign(key_1=keys[0], key_2=keys[1])
    is_mixed = table["mole_fraction_1"].between(0, 1, inclusive="neither")
    return in_order(table[(keys[0] != "") & (keys[1] != "") & (keys[0] != keys[1]) & is_mixed])


def in_order(table: pd.DataFrame) -> pd.DataFrame:
    stays, x = table["key_1"] < table["key_2"], table["mole_fraction_1"]
    table = table.assign(
        mole_fraction_1=x.where(stays, 1 - x),
        **{
            f"{name}_{one}": table[f"{name}_{one}"].where(stays, table[f"{name}_{other}"])
            for name in ("smiles", "key")
            for one, other in ((1, 2), (2, 1))
        },
    )
    return table.assign(pair=list(map(pair_key, table["key_1"], table["key_2"])))


def as_reacted(catalogue: Catalogue, table: pd.DataFrame) -> pd.DataFrame:
    """An acid with an amine becomes their salt with what is left over.

    Rows are dropped if the set has no answer for them, or if nothing is left over.
    """
    known = catalogue.compounds({*table["key_1"], *table["key_2"]}, False)
    answered = [key for key, compound in known.items() if compound.error is None]
    table = table[table["key_1"].isin(answered) & table["key_2"].isin(answered)]
    pairs = table.drop_duplicates("pair")[["pair", "key_1", "key_2"]].itertuples(index=False)
    reacts = table["pair"].isin([pair for pair, one, other in pairs if _react(one, other)])
    rows, index = [], []
    for label, row in zip(table.index[reacts], table[reacts].to_dict("records"), strict=True):
        x = row["mole_fraction_1"]
        mixture = Mixture((row["key_1"], row["key_2"]), (x, 1 - x), "mole")
        contents = contents_of(catalogue, mixture, known, False, neutralises=True)
        if isinstance(contents, GCPredictError) or len(contents.composition) != 2:
            continue
        (one, x), (other, _) = contents.composition.items()
        if not _react(one, other):
            keys = {"key_1": compound_key(one), "key_2": compound_key(other)}
            rows.append(row | keys | {"smiles_1": one, "smiles_2": other, "mole_fraction_1": x})
            index.append(label)
    if not rows:
        return table[~reacts]
    return pd.concat([table[~reacts], in_order(pd.DataFrame(rows, index))])


def _react(one: str, other: str) -> bool:
    reaction = reaction_between(roles_of(one), roles_of(other))
    return reaction is not None and reaction.is_certain


def thinned(table: pd.DataFrame, points_per_pair: int) -> pd.DataFrame:
    """A spread of each pair's points: one of every composition before a second of any."""
    columns = ["pair", "mole_fraction_1", "temperature_K", "pressure_MPa", "density_kg_m3"]
    ordered = table.sort_values(columns)
    ordered = ordered.assign(scatter=(ordered.groupby("pair").cumcount() * _GOLDEN_STEP) % 1)
    turn = ordered.groupby(columns[:2])["scatter"].rank()
    by_priority = ordered.assign(turn=turn).sort_values(["pair", "turn", "scatter"])
    return by_priority.groupby("pair").head(points_per_pair)[table.columns]


def points_of(catalogue: Catalogue, table: pd.DataFrame) -> Points:
    """`table` comes from `as_reacted`. Rows at which a component is no liquid are dropped."""
    temperature_K, pressure_MPa = table[["temperature_K", "pressure_MPa"]].to_numpy(float).T
    parts = table[["key_1", "key_2", "mole_fraction_1"]].itertuples(index=False)
    compositions = [{one: x, other: 1 - x} for one, other, x in parts]
    blend = blend_of(catalogue, compositions, temperature_K, pressure_MPa, False)
    keys = table[["key_1", "key_2"]].to_numpy().ravel().tolist()
    ingredients = mixer_of(catalogue).ingredients(keys, False)
    with np.errstate(all="ignore"):
        volume = blend.molar_mass_g_mol() / table["density_kg_m3"].to_numpy(float)
        found = volume / blend.total(blend.volumes_L_mol()) - 1
        cores = np.array([ingredients[key].core_cm3_mol for key in keys])
        looseness = excess.looseness(1000 / blend.of_parts("molar_density_mol_L"), cores)
        first, second = blend.bulk_fractions().reshape(-1, 2).T
        contrast = looseness[::2] - looseness[1::2]
        factors = np.column_stack(
            excess.factors(first, second, first - second, contrast, temperature_K, pressure_MPa)
        )
        melts_below_K = blend.of_parts("temperature_K") * freezing.depression(blend)
    melts_below_K[blend.mole_fraction > freezing.RICHEST_EVIDENCE] = np.inf
    kept = np.isfinite(found + factors.sum(axis=1))
    arrays = found, factors, first, melts_below_K.reshape(-1, 2)
    return Points(table[kept], *(each[kept] for each in arrays), ingredients)  # type: ignore[call-arg]
