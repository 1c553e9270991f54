"""Expected numbers are the check values in tests/reference/data."""

import json

import pytest


def test_predict_names_the_model_and_no_parameter_set(run):
    shown = run("predict", "[Na]", "-T", 400).stdout
    assert "922.3 ±" in shown
    assert "song-mason" in shown
    assert "Parameter set" not in shown


def test_predict_takes_a_model(run):
    answer = json.loads(run("predict", "[Rb]", "-T500", "-P10", "--model=gb2", "--json").stdout)
    assert answer["molar_density_mol_L"] == pytest.approx(16.52626, abs=1e-5)


def test_table_shows_the_basis_of_each_row_when_it_changes(run):
    title, _, header, _, low, high, *_ = run("table", "[Cs]", "-T500", "-P0.1,10").stdout.split(
        "\n"
    )
    assert title == "caesium: [Cs] (song-mason, psp)"
    assert ("Basis" in header, "song-mason" in low, "psp" in high) == (True, True, True)


def test_table_takes_a_model(run):
    shown = run("table", "[Cs]", "-T500", "-P10,20", "--model", "mgma").stdout
    assert shown.startswith("caesium: [Cs] (mgma)")
    assert "Basis" not in shown


def test_transport(run):
    shown = run("transport", "[Rb]", "-T", 313, "--molar-density", 17.22).stdout
    for words in ("4.1e-09 m²/s", "0.51 mPa s", "83 mN/m", "warning (estimate)"):
        assert words in shown


def test_heavy_water(run):
    arguments = "heavy-water", "-T", 500, "-P", "10atm", "--model", "generalized-dieterici"
    assert "0.97214 ±" in run(*arguments).stdout
    answer = json.loads(run(*arguments, "--json").stdout)
    assert answer["second_virial_cm3_mol"] == pytest.approx(-115.155, abs=1e-3)


@pytest.mark.parametrize("temperature", ["25C", "1500"])
def test_heavy_water_prints_what_it_has(run, temperature):
    shown = run("heavy-water", "-T", temperature).stdout
    assert "Second virial B" in shown
    assert "None" not in shown


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["predict", "[Fe]"], "no model for liquid Fe"),
        (["table", "CCO", "--model", "best"], "no model 'best'"),
        (["transport", "[Na]", "-T400"], "only [Rb] and [Cs]"),
        (["heavy-water", "-T100"], "Did you mean 100 °C"),
    ],
)
def test_refusals_exit_with_one(run, arguments, words):
    result = run(*arguments)
    assert result.exit_code == 1
    assert words in result.stderr
