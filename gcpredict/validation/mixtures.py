"""Sets measured mixtures beside their predictions."""

import pandas as pd

from gcpredict.fitting import mixtures, scoring
from gcpredict.parameter_set import ParameterSet
from gcpredict.prediction.substance import Mixture
from gcpredict.routing.batch import predict_batch


def with_pair_left_out(parameter_set: ParameterSet, table: pd.DataFrame) -> pd.DataFrame:
    table = mixtures.with_keys(table)
    problem, folds = (
        mixtures.Problem(parameter_set, table, None),
        table["pair"].map(mixtures.fold_of_pair),
    )
    sets, misses = zip(*map(problem.left_out, range(mixtures.FOLDS)), strict=True)
    return pd.concat(
        predicted_mixtures(
            mixtures.with_widths(
                made, [m for other, m in enumerate(misses) if m and other != fold]
            ),
            table[folds == fold],
        )
        for fold, made in enumerate(sets)
    )


def predicted_mixtures(
    parameter_set: ParameterSet, table: pd.DataFrame, structure_only: bool = False
) -> pd.DataFrame:
    """Adds the relative `error` and `half_width`, and the error of adding the pure volumes."""
    parts = table[["smiles_1", "smiles_2", "mole_fraction_1"]].itertuples(index=False)
    columns = predict_batch(
        [Mixture((first, second), (x, 1 - x), "mole") for first, second, x in parts],
        table["temperature_K"].to_numpy(float),
        table["pressure_MPa"].to_numpy(float),
        parameter_set=parameter_set,
        structure_only=structure_only,
    ).columns
    ideal_volume = 1 / columns["molar_density_mol_L"] - columns["excess_volume_cm3_mol"] / 1000
    return table.assign(
        error=columns["density_kg_m3"] / table["density_kg_m3"] - 1,
        half_width=columns["uncertainty_kg_m3"] / table["density_kg_m3"],
        ideal_error=columns["molar_mass_g_mol"] / ideal_volume / table["density_kg_m3"] - 1,
        predicted_flags=columns["flags"],
    )


def mixture_families(points: pd.DataFrame) -> dict[str, "pd.Series[bool]"]:
    other = points["key_2"].where(points["key_1"] == "O", points["key_1"])
    is_aqueous = (points["key_1"] == "O") | (points["key_2"] == "O")
    is_amine = other.map(lambda smiles: "amines" in scoring.kinds_of(smiles)).astype(bool)
    return {
        "non-aqueous": ~is_aqueous,
        "aqueous amines": is_aqueous & is_amine,
        "other aqueous": is_aqueous & ~is_amine,
    }


def mixture_table(points: pd.DataFrame) -> pd.DataFrame:
    if points.empty:
        return points
    points = scoring.within_measure(points).reset_index(drop=True)
    rows = []
    for name, held in mixture_families(points).items():
        if held.any():
            figures = scoring.summary(points[held], "pair")
            ideal = points[held].assign(error=points["ideal_error"])
            rows.append(
                {
                    "family": name,
                    "pairs": figures.pop("compounds"),
                    **figures,
                    "median_adding_volumes": scoring.summary(ideal, "pair")["median"],
                }
            )
    return pd.DataFrame(rows)
