import numpy as np
import pandas as pd
import pytest

from gcpredict.errors import ParameterSetError
from gcpredict.fitting.pure.classic import fit_classic, linearity_plot

HEXYLAMINE = "CCCCCCN"
MOLAR_MASS = 101.193
PUBLISHED = (10.334e-4, -1.350, 0.237e-7, 4.307e-4)  # its a2, a1/R, b2 and b1/R


def exact_points(temperatures, densities=(7.6, 7.8, 8.0, 8.2)):
    """Pressures straight from the equation, which needs no solver in that direction."""
    a2, a1, b2, b1 = PUBLISHED
    T, rho = (grid.ravel() for grid in np.meshgrid(temperatures, densities))
    g = 6 * rho
    pressure = 8.314462618e-3 * T * (g + (a2 + a1 / T) * g**3 + (b2 + b1 / T) * g**5)
    return pd.DataFrame(
        {"temperature_K": T, "pressure_MPa": pressure, "density_kg_m3": rho * MOLAR_MASS}
    )


def test_the_constants_behind_exact_isotherms_are_recovered():
    points = pd.concat([exact_points([303.15, 323.15, 343.15]), exact_points([310], [7.7])])
    fit = fit_classic(HEXYLAMINE, points)
    assert (fit.a2, fit.a1_over_R, fit.b2, fit.b1_over_R) == pytest.approx(PUBLISHED, rel=1e-6)
    assert [isotherm.r_squared for isotherm in fit.isotherms] == pytest.approx([1, 1, 1])
    assert (fit.n, fit.points, fit.points_off_isotherms) == (6, 12, 1)
    assert fit.mean_error_percent < 1e-6


def test_measured_isotherms_give_the_published_lines(shared_data):
    table = pd.read_csv(shared_data / "mlir" / "amine_tables.csv").query("smiles == @HEXYLAMINE")
    fit = fit_classic(HEXYLAMINE, table.assign(density_kg_m3=table["measured_mol_L"] * MOLAR_MASS))
    a2, a1, b2, b1 = PUBLISHED
    # The source fitted 293-353 K and printed three isotherms, so only Am and Bm agree closely.
    for isotherm in fit.isotherms:
        T = isotherm.temperature_K
        assert (isotherm.Am, isotherm.Bm) == pytest.approx((a2 + a1 / T, b2 + b1 / T), rel=0.01)
        assert 0.999 < isotherm.r_squared < 1


@pytest.mark.parametrize(
    "points",
    [exact_points([300]), exact_points([300, 320], [7.6, 7.8]), exact_points([])],
    ids=["one isotherm", "two pressures", "nothing"],
)
def test_too_few_isotherms_are_refused(points):
    with pytest.raises(ParameterSetError, match="two isotherms"):
        fit_classic(HEXYLAMINE, points)


def test_the_plotted_lines_pass_through_the_points():
    pytest.importorskip("matplotlib")
    fit = fit_classic(HEXYLAMINE, exact_points([300, 320]))
    dots, line = linearity_plot(fit).axes[0].lines[:2]
    assert np.interp(dots.get_xdata(), *line.get_data()) == pytest.approx(dots.get_ydata())
