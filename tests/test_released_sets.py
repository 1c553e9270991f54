"""A released set gives the same numbers for good. These are records of that, not of accuracy."""

import hashlib

import pytest

import gcpredict
from gcpredict.db.shipped_sets import files

DIGESTS = {
    "general-1.json": "f0bf3d66ef20ff6c",
    "published-1.json": "8fff9799ba0110a0",
}
# Between them they use every family of terms.
GENERAL_1_KG_M3 = [
    ("CCCCC(C)CNCCO", 313.15, 0.1, 870.131748),
    ("CC(C)(N)CCOc1ccccc1Cl", 400, 50, 1033.091367),
    ("C1CC2CCC1C2C(=O)OCC#N", 350, 5, 1057.064355),
    ("CCC[N+]1(CCOC)CCCC1.N#C[N-]C#N", 330, 20, 1050.722649),
    ("FC(F)(F)CCS(=O)C[Si](C)(C)C", 320, 1, 1124.101545),
    ("O", 350, 10, 978.437159),
]


def test_no_released_file_has_changed():
    found = {
        path.name: hashlib.sha256(path.read_text("utf-8").encode()).hexdigest()[:16]
        for path in files().values()
        if path.name in DIGESTS
    }
    assert found == DIGESTS


@pytest.mark.parametrize(("smiles", "temperature", "pressure", "released"), GENERAL_1_KG_M3)
def test_terms_keep_their_meaning(smiles, temperature, pressure, released):
    found = gcpredict.density(smiles, temperature, pressure, parameter_set="general@1")
    assert found == pytest.approx(released, abs=1e-5)


def test_interactions_keep_their_meaning():
    found = gcpredict.density(
        ["NCCO", "O", "CCCCCCCNC"], 320, 1, mole_fractions=[0.2, 0.7], parameter_set="general@1"
    )
    assert found == pytest.approx(919.445202, abs=1e-5)
