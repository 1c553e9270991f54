"""general@2 against published densities: reference equations of state, unless noted."""

import numpy as np
import pytest

import gcpredict

# At 1 atm: IAPWS-95 for water, and the IAPWS formulation of 2017 for heavy water.
WATER = {273.16: 999.844, 278.15: 999.967, 298.15: 997.048, 323.15: 988.035, 373.1: 958.385}
HEAVY_WATER = {278.15: 1105.51, 298.15: 1104.47, 323.15: 1095.73}


@pytest.mark.parametrize(("smiles", "table"), [("O", WATER), ("[2H]O[2H]", HEAVY_WATER)])
def test_water_is_within_a_hundredth_of_a_per_cent(smiles, table):
    assert gcpredict.density(smiles, list(table)) == pytest.approx(list(table.values()), rel=1e-4)


@pytest.mark.parametrize(("smiles", "densest_K"), [("O", 277.13), ("[2H]O[2H]", 284.75)])
def test_water_has_its_density_maximum(smiles, densest_K):
    temperatures = np.arange(274, 295, 0.05)
    found = temperatures[gcpredict.density(smiles, temperatures).argmax()]
    assert found == pytest.approx(densest_K, abs=0.5)


def test_cold_water_hardly_expands():
    assert gcpredict.predict("O", 278.15).thermal_expansion_per_K == pytest.approx(1.6e-5, abs=7e-6)


@pytest.mark.parametrize(
    ("smiles", "temperature", "pressure", "expected", "tolerance"),
    [
        ("C", 111.67, 0.1014, 422.36, 0.002),
        ("N", 298.15, 1.01, 603.0, 0.002),
        ("N#N", 77.35, 0.1014, 806.1, 0.002),
        ("O=C=O", 293.15, 5.73, 773.4, 0.03),
        ("CCC", 350, 2.96, 383.9, 0.015),
        ("NN", 298.15, 0.1, 1003.6, 0.004),  # CRC Handbook
        ("CS(C)=O", 298.15, 0.1, 1095.4, 0.0005),  # the usual value of many papers
        ("CN(C)C=O", 298.15, 0.1, 943.9, 0.0005),
    ],
)
def test_everyday_and_liquefied_fluids(smiles, temperature, pressure, expected, tolerance):
    found = gcpredict.predict(smiles, temperature, pressure)
    assert found.basis == "anchored"
    assert found.density_kg_m3 == pytest.approx(expected, rel=tolerance)
    assert abs(found.density_kg_m3 - expected) < found.uncertainty_kg_m3 < 8 * tolerance * expected


@pytest.mark.parametrize("smiles", ["CCCCCC", "CO", "N", "CCCCC(C)CN", "CCOC(=O)CCCl"])
def test_the_liquid_thins_smoothly_up_to_the_critical_point(smiles):
    critical_K = gcpredict.predict(smiles, 298.15, 5).critical_temperature_K
    densities = gcpredict.density(smiles, np.linspace(0.6, 0.98, 200) * critical_K, 12)
    steps = np.diff(densities)
    assert (steps < 0).all()
    assert np.abs(steps[1:] / steps[:-1] - 1).max() < 0.15


@pytest.mark.parametrize("smiles", ["N", "O=S=O", "ClSSCl"])
def test_groups_say_nothing_of_a_liquid_without_carbon(smiles):
    assert gcpredict.predict(smiles, 250, 1).basis == "anchored"
    with pytest.raises(gcpredict.UnsupportedError, match="no carbon"):
        gcpredict.predict(smiles, 250, 1, structure_only=True)


@pytest.mark.parametrize(
    ("smiles", "expected"),
    [("[2H]C(Cl)(Cl)Cl", 1500), ("[2H]C([2H])([2H])C(=O)C([2H])([2H])[2H]", 872)],
)
def test_a_deuterated_solvent_follows_its_parent(smiles, expected):
    found = gcpredict.predict(smiles, 293.15)  # the densities are those that suppliers state
    assert abs(found.density_kg_m3 - expected) < found.uncertainty_kg_m3 < 0.01 * expected


@pytest.mark.parametrize("state", [("CCCCCC", 507, 3.02), ("O", 640, 21), ("O", 641, 100)])
def test_the_last_kelvins_are_refused(state):
    with pytest.raises(gcpredict.NoLiquidError, match="too near the critical"):
        gcpredict.predict(*state)


def test_deeply_supercooled_water_stays_near_the_density_of_ice():
    assert gcpredict.density("O", np.arange(151.0, 240)) == pytest.approx(960, abs=60)
