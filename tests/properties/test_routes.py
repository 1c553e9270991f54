import pytest
from fastapi.testclient import TestClient

from gcpredict.api.app import create_app
from gcpredict.api.settings import Settings


@pytest.fixture(scope="module")
def post():
    client = TestClient(create_app(Settings()))
    return lambda route, **body: client.post(f"/v1/{route}", json=body).json()


def test_only_what_was_asked_for_is_added_and_it_comes_last(post):
    plain, asked = post("predict", smiles="O"), post("predict", smiles="O", properties="viscosity")
    bounds = ["viscosity_low_mPa_s", "viscosity_high_mPa_s"]
    assert list(asked) == [*plain, "viscosity_mPa_s", *bounds, "viscosity_basis"]
    assert asked["viscosity_mPa_s"] == pytest.approx(0.890, rel=0.01)


def test_a_grid_gives_curves_in_the_users_units(post):
    rows = post(
        "grid", smiles="O", temperature_K=[298.15, 700], properties=["all"], output_units="kPa"
    )["rows"]
    assert rows[0]["vapour_pressure_low_kPa"] < 3.17 < rows[0]["vapour_pressure_high_kPa"]
    assert (rows[1]["status"], rows[1]["surface_tension_mN_m"]) == ("error", None)


def test_a_screen_of_nothing_usable_still_has_the_columns(post):
    (row,) = post("screen", rows=[{"smiles": ""}], columns=["viscosity_mPa_s", "status"])["rows"]
    assert row == {"viscosity_mPa_s": None, "status": "error"}


def test_an_unknown_property_is_blamed(post):
    error = post("predict", smiles="O", properties=["colour"])["error"]
    assert (error["field"], error["code"]) == ("properties", "invalid_option")
