"""The public tables of mixtures, and a set's whole fit to them."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from gcpredict.composition import Composition, Loadings
from gcpredict.fitting.mixtures.build import with_interactions
from gcpredict.fitting.mixtures.co2_volumes import with_co2_volumes
from gcpredict.fitting.mixtures.points import with_keys
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.units import ATMOSPHERE_MPA

EUTECTICS = "eutectics/densities.csv.gz"

_DENSITIES = (
    "thermoml/binary.csv.gz", "thermoml/binary_more.csv.gz", "thermoml/ternary.csv.gz",
    "ilthermo/binary.csv.gz", "ilthermo/ternary.csv.gz", EUTECTICS,
)  # fmt: skip


class MixtureTables(NamedTuple):
    """Each density has the `table` that it came from."""

    binaries: pd.DataFrame  # with keys
    ternaries: pd.DataFrame  # which no fit uses
    splits: pd.DataFrame  # with keys
    loaded: pd.DataFrame


def read_mixture_tables(folder: Path) -> MixtureTables:
    tables = [pd.read_csv(folder / name).assign(table=name) for name in _DENSITIES]
    # Only mixtures with salts lack a pressure, and they were measured in the open or at saturation.
    densities = pd.concat(tables, ignore_index=True).fillna({"pressure_MPa": ATMOSPHERE_MPA})
    densities = densities.filter(regex="^(smiles|mole_fraction|temp|pressure|density|table)")
    is_binary = densities["smiles_3"].isna()
    return MixtureTables(
        with_keys(densities[is_binary].filter(regex="[^3]$|m3$").drop(columns="mole_fraction_2")),
        densities[~is_binary],
        with_keys(pd.read_csv(folder / "thermoml/liquid_liquid.csv.gz")),
        pd.read_csv(folder / "amines/co2_loaded.csv"),
    )


def loaded_mixtures(table: pd.DataFrame) -> list[Composition]:
    rows = table[["smiles_1", "smiles_2", "mass_fraction_1", "co2_loading_mol_mol"]]
    return [
        Composition((amine, water), (share, 1 - share), "mass_fractions", Loadings(loading))
        for amine, water, share, loading in rows.itertuples(index=False)
    ]


def with_mixtures(parameter_set: ParameterSet, tables: MixtureTables) -> ParameterSet:
    made = with_interactions(parameter_set, tables.binaries, tables.splits)
    made = with_co2_volumes(made, tables.loaded, loaded_mixtures(tables.loaded))
    counts = {
        "mixture densities": len(tables.binaries),
        "pairs that split": len(made.splits),
        "densities with CO2": len(tables.loaded),
    }
    return replace(made, provenance={**made.provenance, **counts})
