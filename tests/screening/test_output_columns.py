"""A screen's chosen columns and units, and its workbooks."""

import csv
import io

import openpyxl
import pandas as pd
import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner
from rdkit import Chem

import gcpredict
from gcpredict.cli.main import cli

BRIEF = ["density_kg_m3", "uncertainty_kg_m3", "status"]


def screened(tmp_path, text, *arguments):
    (source := tmp_path / "in.csv").write_text(text)
    return CliRunner().invoke(cli, ["screen", str(source), "-j1", *map(str, arguments)])


def rows_of(result):
    assert result.exit_code == 0, result.output
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_a_brief_screen_does_less_and_says_the_same(monkeypatch):
    compounds = ["CCCCCCCSCCC(Cl)C(F)C#N", "C1CC"]
    gcpredict.screen(["O"], columns=BRIEF)
    with monkeypatch.context() as patch:
        patch.delattr(Chem, "MolToSmiles")
        brief = gcpredict.screen(compounds, columns=BRIEF)
    full = gcpredict.screen(compounds)
    pd.testing.assert_frame_equal(brief, full[["smiles", *BRIEF]], check_exact=True)
    assert full.canonical_smiles[0] == Chem.CanonSmiles(compounds[0])


def test_a_frame_keeps_its_index_and_labels_and_takes_the_order_asked():
    frame = pd.DataFrame({7: [1], "smiles": ["O"], "temperature_C": [4.0]}, index=["a"])
    every = gcpredict.screen(frame, output_units=["sg", "C"])
    assert list(every.columns[:4]) == [7, "smiles", "input_temperature_C", "temperature_C"]
    assert (every.temperature_C["a"], every.density_sg["a"]) == (4, pytest.approx(1, abs=2e-3))
    few = gcpredict.screen(frame, columns="status,smiles,density_lb_gal")
    assert few.loc["a"].tolist() == ["ok", "O", pytest.approx(8.345, abs=0.02)]


def test_a_file_is_ranked_and_filtered_in_the_users_units_by_a_column_not_shown(tmp_path):
    options = "--columns", "temperature,status", "--output-units", "g/mL,F", "-T", "20C"
    ranking = "--sort-by", "density_g_mL", "--max-density", "0.9g/mL"
    result = screened(tmp_path, "smiles\nO\nCCO\nCCCCCC\n", *options, *ranking)
    assert rows_of(result) == [
        {"smiles": smiles, "temperature_F": "68.0", "status": "ok"} for smiles in ("CCCCCC", "CCO")
    ]
    assert "Temperature: 20 °C for every row." in result.stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--output-units", "g/mL", "--max-density", "0.9"], "its unit: 0.9g/mL or 0.9kg/m3"),
        (["--min-density", "20C"], "as a density"),
        (["--columns", "smile"], "Did you mean 'smiles'?"),
    ],
)
def test_a_doubtful_option_is_refused_before_any_row(tmp_path, arguments, said):
    result = screened(tmp_path, "smiles\nO\n", *arguments)
    assert (result.exit_code > 0, result.stdout) == (True, "")
    assert said in result.stderr


def test_a_range_that_misses_its_end_says_so(tmp_path):
    result = screened(tmp_path, "smiles\nO\n", "-T", "20:55:10C", "-q")
    assert len(rows_of(result)) == 4
    assert "20:55:10C ends at 50" in result.stderr


@pytest.mark.parametrize("units", ["lb/ft3,F,psig", "sg,C,mmHg", "g/cm3,R,bar"])
def test_results_in_other_units_can_be_screened_again(tmp_path, units):
    first = screened(tmp_path, "smiles\nCCO\n", "-T", "310", "-P", "5", "--output-units", units)
    (again,) = rows_of(screened(tmp_path, first.stdout))
    assert float(again["temperature_K"]) == pytest.approx(310)
    assert float(again["pressure_MPa"]) == pytest.approx(5)


def test_parquet_types_follow_their_columns(tmp_path):
    output = tmp_path / "out.parquet"
    screened(tmp_path, "id,smiles\n1,O\n", "-o", output, "--columns", "density_g_mL,id")
    assert pq.read_table(output).to_pylist() == [
        {"density_g_mL": pytest.approx(0.997, abs=1e-3), "id": "1"}
    ]


def test_a_workbook_opens_ready_to_read(tmp_path):
    output = tmp_path / "out.xlsx"
    text = "id,a,b,c,d,e,smiles\n7,1,2,3,4,5,CCCCCCCCCCCCCCCC\n8,1,2,3,4,5,O\n"
    screened(tmp_path, text, "-o", output, "--output-units", "g/mL,C")
    sheet = openpyxl.load_workbook(output).active
    cells = {heading.value: cell for heading, cell in zip(sheet[1], sheet[3], strict=True)}
    order = [name for name in cells if name != "name"]
    assert order[:4] == ["id", "smiles", "temperature_C", "pressure_MPa"]
    assert order[4:7] == ["density_g_mL", "uncertainty_g_mL", "status"]
    assert set(cells) == set(rows_of(screened(tmp_path, text, "--output-units", "g/mL,C"))[0])
    assert cells["e"].value == "5"
    assert (sheet.freeze_panes, sheet["A1"].font.bold) == ("A2", True)
    assert sheet.auto_filter.ref == sheet.dimensions
    assert 16 < sheet.column_dimensions["B"].width < 25
    assert cells["density_g_mL"].value == pytest.approx(0.99705, abs=1e-3)
    formats = [cells[name].number_format for name in order[2:6]]
    assert formats == ["General", "General", "0.0000", "0.0000"]
