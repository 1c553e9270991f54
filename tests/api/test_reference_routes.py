"""Expected numbers are the check values in tests/reference/data."""

import pytest
from fastapi.testclient import TestClient

from gcpredict.api.app import create_app


@pytest.fixture(scope="module")
def post():
    client = TestClient(create_app())
    return lambda path, **body: client.post(f"/v1/{path}", json=body)


def test_predict_answers_for_a_metal_by_the_chosen_model(post):
    answer = post("predict", smiles="[Rb]", temperature_K=500, pressure_MPa=10, model="gb2").json()
    assert answer["basis"] == "gb2"
    assert answer["molar_density_mol_L"] == pytest.approx(16.52626, abs=1e-5)


def test_transport(post):
    body = {"smiles": "[Rb]", "temperature_K": 313, "molar_density_mol_L": 17.22}
    answer = post("reference/transport", **body).json()
    assert answer["surface_tension_N_m"] == pytest.approx(0.0827722, rel=1e-4)
    assert answer["flags"] == ["estimate"]


def test_heavy_water(post):
    body = {"temperature_K": 500, "pressure_MPa": 1.01325, "model": "dieterici"}
    answer = post("reference/heavy-water", **body).json()
    assert answer["fugacity_coefficient"] == pytest.approx(0.965209, abs=1e-6)


def test_heavy_water_that_condenses_has_a_null_fugacity_coefficient(post):
    assert post("reference/heavy-water", temperature_K=300).json()["fugacity_coefficient"] is None


@pytest.mark.parametrize(
    ("path", "body", "code", "field"),
    [
        ("transport", {"smiles": "[Na]", "temperature_K": 400}, "unsupported_element", "smiles"),
        ("transport", {"smiles": "[Cs]", "temperature_K": 250}, "frozen", "temperature_K"),
        ("heavy-water", {"temperature_K": 500, "model": "psp"}, "unknown_model", "model"),
        ("heavy-water", {"temperature_K": 500, "pressure_MPa": -1}, "invalid_state", None),
        ("heavy-water", {"temperature_K": 500, "pressure": 1}, "invalid_request", "pressure"),
    ],
)
def test_refusals_have_the_one_error_shape(post, path, body, code, field):
    response = post(f"reference/{path}", **body)
    error = response.json()["error"]
    assert (response.status_code, error["code"], error["field"]) == (422, code, field)
