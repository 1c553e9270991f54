import numpy as np
import pandas as pd
import pytest
from rdkit import Chem
from rdkit.Chem import Descriptors

END_VOLUMES_CM3 = {"": 33.0, "N": 36.0, "O": 26.0, "Cl": 40.0, "C(=O)O": 43.0, "OC": 54.0}


def made_up_density(carbons, end, temperature_K, pressure_MPa):
    """Additive volumes, constant expansivity and Tait's equation: nothing of the product's."""
    volume = (16.3 * carbons + END_VOLUMES_CM3[end]) * np.exp(1e-3 * (temperature_K - 298.15))
    stiffness = 90 * np.exp(-6e-3 * (temperature_K - 298.15))
    volume *= 1 - 0.0894 * np.log1p(pressure_MPa / stiffness)
    return 1000 * Descriptors.MolWt(Chem.MolFromSmiles("C" * carbons + end)) / volume


@pytest.fixture(scope="session")
def made_up():
    """Six homologous series, each compound from two sources."""
    rows = [
        ("C" * carbons + end, t, p, made_up_density(carbons, end, t, p), source)
        for end in END_VOLUMES_CM3
        for carbons in range(5, 13)
        for source, temperatures in (("first", (290, 320, 350)), ("second", (300, 335)))
        for t in temperatures
        for p in (0.1, 30, 60)
    ]
    columns = ["smiles", "temperature_K", "pressure_MPa", "density_kg_m3", "source"]
    return pd.DataFrame(rows, columns=columns)
