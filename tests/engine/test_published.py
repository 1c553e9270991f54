"""The ten-group method against the check values recomputed from its source."""

import numpy as np
import pandas as pd
import pytest

import gcpredict
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.pure.ten_group_method import TenGroupMethod
from gcpredict.groups.ten_groups import TEN_GROUPS


def published(smiles, *state):
    return gcpredict.predict(smiles, *state, parameter_set="published")


@pytest.mark.parametrize(
    ("group", "b_ii", "ratio"),
    [
        ("CH3", 2.61157e-6, 926.187),
        ("terminal CH2", 1.9354e-7, 3603.87),
        ("middle CH2", 4.43611e-7, 3655.72),
        ("CH2NH2", 1.02312e-5, 338.333),
    ],
)
def test_group_values_at_323_K(group, b_ii, ratio):
    equation = TenGroupMethod(load_parameter_set("published")).equation
    alone = equation.sums(np.eye(len(TEN_GROUPS))[[TEN_GROUPS.index(group)]])
    liquid = equation.liquid(tuple(alone.T), np.array([323.15]))
    assert liquid.Bm[0] == pytest.approx(b_ii, rel=3e-5)
    assert -liquid.Am[0] / liquid.Bm[0] == pytest.approx(ratio, rel=3e-5)


@pytest.mark.parametrize(
    ("smiles", "temperature", "pressure", "expected"),
    [
        ("CCCCCCN", 323.15, 0.1, 7.3820),
        ("CCCCCCN", 323.15, 140, 8.0896),
        ("CCCCCCCN", 303.15, 50, 6.9465),
        ("CCCCCCC(C)N", 343.15, 100, 6.1920),
    ],
)
def test_densities(smiles, temperature, pressure, expected):
    found = published(smiles, temperature, pressure).molar_density_mol_L
    assert found == pytest.approx(expected, abs=6e-5)


def test_a_ch2_is_middle_between_two_plain_ch2():
    assert published("CCCCCN").groups == {"CH3": 1, "terminal CH2": 2, "middle CH2": 1, "CH2NH2": 1}
    assert published("CCC(C)N").groups == {"CH3": 2, "terminal CH2": 1, "CHNH2": 1}
    assert published("C1CCCCC1").groups == {"middle CH2": 6}
    assert published("CCCCCN").n == 5


@pytest.mark.parametrize(
    ("name", "largest_gap", "mean_error"),
    [("1-hexylamine", 0.23, 0.46), ("1-heptylamine", 0.31, 0.29), ("2-aminooctane", 1.41, 0.77)],
)
def test_the_sources_amine_tables(shared_data, name, largest_gap, mean_error):
    rows = pd.read_csv(shared_data / "mlir" / "amine_tables.csv").query("name == @name")
    states = rows[["smiles", "temperature_K", "pressure_MPa"]].itertuples(index=False)
    found = np.array([published(*state).molar_density_mol_L for state in states])
    gaps = 100 * abs(found / rows["published_prediction_mol_L"] - 1)
    assert gaps.max() == pytest.approx(largest_gap, abs=0.006)
    errors = 100 * abs(found / rows["measured_mol_L"] - 1)
    assert errors.mean() == pytest.approx(mean_error, abs=0.006)


def test_the_shipped_constants_are_the_sources(shared_data):
    rows = pd.read_csv(shared_data / "mlir" / "compound_constants.csv").dropna(
        subset="defines_group"
    )
    expected = {row[1]: tuple(row[3:7]) for row in rows.itertuples(index=False)}
    assert dict(load_parameter_set("published").basic_compounds) == expected


@pytest.mark.parametrize(
    ("smiles", "named"),
    [("CCNCC", "NH (atom 3)"), ("CC(C)(C)N", "CNH2 (atoms 2, 5)"), ("CC(C)CC", "CH (atom 2)")],
)
def test_other_groups_are_refused_by_name(smiles, named):
    with pytest.raises(gcpredict.UnsupportedError) as refusal:
        published(smiles)
    assert named in str(refusal.value)


def test_it_ends_at_369_K():
    assert published("CCCCCCN", 369).density_kg_m3 > 0
    with pytest.raises(gcpredict.UnsupportedError, match="369 K"):
        published("CCCCCCN", 369.5)
    with pytest.raises(gcpredict.UnsupportedError, match="369 K"):
        gcpredict.density("CCCCCCN", [300, 400], parameter_set="published")


def test_it_too_knows_that_propane_boils():
    assert "may_boil" in published("CCC").flags


def test_its_interval_is_wider_for_molecules_unlike_its_basic_compounds():
    amine, glycerol = published("CCCCCCN"), published("OCC(O)CO")
    assert abs(amine.density_kg_m3 - 761) < amine.uncertainty_kg_m3 < 0.06 * 761
    assert (amine.flags, glycerol.flags) == ((), ("wide_interval",))
    assert abs(glycerol.density_kg_m3 - 1258) < glycerol.uncertainty_kg_m3
