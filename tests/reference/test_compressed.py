import runpy
from pathlib import Path

import numpy as np
import pytest

import gcpredict
from gcpredict.reference.compressed import MODELS
from gcpredict.reference.data import table as constants


def test_check_values(published):
    for row in published("rb_cs_checks").itertuples():
        answer = gcpredict.predict(f"[{row.metal}]", row.T_K, row.P_in_MPa, model=row.model)
        assert answer.basis == row.model.lower()
        assert answer.molar_density_mol_L == pytest.approx(row.rho_out_mol_per_L, abs=1e-5)
        isotherm = MODELS[answer.basis](row.metal, np.array(float(row.T_K)))
        thermal_pressure = isotherm.thermal_pressure_MPa_K(row.rho_in_mol_per_L)
        assert thermal_pressure == pytest.approx(row.gamma_v_out_MPa_per_K, abs=1e-5)


@pytest.mark.parametrize(
    ("model", "metal", "density_percent", "thermal_pressure_percent"),
    [
        ("psp", "Rb", 0.001, 0.12),
        ("psp", "Cs", 0.005, 0.38),
        ("mgma", "Rb", 0.062, 4.0),
        ("mgma", "Cs", 0.080, 4.3),
        ("gb2", "Rb", 0.20, 5.4),
        ("gb2", "Cs", 0.20, 5.0),
        ("gma", "Rb", 0.50, 15.4),
        ("gma", "Cs", 0.65, 17.9),
    ],
)
def test_mean_error_over_the_table(
    published, model, metal, density_percent, thermal_pressure_percent
):
    table = published("rb_cs_pvt").query("metal == @metal")
    isotherms = MODELS[model](metal, table.T_K.to_numpy(float))
    rho = isotherms.molar_density_mol_L(table.P_MPa.to_numpy(float))
    thermal_pressure = isotherms.thermal_pressure_MPa_K(table.rho_mol_per_L)
    errors = [rho / table.rho_mol_per_L - 1, thermal_pressure / table.gamma_v_MPa_per_K - 1]
    assert [100 * error.abs().mean() for error in errors] == pytest.approx(
        [density_percent, thermal_pressure_percent], rel=0.04, abs=5e-4
    )


def test_every_tabulated_state_is_answered_by_psp_without_a_flag(published):
    for row in published("rb_cs_pvt").itertuples():
        answer = gcpredict.predict(f"[{row.metal}]", row.T_K, row.P_MPa)
        assert (answer.basis, answer.flags) == ("psp", ())
        internal_pressure = row.T_K * row.gamma_v_MPa_per_K - row.P_MPa
        assert answer.internal_pressure_MPa == pytest.approx(internal_pressure, rel=0.02)


@pytest.mark.parametrize("model", MODELS)
def test_derivatives_match_finite_differences(model):
    answer = gcpredict.predict("[Cs]", 900, 40, model=model)
    hot, cold, high, low = np.log(
        gcpredict.density("[Cs]", [900.5, 899.5, 900, 900], [40, 40, 40.05, 39.95], model=model)
    )
    assert answer.thermal_expansion_per_K == pytest.approx(cold - hot, rel=1e-5)
    assert answer.isothermal_compressibility_per_MPa == pytest.approx(10 * (high - low), rel=1e-5)


@pytest.mark.parametrize("model", MODELS)
def test_interval_reaches_the_handbook_and_not_just_the_smoothed_table(published, model):
    measured = published("molten_densities").query("metal in ('Rb', 'Cs') and T_K > 400")
    for row in measured.itertuples():
        answer = gcpredict.predict(f"[{row.metal}]", row.T_K, model=model)
        assert abs(answer.density_kg_m3 - row.rho_reference_kg_per_m3) < answer.uncertainty_kg_m3


@pytest.mark.parametrize("metal", ["Rb", "Cs"])
def test_the_constants_are_those_that_the_script_fits(published, metal):
    script = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "fit_compressed_metals.py"))
    fitted = script["fitted"](published("rb_cs_pvt").query("metal == @metal"))
    for model in MODELS:
        assert fitted[model] == pytest.approx(list(constants(model)[metal].values()), rel=1e-6)
