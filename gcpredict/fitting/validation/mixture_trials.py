"""Every trial of the fit to mixtures, on the public tables. Each leaves out what it predicts."""

import zlib
from collections.abc import Sequence

import numpy as np
import pandas as pd

from gcpredict.composition import Composition
from gcpredict.fitting import scoring
from gcpredict.fitting.mixtures import build as mixtures
from gcpredict.fitting.mixtures.co2_volumes import with_co2_volumes
from gcpredict.fitting.mixtures.public_tables import EUTECTICS, MixtureTables, loaded_mixtures
from gcpredict.fitting.validation.mixtures import (
    fold_sets,
    has_flag,
    mixture_families,
    mixture_table,
    predicted_by_folds,
    predicted_mixtures,
    table_by_family,
)
from gcpredict.sets.parameter_set import ParameterSet

_LEAST_ISOTHERMS = 3
_ONE_IN = 4
_DILUTE = 0.02  # mole fraction


def mixture_trials(shipped: ParameterSet, tables: MixtureTables) -> dict[str, pd.DataFrame]:
    """`shipped` is the fit to all of them, and gives the pure liquids."""
    problem = mixtures.Problem(shipped, tables.binaries, tables.splits)
    sets = fold_sets(problem)
    unmeasured = predicted_by_folds(sets, tables.binaries, problem.fitted_pairs)
    edges = predicted_by_folds(sets, tables.splits, problem.fitted_pairs.iloc[:0])
    found = {
        "mixtures": mixture_table(unmeasured),
        "measured_pairs": measured_pairs(with_isotherms_left_out(shipped, tables.binaries)),
        "ternaries": ternaries(shipped, tables.ternaries),
        "co2_loading": co2_loading(shipped, tables.loaded),
        "mixture_flags": flags(unmeasured, edges, problem.does_split),
    }
    return {name: table.round(3) for name, table in found.items()}


def with_isotherms_left_out(shipped: ParameterSet, table: pd.DataFrame) -> pd.DataFrame:
    """One in four of each pair that has three or more; the coldest and warmest take their turns."""
    isotherms = table["temperature_K"].round().groupby(table["pair"])
    place, count = isotherms.rank(method="dense"), isotherms.transform("nunique")
    turn = table["pair"].map(lambda pair: zlib.crc32(pair.encode()) // mixtures.FOLDS)
    is_test = (count >= _LEAST_ISOTHERMS) & ((place + turn) % np.minimum(count, _ONE_IN) == 0)
    made = mixtures.Problem(shipped, table[~is_test], None).fitted(lambda _: True)
    widths = {name: row for name, row in shipped.constants.items() if "mixing width" in name}
    return predicted_mixtures(mixtures.with_constants(made, widths), table[is_test])


def measured_pairs(points: pd.DataFrame) -> pd.DataFrame:
    points = scoring.within_measure(points).reset_index(drop=True)
    families = mixture_families(points)
    solute = points["mole_fraction_1"].where(points["key_2"] == "O", 1 - points["mole_fraction_1"])
    families["aqueous amines, under 2 mol %"] = families["aqueous amines"] & (solute < _DILUTE)
    return table_by_family(points, families).drop(columns="median_adding_volumes")


def ternaries(shipped: ParameterSet, table: pd.DataFrame) -> pd.DataFrame:
    table = scoring.within_measure(table).reset_index(drop=True)
    smiles = table.filter(like="smiles").to_numpy().tolist()
    fractions = table.filter(like="mole_fraction").to_numpy(float)
    fractions = (fractions / fractions.sum(axis=1, keepdims=True)).tolist()
    parts = zip(smiles, fractions, strict=True)
    substances = [Composition(tuple(three), tuple(x)) for three, x in parts]
    systems = table.assign(pair=[" ".join(sorted(three)) for three in smiles])
    points = predicted_mixtures(shipped, systems, substances=substances)
    is_eutectic, has_salt = points["table"] == EUTECTICS, points["pair"].str.contains(r"\.")
    families = {
        "without a salt": ~has_salt & ~is_eutectic,
        "with an ionic liquid": has_salt & ~is_eutectic,
        "deep eutectic solvents": is_eutectic,
    }
    return table_by_family(points, families, "systems")


def co2_loading(shipped: ParameterSet, table: pd.DataFrame) -> pd.DataFrame:
    """Means over the loaded points. Where an amine has one paper, it goes with that paper."""
    table = table[table["co2_loading_mol_mol"] > 0].reset_index(drop=True)
    amine = table["smiles_1"]
    ways = {
        "a paper": table["source"],
        "a strength of an amine": amine + table["mass_fraction_1"].astype(str),
        "an amine": amine,
    }
    rows = []
    for way, groups in ways.items():
        points = pd.concat(_left_out(shipped, table, groups == each) for each in groups.unique())
        errors = 100 * points["error"].abs()
        rows.append(
            {
                "left_out": way,
                "mean": errors.mean(),
                **errors.groupby(points["smiles_1"]).mean().rename(_AMINE_NAMES).to_dict(),
                "in_interval": 100 * (points["error"].abs() <= points["half_width"]).mean(),
                "interval": 100 * points["half_width"].median(),
            }
        )
    return pd.DataFrame(rows)


_AMINE_NAMES = {"NCCO": "MEA", "OCCNCCO": "DEA", "CN(CCO)CCO": "MDEA"}


def _left_out(
    shipped: ParameterSet, table: pd.DataFrame, is_test: "pd.Series[bool]"
) -> pd.DataFrame:
    training, test = table[~is_test], table[is_test]
    made = with_co2_volumes(shipped, training, loaded_mixtures(training))
    return predicted_mixtures(made, test, substances=loaded_mixtures(test))


def flags(
    unmeasured: pd.DataFrame, edges: pd.DataFrame, does_split: dict[str, bool]
) -> pd.DataFrame:
    """A pair counts as flagged if any of its answered points is."""
    whole = [pair for pair, splits in does_split.items() if not splits]
    families = mixture_families(unmeasured)
    cases: Sequence[tuple[str, str, pd.DataFrame]] = (
        ("may_not_mix", "pairs seen to split", edges),
        ("may_not_mix", "pairs seen as one phase", unmeasured[unmeasured["pair"].isin(whole)]),
        *(
            ("may_be_solid", f"liquid: {name}", unmeasured[families[name]])
            for name in list(families)[:6]
        ),
    )
    rows = []
    for flag, name, points in cases:
        points = points[points["predicted_status"] != "error"]
        shares = has_flag(points, flag).groupby(points["pair"]).mean()
        rows.append(
            {
                "flag": flag,
                "among": name,
                "pairs": len(shares),
                "flagged": 100 * (shares > 0).mean(),
                "points_flagged": 100 * shares.mean(),
            }
        )
    return pd.DataFrame(rows)
