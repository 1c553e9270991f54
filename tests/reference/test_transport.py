import pytest

from gcpredict import GCPredictError
from gcpredict.reference import metal_transport


def test_check_values(published):
    for row in published("transport_checks").itertuples():
        answer = metal_transport(f"[{row.metal}]", row.T_K, molar_density_mol_L=row.rho_mol_L)
        values = answer.self_diffusion_m2_s, answer.viscosity_Pa_s, answer.surface_tension_N_m
        assert values == pytest.approx((row.D_m2_s, row.viscosity_Pa_s, row.gamma_N_m), rel=2e-5)
        assert (answer.status, answer.flags) == ("warning", ("estimate",))


@pytest.mark.parametrize(
    ("smiles", "temperature_K", "measured_N_m"), [("[Cs]", 303, 0.070), ("[Rb]", 313, 0.085)]
)
def test_surface_tension_at_melting(smiles, temperature_K, measured_N_m):
    """Measurements as Rahmati (2017) quotes them. Song-Mason's density would miss Cs by 27 %."""
    answer = metal_transport(smiles, temperature_K)
    assert answer.surface_tension_N_m == pytest.approx(measured_N_m, rel=0.05)
    assert answer.flags == ("estimate",)


def test_surface_tension_of_caesium_up_to_boiling(published):
    """Against Rahmati's fit (Eq. 3-3) to the measurements of Bohdansky and Schins (1967)."""
    for row in published("transport_states").query("metal == 'Cs'").itertuples():
        measured_N_m = (250 - 0.11 * row.T_K - 10.8 * row.rho_mol_L) / 1000
        estimate = metal_transport("[Cs]", row.T_K).surface_tension_N_m
        assert estimate == pytest.approx(measured_N_m, rel=0.12)


@pytest.mark.parametrize(
    ("state", "flag"),
    [
        ({"temperature_K": 1000, "pressure_MPa": 50}, "temperature_outside_data"),
        ({"temperature_K": 500, "pressure_MPa": 150}, "density_outside_data"),
        ({"temperature_K": 310, "molar_density_mol_L": 11.5}, "density_outside_data"),
        ({"temperature_K": 900, "pressure_MPa": 0.001}, "may_boil"),
    ],
)
def test_flags(state, flag):
    assert metal_transport("[Cs]", **state).flags == ("estimate", flag)


@pytest.mark.parametrize(
    ("arguments", "density", "code"),
    [
        (("[Na]", 400), None, "unsupported_element"),
        (("CCO", 300), None, "unsupported_element"),
        ((None, 400), None, "invalid_smiles"),
        (("[Rb].[Cs]", 400), None, "metal_in_mixture"),
        (("[Cs]", 300), None, "frozen"),
        (("[Cs]", 300), 13.8, "frozen"),
        (("[Cs]", 1000), None, "no_liquid"),
        (("[Cs]", 2500), 10, "supercritical"),
        (("[Cs]", 310, 100), None, "temperature_outside_model"),
        (("[Cs]", 400), 8.3, "density_outside_model"),
        (("[Cs]", 400), 1843, "density_outside_model"),
        (("[Cs]", 400), float("nan"), "density_outside_model"),
        (("[Cs]", 400, 1), 13, "invalid_state"),
        (("[Cs]", [400, 500]), None, "invalid_state"),
    ],
)
def test_refusals(arguments, density, code):
    with pytest.raises(GCPredictError) as caught:
        metal_transport(*arguments, molar_density_mol_L=density)
    assert caught.value.code == code
