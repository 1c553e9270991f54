"""Columns and units at each front door. Water at 20 °C is 0.99821 g/mL, and boils at 100 °C."""

import csv
import io
import json
import pickle
import re
from dataclasses import asdict

import openpyxl
import pytest
from click.testing import CliRunner

import gcpredict
from gcpredict.cli.main import cli
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.wording import UserWording
from gcpredict.sentences import Sentence

WATER = {"temperature_C": 20, "density_g_mL": pytest.approx(0.99821, abs=1e-3), "status": "ok"}
CHOICES = {"columns": "temperature,density,status", "output_units": "g/mL,C"}
FLAGS = "--columns temperature,density,status --output-units g/mL,C"


def run(line, *more):
    return CliRunner().invoke(cli, [*line.split(), *map(str, more)])


def test_a_prediction_has_every_unit_and_shows_those_asked_for():
    plain, chosen = gcpredict.predict("O", 293.15), gcpredict.predict("O", 293.15, **CHOICES)
    assert chosen.as_dict() == pickle.loads(pickle.dumps(chosen)).as_dict() == WATER
    assert repr(chosen).startswith("Prediction(temperature_C=20.0, density_g_mL=0.99")
    assert chosen == plain
    assert asdict(chosen) == asdict(plain) == plain.as_dict()
    assert plain.boiling_point_F == pytest.approx(212, abs=0.3)
    assert gcpredict.predict("CCn1cc[n+](C)c1.F[B-](F)(F)F").boiling_point_C is None
    assert not hasattr(plain, "density")
    assert not hasattr(plain, "density_C")


def test_bare_densities_come_in_the_unit_asked_for():
    assert gcpredict.density("O", 293.15, output_units="g/mL") == WATER["density_g_mL"]
    assert gcpredict.density("O", [288.706], output_units="sg60F") == pytest.approx([1], abs=1e-3)


def test_the_commands_and_the_routes_agree(api):
    assert json.loads(run(f"predict O -T 20C --json {FLAGS}").stdout) == WATER
    assert json.loads(run(f"table O -T 20C --json {FLAGS}").stdout) == [WATER]
    sample = {"smiles": "O", "temperature_K": 293.15}
    assert api.post("/v1/predict", json=sample | CHOICES).json() == WATER
    assert api.post("/v1/screen", json={"rows": [sample]} | CHOICES).json() == {"rows": [WATER]}
    grid = sample | {"temperature_K": [293.15]}
    assert api.post("/v1/grid", json=grid | CHOICES).json() == {"rows": [WATER]}
    for field in CHOICES:
        assert api.post("/v1/predict", json=sample | {field: "x"}).json()["error"]["field"] == field


def test_text_echoes_the_typed_units_and_json_and_csv_do_not():
    text = run("predict c1ccccc1 -T 32F -P 1barg").stdout
    assert "32 °F (273.15 K), 1 barg (0.201325 MPa)" in text
    assert re.search(r"melting point is 4[12]\.\d °F", text)  # benzene melts at 5.5 °C
    assert re.search(r"Boiling point +176 °F", text)
    assert re.search(
        r"T, °C +P, psi +ρ, kg/m³.*\n.*\n20 +15 ", run("table O -T 20C -P 15psi").stdout
    )
    assert json.loads(run("predict O -T 20C --json").stdout)["temperature_K"] == 293.15
    assert run("table O -T 20C --format csv").stdout.startswith("temperature_K,pressure_MPa,")
    assert (
        "500 °C is above the critical temperature (241.6 °C)" in run("predict CCO -T 500C").stderr
    )


def test_fewer_columns_do_not_hide_a_warning():
    done = run("predict CCO -T 100C --columns density_g_mL")
    assert re.fullmatch(r"density_g_mL +0\.7\d+\n", done.stdout)
    assert "It may boil" in done.stderr


def test_a_difference_in_a_message_is_never_read_as_a_temperature():
    sentence = Sentence("{T:temperature .1f} is {gap:temperature_gap} off.", T=278.68, gap=60)
    assert UserWording(OutputUnits().changed("C")).say(sentence) == "5.5 °C is 60 °C off."
    assert UserWording(OutputUnits().changed("F")).say(sentence) == "42.0 °F is 108 °F off."


def test_a_table_is_written_as_a_screen_is(tmp_path):
    (source := tmp_path / "list.smi").write_text("CCO\n")
    screened = run("screen -T 300,600 --output-units F,lb/ft3", source).stdout
    tabled = run("table CCO -T 300,600 --output-units F,lb/ft3 -o -").stdout
    assert list(csv.reader(io.StringIO(tabled))) == [
        row[1:] for row in csv.reader(io.StringIO(screened))
    ]


def test_a_table_of_strengths_as_a_workbook_says_where_its_ranges_end(tmp_path):
    path = tmp_path / "table.xlsx"
    done = run(f"table CCO O --mass-fractions 0:25:10% -T 20:35:10C {FLAGS} -o", path)
    assert "0:25:10% ends at 20" in done.stderr
    assert "20:35:10C ends at 30" in done.stderr
    header, *rows = openpyxl.load_workbook(path).active.values
    assert dict(zip(header, rows[0], strict=True)) == {"mass_fractions": "0", **WATER}
    assert [row[:2] for row in rows[-2:]] == [("0.2", 20), ("0.2", 30)]


@pytest.mark.parametrize("options", ["-o t.pdf", "-o t.csv --json", "--output-units stone"])
def test_a_table_that_cannot_be_written_is_a_fault_of_the_command_line(options):
    assert run(f"table O {options}").exit_code == 2
