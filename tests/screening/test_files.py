import csv
import errno
import io
import os
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

import gcpredict
from gcpredict.db.loading import load_parameter_set
from gcpredict.errors import TableError
from gcpredict.screening import journal, run
from gcpredict.screening.files import screen_file
from gcpredict.screening.inspection import inspect_file
from gcpredict.screening.options import ScreenOptions

READERS = {
    "csv": lambda path: pd.read_csv(path, dtype={"id": str}),
    "tsv.gz": lambda path: pd.read_csv(path, sep="\t", dtype={"id": str}),
    "jsonl": lambda path: pd.read_json(path, lines=True, dtype={"id": str}, precise_float=True),
    "xlsx": lambda path: pd.read_excel(path, dtype={"id": str}),
    "parquet": pd.read_parquet,
}


class CancelledError(Exception):
    pass


def interrupt(source, output, options=None):
    def cancel(progress):
        if progress.records >= 100:
            raise CancelledError

    with pytest.raises(CancelledError):
        screen_file(source, output, options, progress=cancel)


@pytest.mark.parametrize("extension", READERS)
def test_every_format_holds_the_rows_of_the_library(compounds, extension):
    output = compounds.with_name(f"out.{extension}")
    summary = screen_file(compounds, output)
    written = READERS[extension](output)
    expected = gcpredict.screen(pd.read_csv(compounds, dtype=str))
    order = sorted if extension == "xlsx" else list  # a workbook has its key columns first
    assert order(written.columns) == order(expected.columns)
    assert written.id.tolist() == [f"{n:03}" for n in range(240)]
    assert written.message.fillna("").tolist() == expected.message.tolist()
    pd.testing.assert_series_equal(written.density_kg_m3, expected.density_kg_m3, rtol=1e-12)
    assert summary.statuses == expected.status.value_counts().to_dict()
    assert summary.errors["invalid_smiles"] == 24
    assert sorted(path.name for path in output.parent.iterdir()) == [compounds.name, output.name]


HOSTILE = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "#N/A", "a\x01b", "a;=1", "-5.5", "12"]


def screen_names(output):
    text = io.StringIO()
    rows = [["smiles", "=name"], *(["O", name] for name in HOSTILE)]
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    screen_file(io.BytesIO(text.getvalue().encode()), output)


def test_text_never_becomes_a_formula_in_csv(tmp_path):
    screen_names(output := tmp_path / "out.csv")
    with output.open(newline="") as file:
        names = [row[1] for row in csv.reader(file)]
    assert names == ["'" + name for name in ["=name", *HOSTILE[:6]]] + HOSTILE[6:]
    assert '"a;=1"' in output.read_text()


def test_text_stays_text_in_a_workbook(tmp_path):
    screen_names(output := tmp_path / "out.xlsx")
    cells = openpyxl.load_workbook(output).active["B"]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.value.replace("_x0001_", "\x01") for cell in cells] == ["=name", *HOSTILE]


def test_rows_beyond_a_sheet_go_on_to_the_next(compounds, monkeypatch):
    monkeypatch.setattr("gcpredict.tables.formats.xlsx_output.MAX_SHEET_ROWS", 101)
    screen_file(compounds, output := compounds.with_name("out.xlsx"))
    sheets = pd.read_excel(output, sheet_name=None).values()
    assert [len(sheet) for sheet in sheets] == [100, 100, 40]


def test_filters_and_ranking(tmp_path):
    # CRC densities in kg/m³: octanol 826, toluene 867, hexane 659, water 998, ethanol 789.
    # Naphthalene is a solid and butane a gas.
    source = tmp_path / "list.smi"
    source.write_text("CCCCCCCCO\nCc1ccccc1\nCCCCCC\nO\nCCO\nc1ccc2ccccc2c1\nCCCC\nC1\n")

    def kept(**options):
        summary = screen_file(source, tmp_path / "out.csv", ScreenOptions(**options))
        smiles = pd.read_csv(tmp_path / "out.csv").smiles.tolist()
        assert (summary.rows, summary.rows_written) == (8, len(smiles))
        return smiles

    assert kept(liquid_only=True) == ["CCCCCCCCO", "Cc1ccccc1", "CCCCCC", "O", "CCO"]
    assert kept(min_density_kg_m3=750, max_density_kg_m3=850) == ["CCCCCCCCO", "CCO"]
    assert kept(liquid_only=True, sort_by="density_kg_m3", descending=True, top=2) == [
        "O",
        "Cc1ccccc1",
    ]
    ranking = kept(sort_by="density_kg_m3")
    assert (ranking[:3], ranking[-1]) == (["CCCC", "CCCCCC", "CCO"], "C1")
    assert kept(min_density_kg_m3=5000) == []


