import csv
import io
import json
import subprocess
import sys

import pytest


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_file_with_its_own_states(run, tmp_path):
    source, output = tmp_path / "in.csv", tmp_path / "out.csv"
    source.write_text("id;SMILES;T (°C);P [bar]\n007;O;20,0;1000\n008;C1CC;20;1\n", "cp1252")
    result = run("screen", source, "-o", output)
    water, broken = rows_of(output.read_text("utf-8"))
    assert (result.exit_code, result.stdout) == (0, "")
    assert (water["id"], water["temperature_K"], water["pressure_MPa"]) == (
        "007",
        "293.15",
        "100.0",
    )
    assert float(water["density_kg_m3"]) == pytest.approx(1039.6, rel=5e-3)  # IAPWS-95
    assert (broken["status"], broken["density_kg_m3"]) == ("error", "")
    assert "1 invalid_smiles" in result.stderr


def test_a_real_pipe_and_a_grid():
    command = [
        sys.executable,
        "-m",
        "gcpredict",
        "screen",
        "-",
        "-T",
        "20,40C",
        "--format",
        "jsonl",
    ]
    done = subprocess.run(command, input=b"CCO ethanol\nO\n", capture_output=True, check=True)
    rows = map(json.loads, done.stdout.splitlines())
    assert [(row["smiles"], row["temperature_K"]) for row in rows] == [
        (smiles, kelvins) for smiles in ("CCO", "O") for kelvins in (293.15, 313.15)
    ]


def test_the_set_and_structure_only_reach_the_rows(run):
    def first_row(*options):
        return rows_of(run("screen", "-", *options, input="CCCCCCO\n").stdout)[0]

    assert first_row("--set", "published")["parameter_set"].startswith("published@")
    assert (first_row()["basis"], first_row("--structure-only")["basis"]) == ("anchored", "groups")


@pytest.mark.parametrize(
    ("arguments", "text", "exit_code", "reason"),
    [
        (["-"], "smiles,T\nO,300\n", 1, "--temperature-unit"),
        (["-", "-T", "290,300"], "smiles,T_K\nO,300\n", 1, "--temperature-column"),
        (["-", "--temperature-unit", "C"], "O\n", 1, "no column seems"),
        (["-"], "smiles_1,smiles_2\nO,CCO\n", 1, "mole_fraction_1"),
        (["-", "-T", "25"], "O\n", 1, "25 °C"),
        (["-", "--model", "nonsense"], "O\n", 1, "nonsense"),
        (["missing.csv"], "", 1, "Cannot read missing.csv"),
        (["-", "-o", "nowhere/out.csv"], "O\n", 1, "Cannot write"),
        (["-", "-o", "out.docx"], "O\n", 2, "output formats"),
        (["-", "--top", "3"], "O\n", 2, "--sort-by"),
        (["-", "--min-density", "900", "--max-density", "800"], "O\n", 2, "No density"),
        (["-", "--resume"], "O\n", 2, "-o"),
    ],
)
def test_refusals(run, tmp_path, monkeypatch, arguments, text, exit_code, reason):
    monkeypatch.chdir(tmp_path)
    result = run("screen", *arguments, input=text)
    assert (result.exit_code, result.stdout) == (exit_code, "")
    assert reason in result.stderr
    assert not list(tmp_path.iterdir())
