import runpy
from pathlib import Path

import numpy as np
import pytest

import gcpredict
from gcpredict.reference.data import table


def test_check_values(published):
    for row in published("song_mason_checks").itertuples():
        answer = gcpredict.predict(f"[{row.metal}]", row.T_K, row.P_Pa / 1e6)
        assert answer.basis == "song-mason"
        assert 1000 * answer.molar_density_mol_L == pytest.approx(row.rho_mol_per_m3, rel=1e-6)


def test_handbook_densities_lie_within_the_interval(published):
    measured = published("molten_densities")
    answers = [gcpredict.predict(f"[{row.metal}]", row.T_K) for row in measured.itertuples()]
    gaps = abs([a.density_kg_m3 for a in answers] - measured.rho_reference_kg_per_m3)
    percent = 100 * gaps / measured.rho_reference_kg_per_m3
    assert measured.metal.nunique() == 13
    assert (percent.mean(), percent.max()) == pytest.approx((0.71, 3.29), abs=0.01)
    assert (gaps < [a.uncertainty_kg_m3 for a in answers]).all()
    assert {a.status for a in answers} == {"ok"}


@pytest.mark.parametrize(
    ("smiles", "span_K", "correlation", "largest_error"),
    [
        # Fink and Leibowitz (1995), ANL/RE-95/2
        (
            "[Na]",
            (371, 1156),
            lambda T: 219 + 275.32 * (1 - T / 2503.7) + 511.58 * (1 - T / 2503.7) ** 0.5,
            0.004,
        ),
        # The OECD/NEA handbook on lead and bismuth (2015), as the lbh15 package gives it
        ("[Pb]", (601, 2021), lambda T: 11441 - 1.2795 * T, 0.043),
        ("[Bi]", (545, 1831), lambda T: 10725 - 1.22 * T, 0.015),
    ],
)
def test_interval_holds_up_to_the_boiling_point(smiles, span_K, correlation, largest_error):
    for temperature_K in np.linspace(*span_K, 12):
        answer, expected = gcpredict.predict(smiles, temperature_K), correlation(temperature_K)
        assert answer.density_kg_m3 == pytest.approx(expected, rel=largest_error)
        assert abs(answer.density_kg_m3 - expected) < answer.uncertainty_kg_m3 < 0.07 * expected


def test_mercury_follows_the_handbook_and_says_whose_constants_it_has(published):
    for row in published("mercury").itertuples():
        answer = gcpredict.predict("[Hg]", min(row.temperature_K, 629.77))
        assert answer.density_kg_m3 == pytest.approx(row.density_kg_m3, rel=3.5e-4)
        assert answer.uncertainty_kg_m3 < 2e-3 * row.density_kg_m3
        assert answer.status == "ok"
        assert "own fit" in answer.message
    assert gcpredict.predict("[Na]", 400).message == ""


def test_mercurys_constants_are_those_that_the_script_fits(published):
    script = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "fit_mercury.py"))
    stored = [table("song_mason")["Hg"][name] for name in script["NAMES"]]
    assert script["fitted"](published("mercury")) == pytest.approx(stored, rel=1e-3)


def test_gives_phase_limits_but_no_derivatives():
    answer = gcpredict.predict("[Na]", 400)
    assert (answer.melting_point_K, answer.boiling_point_K) == pytest.approx((371, 1156), abs=0.1)
    assert answer.isothermal_compressibility_per_MPa is None
    assert answer.thermal_expansion_per_K is None
    assert answer.thermal_pressure_MPa_K is None
    assert answer.internal_pressure_MPa is None
