import json

import numpy as np
import pandas as pd
import pytest

import gcpredict

# Saturated liquids by their reference equations: K, MPa and kg/m³.
SATURATED = [("O", 423.15, 0.47616, 917.0), ("CCCCCC", 400, 0.46628, 550.2)]


@pytest.mark.parametrize(("smiles", "kelvins", "megapascals", "density"), SATURATED)
def test_the_saturated_liquid_is_at_its_vapour_pressure(smiles, kelvins, megapascals, density):
    answer = gcpredict.predict(smiles, kelvins, "saturation")
    assert answer.pressure_MPa == answer.vapour_pressure_MPa == pytest.approx(megapascals, rel=0.15)
    assert answer.density_kg_m3 == pytest.approx(density, rel=0.01)
    assert gcpredict.density(smiles, kelvins, answer.pressure_MPa) == pytest.approx(
        answer.density_kg_m3, rel=1e-12
    )


def test_saturation_is_not_flagged_as_boiling_even_with_an_estimated_boiling_point():
    answer = gcpredict.predict("CCCCCC", 350, "sat", structure_only=True)
    assert "may_boil" not in answer.flags
    lower = gcpredict.predict("CCCCCC", 350, 0.9 * answer.pressure_MPa, structure_only=True)
    assert "may_boil" in lower.flags


def test_arrays_give_nan_above_the_critical_point():
    with pytest.warns(gcpredict.GCPredictWarning):
        densities = gcpredict.density("CCCCCC", [400, 600], "saturation")
    assert densities[0] == pytest.approx(gcpredict.predict("CCCCCC", 400, "sat").density_kg_m3)
    assert np.isnan(densities[1])


def test_a_mixture_says_that_its_bubble_pressure_is_ideal():
    answer = gcpredict.predict(["c1ccccc1", "Cc1ccccc1"], 365.3, "sat", mole_fractions=[0.5])
    assert answer.flags == ("ideal_bubble_pressure",)
    assert answer.pressure_MPa == pytest.approx(0.1013, rel=0.05)  # its normal bubble point


def test_a_salt_is_saturated_at_no_pressure():
    assert gcpredict.predict("CCCC[n+]1ccn(C)c1.F[B-](F)(F)F", 300, "sat").pressure_MPa == 0


@pytest.mark.parametrize(
    ("smiles", "kelvins", "pressure", "code"),
    [
        ("[Na]", 500, "sat", "no_vapour_pressure"),
        ("CCO", 600, "sat", "supercritical"),
        ("C1CC", 300, "sat", "invalid_smiles"),
        ("CCO", 25, "sat", "invalid_state"),
        ("CCO", 300, "high", "invalid_state"),
    ],
)
def test_refusals_name_their_own_cause(smiles, kelvins, pressure, code):
    with pytest.raises(gcpredict.GCPredictError) as refusal:
        gcpredict.predict(smiles, kelvins, pressure)
    assert refusal.value.code == code


def test_every_door_gives_the_pressure_used(run, api, tmp_path):
    expected = pytest.approx(gcpredict.predict("CCO", 400, "saturation").pressure_MPa)
    single = run("predict", "CCO", "-T", 400, "-P", "sat", "--json")
    assert json.loads(single.stdout)["pressure_MPa"] == expected
    plot = ("--plot", tmp_path / "plot.svg")
    table = run("table", "CCO", "-T", 400, "-P", "50bar,sat", "--json", *plot)
    assert [row["pressure_MPa"] for row in json.loads(table.stdout)] == [5, expected]
    screened = run("screen", "-", "-T", 400, "-P", "sat", "--format", "jsonl", input="CCO\n")
    assert json.loads(screened.stdout)["pressure_MPa"] == expected
    assert "saturation for every row" in screened.stderr
    frame = pd.DataFrame({"smiles": "CCO", "P (bar)": ["sat", 50, None]})
    assert gcpredict.screen(frame, 400, "sat").pressure_MPa.tolist() == [expected, 5, expected]
    body = {"smiles": "CCO", "temperature_K": 400, "pressure_MPa": "saturation"}
    assert api.post("/v1/predict", json=body).json()["pressure_MPa"] == expected
    body |= {"temperature_K": [400], "pressure_MPa": ["saturation", 5]}
    rows = api.post("/v1/grid", json=body).json()["rows"]
    assert [row["pressure_MPa"] for row in rows] == [expected, 5]
