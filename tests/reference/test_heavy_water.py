import numpy as np
import pytest

import gcpredict
from gcpredict.reference import heavy_water_vapour

MODELS = {
    "RK": "redlich-kwong",
    "G-RK": "generalised-redlich-kwong",
    "D": "dieterici",
    "G-D": "generalised-dieterici",
}


def test_the_liquid_goes_through_the_main_model():
    answer = gcpredict.predict("[2H]O[2H]", 298.15)
    assert answer.basis in ("anchored", "groups")
    assert answer.density_kg_m3 == pytest.approx(1104.4, rel=0.002)


@pytest.mark.parametrize("short", MODELS)
def test_virial_check_values(published, short):
    for _, row in published("heavy_water_virial_checks").iterrows():
        answer = heavy_water_vapour(row.T_K, model=MODELS[short])
        for column, prefix in ((short.replace("-", ""), ""), ("reference", "reference_")):
            B = getattr(answer, f"{prefix}second_virial_cm3_mol")
            C = getattr(answer, f"{prefix}third_virial_cm6_mol2")
            expected = row[f"B_{column}_cm3_per_mol"], row[f"C_{column}_cm6_per_mol2"]
            assert pytest.approx(expected, rel=1e-5) == (B, C)


def test_fugacity_check_values(published):
    for row in published("heavy_water_fugacity_checks").itertuples():
        answer = heavy_water_vapour(row.T_K, 0.101325 * row.P_atm, model=MODELS[row.model])
        assert answer.compressibility_factor == pytest.approx(row.Z_dimensionless, rel=1e-6)
        assert answer.fugacity_coefficient == pytest.approx(row.phi_dimensionless, rel=1e-6)


@pytest.mark.parametrize(
    ("short", "mean_percent", "largest_percent"),
    [("RK", 0.9, 3.0), ("G-RK", 1.9, 9.0), ("D", 1.4, 5.4), ("G-D", 1.2, 6.3)],
)
def test_stated_errors_of_the_fugacity_coefficient(published, short, mean_percent, largest_percent):
    errors, widths = [], []
    for row in published("heavy_water_fugacity_reference").itertuples():
        answer = heavy_water_vapour(row.T_K, row.P_MPa, model=MODELS[short])
        if answer.fugacity_coefficient is not None:
            errors.append(100 * abs(answer.fugacity_coefficient / row.phi - 1))
            widths.append(100 * answer.fugacity_coefficient_uncertainty / row.phi)
    assert len(errors) >= 111
    assert (np.mean(errors), max(errors)) == pytest.approx(
        (mean_percent, largest_percent), abs=0.05
    )
    assert np.less(errors, widths).all()
    assert np.mean(widths) < 1.5 * mean_percent


def test_the_message_states_the_error_at_this_temperature():
    message = heavy_water_vapour(500).message  # B is -139.8 against -173.1
    assert "B is 19 % from" in message
    assert "C has the wrong sign" in message


@pytest.mark.parametrize(
    ("state", "short", "words"),
    [
        ((298.15, 0.101325), "RK", "condenses"),
        ((500, 2.7), "D", "condenses above 2.64 MPa"),
        ((800, 30.4), "G-RK", "no vapour root"),
        ((660, 100), "G-D", "no vapour root"),
    ],
)
def test_without_a_vapour_only_the_virial_coefficients_are_given(state, short, words):
    answer = heavy_water_vapour(*state, model=MODELS[short])
    assert answer.flags == ("estimate", "no_vapour")
    assert words in answer.message
    assert answer.fugacity_coefficient is answer.compressibility_factor is None


@pytest.mark.parametrize("model", MODELS.values())
@pytest.mark.parametrize("pressure_MPa", [0, 1e-12, 1e-320])
def test_the_vapour_is_ideal_at_vanishing_pressure(model, pressure_MPa):
    answer = heavy_water_vapour(400, pressure_MPa, model=model)
    assert answer.fugacity_coefficient == pytest.approx(1, abs=1e-11)


@pytest.mark.parametrize(
    ("state", "flag"),
    [((1000, 1), "temperature_outside_data"), ((800, 20), "pressure_outside_data")],
)
def test_no_interval_is_claimed_where_none_was_measured(state, flag):
    answer = heavy_water_vapour(*state)
    assert (answer.flags, answer.fugacity_coefficient_uncertainty) == (("estimate", flag), None)


@pytest.mark.parametrize(
    ("state", "model", "code"),
    [
        ((150,), None, "temperature_outside_model"),
        ((2500,), None, "temperature_outside_model"),
        ((500, -1), None, "invalid_state"),
        (("hot",), None, "invalid_state"),
        ((500,), "psp", "unknown_model"),
    ],
)
def test_refusals(state, model, code):
    with pytest.raises(gcpredict.GCPredictError) as caught:
        heavy_water_vapour(*state, model=model)
    assert caught.value.code == code
