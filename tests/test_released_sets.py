"""A released set gives the same numbers for good. These are records of that, not of accuracy."""

import hashlib
from functools import partial

import pytest

import gcpredict
from gcpredict.db.shipped_sets import files

DIGESTS = {
    "general-1.json": "f0bf3d66ef20ff6c",
    "general-2.json": "a992cf48d3f14e9f",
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
# At the same states.
GENERAL_2_KG_M3 = [862.647263, 1038.483925, 1049.472421, 1055.206928, 1108.989766, 978.122313]


def test_no_released_file_has_changed():
    found = {
        path.name: hashlib.sha256(path.read_text("utf-8").encode()).hexdigest()[:16]
        for path in files().values()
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


def test_the_full_range_and_its_pairs_keep_their_meaning():
    density = partial(gcpredict.density, parameter_set="general@2")
    found = [density(*case[:3]) for case in GENERAL_1_KG_M3]
    assert found == pytest.approx(GENERAL_2_KG_M3, abs=1e-5)
    blend = density(["NCCO", "O", "CCCCCCCNC"], 320, 1, mole_fractions=[0.2, 0.7])
    loaded = density(["NCCO", "O"], 320, 1, mass_fractions=[0.3], co2_loading_mol_mol=0.4)
    assert (blend, loaded) == pytest.approx((911.103917, 1081.454363), abs=1e-4)
