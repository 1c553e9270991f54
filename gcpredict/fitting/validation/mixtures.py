"""Sets measured mixtures beside their predictions."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from gcpredict.composition import Composition
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.fitting import scoring
from gcpredict.fitting.mixtures import build as mixtures
from gcpredict.fitting.mixtures.public_tables import EUTECTICS
from gcpredict.sets.parameter_set import ParameterSet

_HIGH_PRESSURE_MPA = 50.0


def fold_sets(problem: mixtures.Problem) -> list[ParameterSet]:
    """Each without a fold of pairs, and with half-widths calibrated on the other folds."""
    sets, misses = zip(*map(problem.left_out, range(mixtures.FOLDS)), strict=True)
    return [
        mixtures.with_widths(made, [m for other, m in enumerate(misses) if m and other != fold])
        for fold, made in enumerate(sets)
    ]


def with_pair_left_out(parameter_set: ParameterSet, table: pd.DataFrame) -> pd.DataFrame:
    table = mixtures.with_keys(table.reset_index(drop=True))
    problem = mixtures.Problem(parameter_set, table, None)
    return predicted_by_folds(fold_sets(problem), table, problem.fitted_pairs)


def predicted_by_folds(
    sets: Sequence[ParameterSet], table: pd.DataFrame, fitted_pairs: "pd.Series[str]"
) -> pd.DataFrame:
    """An acid with an amine is in the fold of the pair that they become."""
    folds = fitted_pairs.reindex(table.index).fillna(table["pair"]).map(mixtures.fold_of_pair)
    return pd.concat(predicted_mixtures(made, table[folds == n]) for n, made in enumerate(sets))


def predicted_mixtures(
    parameter_set: ParameterSet,
    table: pd.DataFrame,
    structure_only: bool = False,
    substances: Sequence[Composition] | None = None,
) -> pd.DataFrame:
    """Adds the relative `error` and `half_width`, and the error of adding the pure volumes.

    The rows are binary mixtures, unless `substances` says what they are.
    """
    columns = predict_batch(
        binary_mixtures(table) if substances is None else substances,
        table["temperature_K"].to_numpy(float),
        table["pressure_MPa"].to_numpy(float),
        Options(parameter_set, structure_only=structure_only),
    ).columns
    measured = table.get("density_kg_m3", np.nan)
    ideal_volume = 1 / columns["molar_density_mol_L"] - columns["excess_volume_cm3_mol"] / 1000
    return table.assign(
        error=columns["density_kg_m3"] / measured - 1,
        half_width=columns["uncertainty_kg_m3"] / measured,
        ideal_error=columns["molar_mass_g_mol"] / ideal_volume / measured - 1,
        predicted_status=columns["status"],
        predicted_flags=columns["flags"],
    )


def binary_mixtures(table: pd.DataFrame) -> list[Composition]:
    parts = table[["smiles_1", "smiles_2", "mole_fraction_1"]].itertuples(index=False)
    return [Composition((first, second), (x, 1 - x)) for first, second, x in parts]


def has_flag(points: pd.DataFrame, flag: str) -> "pd.Series[bool]":
    return points["predicted_flags"].map(lambda flags: flag in flags).astype(bool)


def mixture_families(points: pd.DataFrame) -> dict[str, "pd.Series[bool]"]:
    """All but the last two are apart from each other."""
    is_eutectic = points.get("table", pd.Series("", points.index)) == EUTECTICS
    salts = sum(points[f"key_{n}"].str.contains(".", regex=False).astype(int) for n in (1, 2))
    other = points["key_2"].where(points["key_1"] == "O", points["key_1"])
    is_aqueous = (points["key_1"] == "O") | (points["key_2"] == "O")
    is_amine = other.map(lambda smiles: "amines" in scoring.kinds_of(smiles)).astype(bool)
    is_molecular = (salts == 0) & ~is_eutectic
    return {
        "non-aqueous": is_molecular & ~is_aqueous,
        "aqueous amines": is_molecular & is_aqueous & is_amine,
        "other aqueous": is_molecular & is_aqueous & ~is_amine,
        "ionic liquid with solvent": (salts == 1) & ~is_eutectic,
        "two ionic liquids": (salts == 2) & ~is_eutectic,
        "deep eutectic solvents": is_eutectic,
        "acid with amine": (salts == 0) & has_flag(points, "protic_ionic_liquid"),
        f"above {_HIGH_PRESSURE_MPA:g} MPa": points["pressure_MPa"] > _HIGH_PRESSURE_MPA,
    }


def mixture_table(points: pd.DataFrame) -> pd.DataFrame:
    if points.empty:
        return points
    points = scoring.within_measure(points).reset_index(drop=True)
    return table_by_family(points, mixture_families(points))


def table_by_family(
    points: pd.DataFrame, families: dict[str, "pd.Series[bool]"], counted: str = "pairs"
) -> pd.DataFrame:
    """The accuracy measure, in which each `pair` counts as one compound does."""
    rows = []
    for name, held in families.items():
        if held.any():
            own = points[held]
            figures = scoring.summary(own, "pair")
            del figures["points_answered"]
            ideal = scoring.summary(own.assign(error=own["ideal_error"]), "pair")
            rows.append(
                {
                    "family": name,
                    counted: figures.pop("compounds"),
                    **figures,
                    "interval": 100 * scoring.by_compound(own, "pair")["half_width"].median(),
                    "median_adding_volumes": ideal["median"],
                }
            )
    return pd.DataFrame(rows)
