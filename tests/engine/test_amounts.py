"""Compositions as people give them. Molar masses: MEA 61.084, PZ 86.138, water 18.015 g/mol."""

import numpy as np
import pytest

import gcpredict
from gcpredict import MixtureError

MEA = ["NCCO", "O"]
BLEND = ["CN(CCO)CCO", "C1CNCCN1", "O"]


@pytest.mark.parametrize("given", [0.3, "30%", "30 wt%", ["30%", "70 %"], "30%,0.7", np.array(0.3)])
def test_ways_to_write_thirty_per_cent(given):
    expected = gcpredict.predict(MEA, mass_fractions=[0.3, 0.7]).density_kg_m3
    assert gcpredict.predict(MEA, mass_fractions=given).density_kg_m3 == expected
    assert gcpredict.density(MEA, mass_fractions=given) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("ratio", ["1:2", " 0.5 : 1 ", [2, 4]])
def test_a_mole_ratio(ratio):
    assert gcpredict.predict(MEA, mole_ratio=ratio).mole_fractions == pytest.approx((1 / 3, 2 / 3))


def test_molalities_are_per_kilogram_of_the_last_component():
    moles = np.array([7, 2, 1000 / 18.015])
    answer = gcpredict.predict(BLEND, 313.15, molality_mol_kg=[7, 2])
    assert answer.mole_fractions == pytest.approx(moles / moles.sum())


@pytest.mark.parametrize(
    ("components", "molarities"),
    [(MEA, [5]), (MEA, [0]), (BLEND, [3.5, 0.6]), (["ClC(Cl)Cl", "CCCCCC"], [12])],
)
def test_a_molarity_is_met_at_25_C_and_is_the_same_liquid_when_hot(components, molarities):
    cold = gcpredict.predict(components, molarity_mol_L=molarities)
    found = np.array(cold.mole_fractions[:-1]) * cold.molar_density_mol_L
    assert found == pytest.approx(molarities, rel=1e-9)
    hot = gcpredict.predict(components, 323.15, molarity_mol_L=molarities)
    assert hot.mole_fractions == cold.mole_fractions
    assert "298.15 K" in hot.message


def test_five_molar_mea_is_thirty_per_cent():
    # 5 × 61.084 g in a litre that weighs 1011 g (Han et al. 2012).
    x = gcpredict.predict(MEA, molarity_mol_L=5).mole_fractions[0]
    assert 61.084 * x / (61.084 * x + 18.015 * (1 - x)) == pytest.approx(0.302, abs=0.002)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"mass_fractions": "30 mol%"}, "Cannot read"),
        ({"mass_fractions": "30 vol%"}, "Cannot read"),
        ({"mass_fractions": "130%"}, "between 0 and 1"),
        ({"mass_fractions": "0,5%"}, "add up to 0.05"),
        ({"mole_ratio": "2"}, "one number for each"),
        ({"mole_ratio": "1:-2"}, "from 0 up"),
        ({"mole_ratio": "0:0"}, "not zero"),
        ({"mole_ratio": "1:2", "mass_fractions": 0.3}, "not both"),
        ({"molality_mol_kg": "5 M"}, "Cannot read"),
        ({"molality_mol_kg": float("nan")}, "finite"),
        ({"molarity_mol_L": 20}, "it is 16.5"),
        ({"mass_fractions": 0.3, "co2_loading_mol_mol": -1}, "from 0 up"),
    ],
)
def test_refusals(given, message):
    for front_door in (gcpredict.predict, gcpredict.density):
        with pytest.raises(MixtureError, match=message):
            front_door(MEA, **given)


@pytest.mark.parametrize(
    ("scale", "rows"),
    [
        ("mass_fractions", [[0], [0.3], [1]]),
        ("mole_fractions", [[0.1, 0.9], [0.5, 0.5], [0.7, 0.3]]),
        ("mass_fractions", [["10%"], ["20%"], ["30%"]]),
        ("mole_ratio", ["1:2", "1:4", "3:1"]),
        ("mole_ratio", [[1, 2], [1, 4], [3, 1]]),
        ("molality_mol_kg", [[1], [7], [11]]),
        ("molarity_mol_L", [[1], [5], [8]]),
    ],
)
def test_compositions_broadcast_with_the_states(scale, rows):
    grid = gcpredict.density(MEA, [[300], [330]], **{scale: rows})
    one_by_one = [
        [gcpredict.predict(MEA, T, **{scale: row}).density_kg_m3 for row in rows]
        for T in (300, 330)
    ]
    assert grid == pytest.approx(np.array(one_by_one), rel=1e-10)


def test_loadings_broadcast_and_no_rows_give_no_densities():
    grid = gcpredict.density(MEA, mass_fractions=[[0.2], [0.3]], co2_loading_mol_mol=[[0], [0]])
    unloaded = gcpredict.density(MEA, mass_fractions=[[0.2], [0.3]])
    assert grid == pytest.approx(np.array([unloaded, unloaded]), rel=1e-10)
    assert gcpredict.density(MEA, mass_fractions=np.empty((0, 1))).shape == (0,)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"mass_fractions": np.linspace(0, 1, 5)}, "last axis"),
        ({"mass_fractions": [np.linspace(0, 1, 5)]}, "last axis"),
        ({"mass_fractions": [[0.2], [30]]}, "not 30"),
        ({"mass_fractions": [[0.2], [np.nan]]}, "not nan"),
        ({"mass_fractions": [[0.2, 0.8], [0.2, 0.7]]}, "add up to 0.9"),
        ({"mass_fractions": [[0.2], [0.2, 0.8]]}, "equally long"),
        ({"mass_fractions": [[0.2]] * 3, "temperature_K": [300, 310]}, "do not broadcast"),
        ({"mass_fractions": 0.3, "co2_loading_mol_mol": [0, np.inf]}, "from 0 up"),
        ({"co2_loading_mol_mol": [0, 0.1]}, "needs mole fractions"),
    ],
)
def test_refusals_of_arrays(given, message):
    with pytest.raises(MixtureError, match=message):
        gcpredict.density(MEA, **given)