@pytest.mark.parametrize("extension", ["csv", "csv.gz", "parquet"])
def test_an_interrupted_run_harms_nothing_and_resumes(compounds, extension):
    whole, output = (compounds.with_name(f"{name}.{extension}") for name in ("whole", "out"))
    expected = screen_file(compounds, whole)
    output.write_text("earlier")
    interrupt(compounds, output)
    assert output.read_text() == "earlier"
    with (journal.partial_folder(output) / "rows").open("ab") as rows:
        rows.write(b"half a ro")  # as a kill in mid-write leaves it
    assert screen_file(compounds, output, resume=True) == replace(expected, resumed_records=100)
    assert output.read_bytes() == whole.read_bytes()
    assert not journal.partial_folder(output).exists()


def test_rows_flagged_by_their_cells_count_after_a_resume(tmp_path, small_chunks):
    source, output = tmp_path / "stock.csv", tmp_path / "out.csv"
    source.write_text("name,smiles,Purity\n" + "water,O,\nmethanol,CCO,\nethanol,CCO,70%\n" * 80)
    interrupt(source, output)
    summary = screen_file(source, output, resume=True)
    assert summary.resumed_records > 0
    assert summary.warnings == {"conflicting_identity": 80, "unread_column": 80}


def test_a_resumed_run_keeps_its_version_of_the_set(compounds, monkeypatch):
    first = load_parameter_set("general")
    interrupt(compounds, output := compounds.with_name("out.csv"))
    newer = replace(first, version=first.version + 1)
    monkeypatch.setattr(run, "load_parameter_set", {first.label: first, None: newer}.get)
    screen_file(compounds, output, resume=True)
    assert set(pd.read_csv(output).parameter_set) == {first.label}


def test_resuming_another_question_is_refused_and_loses_nothing(compounds):
    interrupt(compounds, output := compounds.with_name("out.csv"))
    with pytest.raises(TableError, match="the options changed"):
        screen_file(compounds, output, ScreenOptions(temperature_K=(300,)), resume=True)
    with pytest.raises(TableError, match="the input changed"):
        screen_file(io.BytesIO(compounds.read_bytes().replace(b"Cl", b"Br")), output, resume=True)
    assert screen_file(compounds, output, resume=True).resumed_records == 100


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_full_disk_leaves_the_old_file(compounds, monkeypatch, extension):
    output = compounds.with_name(f"out.{extension}")
    output.write_text("earlier")
    syncs = iter(range(5 if extension == "csv" else 13))  # the workbook fails at the very end

    def sync(descriptor):
        if next(syncs, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(journal.os, "fsync", sync)
        with pytest.raises(TableError, match="No space left"):
            screen_file(compounds, output)
    assert output.read_text() == "earlier"
    assert screen_file(compounds, output, resume=True).resumed_records > 0
    assert len(READERS[extension](output)) == 240


def test_two_runs_cannot_share_an_output(compounds):
    output = compounds.with_name("out.csv")

    def intrude(progress):
        with pytest.raises(TableError, match="Another run"):
            screen_file(compounds, output)

    screen_file(compounds, output, progress=intrude)
    assert len(pd.read_csv(output)) == 240


def test_the_input_is_not_overwritten_through_a_link(compounds):
    before = compounds.read_bytes()
    (link := compounds.with_name("link.csv")).symlink_to(compounds)
    with pytest.raises(TableError, match="overwrite the input"):
        screen_file(compounds, link)
    assert compounds.read_bytes() == before


def test_the_row_limit_counts_states_and_refuses_before_any_work(compounds):
    options = ScreenOptions(temperature_K=(290, 300), max_rows=479)
    with pytest.raises(TableError, match="479 rows"):
        screen_file(compounds, io.BytesIO(), options, progress=lambda _: pytest.fail("started"))
    assert screen_file(compounds, io.BytesIO(), replace(options, max_rows=480)).rows == 480


def test_inspection_lists_every_doubt_until_it_is_settled(tmp_path):
    (path := tmp_path / "list.csv").write_text("smiles;T;pressure\nCCO;25,5;1\n")
    found = inspect_file(path)
    assert (found.rows, found.structure_columns) == ([["CCO", "25,5", "1"]], ["smiles"])
    assert [doubt.option for doubt in found.ambiguities] == ["temperature_unit", "pressure_unit"]
    found = inspect_file(path, ScreenOptions(temperature_unit="C", pressure_unit="bar"))
    assert (found.ambiguities, found.temperature_column, found.decimal) == ([], "T", ",")
