"""Measured binary mixtures, as the excess volumes that their pairs' constants must give."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats, Ints, dot
from gcpredict.composition import Composition
from gcpredict.engine.mixtures import freezing
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.mixtures.contents import contents_of
from gcpredict.engine.mixtures.lineup import Lineup
from gcpredict.engine.mixtures.mixer import mixer_of
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.engine.pure.liquid import molar_density_mol_L
from gcpredict.errors import GCPredictError
from gcpredict.fitting.data import identified
from gcpredict.model import excess
from gcpredict.sets.parameter_set import members_of, pair_key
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
    components: dict[str, Component]  # by key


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
    known = catalogue.compounds({*table["key_1"], *table["key_2"]})
    answered = [key for key, compound in known.items() if compound.error is None]
    table = table[table["key_1"].isin(answered) & table["key_2"].isin(answered)]
    pairs = table.drop_duplicates("pair")[["pair", "key_1", "key_2"]].itertuples(index=False)
    reacts = table["pair"].isin([pair for pair, one, other in pairs if _react(one, other)])
    rows, index = [], []
    for label, row in zip(table.index[reacts], table[reacts].to_dict("records"), strict=True):
        x = row["mole_fraction_1"]
        mixture = Composition((row["key_1"], row["key_2"]), (x, 1 - x))
        contents = contents_of(mixer_of(catalogue), mixture, neutralises=True)
        if isinstance(contents, GCPredictError) or len(contents.liquids) != 2:
            continue
        (one, x), (other, _) = contents.liquids.items()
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
    pairs, pair_of_row = pairs_in(table)
    components = mixer_of(catalogue).components(key for pair in pairs for key in pair)
    lineup = Lineup([(components[one], components[other]) for one, other in pairs], pair_of_row)
    x, state = table["mole_fraction_1"].to_numpy(float), (temperature_K, pressure_MPa)
    blend = lineup.blend([x, 1 - x])
    first, second = map(np.asarray, blend.volume_shares)
    with np.errstate(all="ignore"):
        own = [1 / molar_density_mol_L(catalogue.method, each, *state) for each in lineup.tables]
        volume = blend.molar_mass_g_mol / table["density_kg_m3"].to_numpy(float)
        found = volume / dot(blend.mole_fractions, own) - 1
        one, other = lineup.free_volumes(own)
        factors = np.column_stack(
            excess.factors(first, second, first - second, one - other, *state)
        )
        melts_below_K = (temperature_K * np.array(freezing.depressions(lineup.tables, blend))).T
    melts_below_K[np.column_stack([x, 1 - x]) > freezing.RICHEST_EVIDENCE] = np.inf
    kept = np.isfinite(found + factors.sum(axis=1))
    return Points(
        table[kept], found[kept], factors[kept], first[kept], melts_below_K[kept], components
    )


def pairs_in(table: pd.DataFrame) -> tuple[list[tuple[str, str]], Ints]:
    """The keys of each pair, and for each row the number of its pair."""
    pair_of_row, pairs = pd.factorize(table["pair"])
    return list(map(members_of, pairs)), pair_of_row.astype(np.int64)
