"""A density worked out from the stored rows by docs/model.md alone."""

import json

import numpy as np
import pytest

import gcpredict
from gcpredict.db.shipped_sets import files

R = 8.314462618e-3


@pytest.mark.parametrize(("temperature", "pressure"), [(298.15, 0.1), (420, 80)])
def test_the_stored_terms_mean_what_the_manual_says(run, temperature, pressure):
    smiles = "CCC(C)(N)CCOc1ccccc1"
    table = json.loads(files()["general", 1].read_bytes())["tables"]["contributions"]
    terms = json.loads(run("groups", smiles, "--json", "--set", "general@1").stdout)["terms"]
    n, s0, s1, s2, r0, r1, r2, r3 = sum(
        term["count"] * np.array(table["rows"][term["name"]][:8])
        for term in terms
        if term["name"] in table["rows"]
    )
    tau = temperature / 298.15 - 1
    s = 2.05e-3 * (n + s0 + s1 * tau + s2 * tau**2) / np.sqrt(1 + tau) / n
    r = 38.2 * (n * (1 - 0.165 * tau) + r0 + r1 * tau + r2 * tau**2 + r3 * tau**3) / n
    roots = np.roots([s**2, 0, -((s * r) ** 2), 0, 1, -pressure / (R * temperature)])
    expected = roots[abs(roots.imag) < 1e-9].real.max() / n

    answer = gcpredict.predict(smiles, temperature, pressure, parameter_set="general@1")
    assert answer.molar_density_mol_L == pytest.approx(expected, rel=1e-9)
