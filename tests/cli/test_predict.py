import json
import subprocess
import sys

import pytest

import gcpredict


def test_predict_converts_and_echoes_the_state(run):
    done = run("predict", "CCCCCCN", "-T", "50C", "-P", "500bar")
    assert done.exit_code == 0
    assert "50 °C (323.15 K), 500 bar (50 MPa)" in done.stdout
    assert f"{gcpredict.density('CCCCCCN', 323.15, 50):.1f} ± " in done.stdout


def test_json_has_the_librarys_fields(run):
    found = json.loads(run("predict", "CCCCCCN", "--json", "--set", "published").stdout)
    expected = gcpredict.predict("CCCCCCN", parameter_set="published")
    assert found["density_kg_m3"] == expected.density_kg_m3
    assert (found["parameter_set"], found["n"], found["flags"]) == ("published@1", 6, [])


def test_a_command_collects_garbage_once_its_imports_are_done():
    script = (
        "import atexit, gc; from gcpredict.cli.main import main;"
        "atexit.register(lambda: print('collecting:', gc.isenabled())); main()"
    )
    command = [sys.executable, "-c", script, "predict", "CCO"]
    assert "collecting: True" in subprocess.run(command, capture_output=True, text=True).stdout


def test_a_mixture(run):
    found = json.loads(run("predict", "NCCO", "O", "--mass-fractions", "0.3", "--json").stdout)
    assert (
        found["density_kg_m3"]
        == gcpredict.predict(["NCCO", "O"], mass_fractions=[0.3]).density_kg_m3
    )


@pytest.mark.parametrize(
    ("arguments", "exit_code", "words"),
    [
        (["predict", "CCO", "-T", "25"], 1, "Did you mean 25 °C"),
        (["predict", "CCO", "-T", "nan"], 1, "finite number"),
        (["predict", "CCO", "-P", "-1"], 1, "negative"),
        (["predict", "C1CC"], 1, "never closed"),
        (["predict", "CCO", "--set", "nonesuch"], 1, "nonesuch"),
        (["predict", "CCO", "O"], 1, "fractions"),
        (["predict", "CCO", "O", "--mole-fractions", "half"], 2, "numbers"),
        (["predict"], 2, "Missing argument"),
        (["groups", "CC[Sn](C)(C)C"], 1, "Sn"),
        (["table", "CCO", "-T", "20:50:10"], 1, "Did you mean 20 °C"),
        (["table", "CCO", "-T", "200:500:0.1", "-P", "1:100:1"], 1, "at most 100,000"),
        (["table", "CCO", "--plot", "curve.txt"], 1, ".png"),
        (["table", "CCO", "--plot", "no/such/folder.png"], 1, "No such file"),
    ],
)
def test_refusals_go_to_standard_error(run, arguments, exit_code, words):
    done = run(*arguments)
    assert (done.exit_code, done.stdout) == (exit_code, "")
    assert words in done.stderr


def test_groups_lists_atoms_and_terms_that_add_up_to_the_size(run):
    found = json.loads(run("groups", "OCC(N)CCCC", "--json").stdout)
    assert found["canonical_smiles"] == "CCCCC(N)CO"
    assert {group["name"]: group["atoms"] for group in found["groups"]} == {
        "CH3": [[0]],
        "CH2": [[1], [2], [3]],
        "CHNH2": [[4, 5]],
        "CH2OH": [[6, 7]],
    }
    size = sum(term["count"] * (term["size"] or 0) for term in found["terms"])
    at_25_C = gcpredict.predict("CCCCC(N)CO", structure_only=True)
    assert 0.028 * size == pytest.approx(1 / at_25_C.molar_density_mol_L, rel=0.01)
    assert "middle CH2" in run("groups", "CCCCCN", "--set", "published").stdout


def test_table_gives_every_state_and_a_plot(run, tmp_path):
    plot = tmp_path / "pentane.png"
    done = run("table", "CCCCC", "-T", "300:500:100", "-P", "0.1,50", "--plot", plot)
    assert done.exit_code == 0
    rows = [line.split() for line in done.stdout.splitlines() if line[:3] in ("300", "400", "500")]
    assert [row[:2] for row in rows] == [
        [t, p] for t in ("300", "400", "500") for p in ("0.1", "50")
    ]
    assert float(rows[1][2]) == pytest.approx(gcpredict.density("CCCCC", 300, 50), abs=0.005)
    assert rows[-1][2:] == ["error", "supercritical"]
    assert plot.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("option", "keywords"),
    [
        (["--mass-fractions", "30%"], {"mass_fractions": [0.3]}),
        (["--mole-ratio", "1:3"], {"mole_fractions": [0.25]}),
        (["--molality", "7"], {"molality_mol_kg": [7]}),
        (["--molarity", "5", "--co2-loading", "0"], {"molarity_mol_L": [5]}),
    ],
)
def test_each_way_to_give_a_composition(run, option, keywords):
    expected = pytest.approx(gcpredict.density(["NCCO", "O"], **keywords), rel=1e-10)
    one = json.loads(run("predict", "NCCO", "O", *option, "--json").stdout)
    (row,) = json.loads(run("table", "NCCO", "O", *option, "--json").stdout)
    assert (one["density_kg_m3"], row["density_kg_m3"]) == (expected, expected)


def test_a_table_sweeps_compositions_and_loadings(run, tmp_path):
    sweep = ["table", "NCCO", "O", "--mass-fractions", "20:30:10%", "--co2-loading", "0,0.4"]
    rows = json.loads(run(*sweep, "-T", "300,320", "--json").stdout)
    assert [(r["mass_fractions"], r["co2_loading_mol_mol"], r["temperature_K"]) for r in rows] == [
        ([w], loading, T) for w in (0.2, 0.3) for loading in (0, 0.4) for T in (300, 320)
    ]
    expected = gcpredict.density(["NCCO", "O"], 320, mass_fractions=0.3)
    assert rows[5]["density_kg_m3"] == pytest.approx(expected, rel=1e-10)
    lines = run(*sweep, "--plot", tmp_path / "sweep.svg").stdout.splitlines()
    assert lines[2].split()[:3] == ["w1", "CO2,", "mol/mol"]
    assert "Mass fraction of component 1" in (tmp_path / "sweep.svg").read_text()


def test_two_ranges_keep_the_compositions_that_exist(run):
    shown = run("table", "CCO", "CO", "O", "--mole-fractions", "0:1:0.5,0:1:0.5", "--json")
    assert len(json.loads(shown.stdout)) == 6
