import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import gcpredict
from gcpredict.model import mlir

LIQUIDS = ["CCCCCCN", "CC(C)(C)CC(C)(C)N", "O", "OCCCCCCCN", "Cc1ccccc1", "CCCC[n+]1ccccc1.[Br-]"]
cases = st.sampled_from(
    [{"smiles": smiles} for smiles in LIQUIDS]
    + [{"smiles": "CCCCCCCN", "parameter_set": "published"}]
    + [{"smiles": ["NCCO", "O"], "mole_fractions": [0.3]}]
)
temperatures, pressures = st.floats(280, 365), st.floats(0.1, 300)


@settings(max_examples=300)
@given(k=st.floats(1.0, 8), pressure=st.floats(0, 1000))
def test_the_root_is_the_liquid_one_that_a_polynomial_solver_finds(k, pressure):
    r, temperature = 40.0, 300.0
    liquid = mlir.Liquid(np.array([3.0]), np.array([k / r**2]), np.array([r]))
    (found,) = 3 * mlir.molar_density(liquid, np.array([temperature]), np.array([pressure]))

    a, b = liquid.Am[0], liquid.Bm[0]
    roots = np.roots([b, 0, a, 0, 1, -pressure / (mlir.R * temperature)])
    spinodal = np.sqrt((-3 * a + np.sqrt(max(9 * a * a - 20 * b, 0))) / (10 * b))
    assume(np.abs(roots - spinodal).min() > 1e-4)  # a double root is real or not by rounding
    dense = [root.real for root in roots if abs(root.imag) < 1e-9 and root.real > spinodal]
    if dense:
        assert found == pytest.approx(dense[0], rel=1e-7)
    else:
        assert np.isnan(found)


def test_the_gas_root_is_never_returned():
    # K = 1.8 has a loop, but its liquid spinodal lies above atmospheric pressure.
    liquid = mlir.Liquid(np.ones(2), np.full(2, 1.8 / 40**2), np.full(2, 40.0))
    low, high = mlir.molar_density(liquid, np.full(2, 300.0), np.array([0.1, 50]))
    assert np.isnan(low)
    assert high > 30


@given(cases, temperatures, pressures)
def test_the_root_satisfies_the_equation(case, temperature, pressure):
    answer = gcpredict.predict(**case, temperature_K=temperature, pressure_MPa=pressure)
    g = answer.n * answer.molar_density_mol_L
    implied = mlir.R * temperature * (g + answer.Am * g**3 + answer.Bm * g**5)
    assert implied == pytest.approx(pressure, abs=1e-7)


@given(cases, temperatures, pressures, st.floats(0.01, 100))
def test_density_rises_with_pressure(case, temperature, pressure, rise):
    low, high = gcpredict.density(
        **case, temperature_K=temperature, pressure_MPa=[pressure, pressure + rise]
    )
    assert high > low


@given(cases, temperatures, pressures)
def test_derivatives_match_finite_differences(case, temperature, pressure):
    answer = gcpredict.predict(**case, temperature_K=temperature, pressure_MPa=pressure)
    step = np.array([-0.01, 0.01])

    def slope(**state):
        low, high = np.log(gcpredict.density(**case, **state))
        return (high - low) / 0.02

    compressibility = slope(temperature_K=temperature, pressure_MPa=pressure + step)
    expansion = -slope(temperature_K=temperature + step, pressure_MPa=pressure)
    assert answer.isothermal_compressibility_per_MPa == pytest.approx(compressibility, rel=1e-5)
    assert answer.thermal_expansion_per_K == pytest.approx(expansion, rel=1e-5, abs=1e-9)
    assert answer.thermal_pressure_MPa_K == pytest.approx(
        expansion / compressibility, rel=1e-5, abs=1e-5
    )
