"""What a table of stored points is about."""

import pandas as pd

from gcpredict.composition import Substance, substance_of
from gcpredict.measurements.samples import SEPARATOR


def are_mixtures(points: pd.DataFrame) -> "pd.Series[bool]":
    return points["mole_fractions"].map(bool).astype(bool)


def substances_of(points: pd.DataFrame) -> list[Substance]:
    rows = points[["smiles", "mole_fractions", "co2_loading_mol_mol"]].itertuples(index=False)
    return [
        substance_of(smiles.split(SEPARATOR), fractions, None, loading or None)
        if fractions
        else smiles
        for smiles, fractions, loading in rows
    ]


def systems_of(points: pd.DataFrame) -> "pd.Series[str]":
    """A report has one line for a mixture's unloaded points, and one for its loaded ones."""
    smiles = points["smiles"].astype(str)
    return smiles.mask(points["co2_loading_mol_mol"] > 0, smiles + " with CO2")
