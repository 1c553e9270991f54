"""Lists as chemists keep them are read as they were meant, or refused for the right reason."""

import csv
import io
from datetime import datetime

import openpyxl
import pytest
from rdkit import Chem

import gcpredict
from gcpredict.screening.files import screen_file
from gcpredict.screening.inspection import inspect_file
from gcpredict.screening.options import ScreenOptions
from gcpredict.tables.table import AmbiguityError


def screened(content, name="list.csv", **options):
    source = io.BytesIO(content.encode() if isinstance(content, str) else content)
    screen_file(source, output := io.BytesIO(), ScreenOptions(**options), source_name=name)
    return list(csv.DictReader(io.StringIO(output.getvalue().decode())))


def outcomes(content, **options):
    rows = screened(content, **options)
    return [row["canonical_smiles"] or row["flags"] for row in rows]


@pytest.mark.parametrize("heading", ["Name", "Solvent", "compound", "Lösungsmittel"])
@pytest.mark.parametrize("short", ["BN", "ClCN"])
def test_a_short_name_is_not_read_as_a_smiles(heading, short):
    content = f"{heading},id\nwater,1\n{short},2\n"
    assert outcomes(content, structure_column=heading) == ["O", "ambiguous_name"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("water\nPC\nethanol\n", ["O", "CC1COC(=O)O1", "CCO"]),
        ("Solvent\nCOS\n", ["O=C=S"]),
        ("smiles,name\n,BN\n", ["ambiguous_name"]),
        ("name,formula\nmethanol,CO\ncarbon tetrachloride,CCl4\n", ["CO", "ClC(Cl)(Cl)Cl"]),
        ("name,short\nchlorobenzene,CB\nbenzonitrile,BCN\n", ["Clc1ccccc1", "N#Cc1ccccc1"]),
        ("name\nwater\nCCO\nc1ccccc1\n", ["O", "CCO", "c1ccccc1"]),
        ("compound\nCCO\nCO\nO\n", ["CCO", "CO", "O"]),
        ("smiles\nwater\nethanol\nCO\n", ["O", "CCO", "CO"]),
        ("CO\nO\n", ["CO", "O"]),
    ],
)
def test_heading_and_neighbours_tell_names_from_smiles(content, expected):
    assert outcomes(content) == expected


def test_a_data_frame_of_names_has_the_same_protection():
    results = gcpredict.screen({"solvent": ["water", "BN"]})
    assert results["flags"][1] == "ambiguous_name"


@pytest.mark.parametrize("header", ["Solvent,BP", "Name,BP/C", "Solvent,No", "Solvent;BP"])
@pytest.mark.parametrize("number", ["100", "100 °C", "-5"])
def test_a_heading_spelled_like_a_smiles_is_still_a_heading(header, number):
    assert outcomes(f"{header}\nWater{';' if ';' in header else ','}{number}\n") == ["O"]


@pytest.mark.parametrize("heading", ["P statements", "P-Sätze", "P", "P phrases"])
def test_precautionary_statements_are_no_pressure(heading):
    (row,) = screened(f"smiles,{heading}\nCCO,P210-P233\n")
    assert (row["status"], row["pressure_MPa"]) == ("ok", "0.101325")


def test_a_blank_structure_falls_back_and_says_so():
    rows = screened("Name,CAS,SMILES\nx,64-17-5,\nwater,,n/a\nwater,64-17-5,CO\nwater,,C1\n")
    assert [row["canonical_smiles"] for row in rows] == ["CCO", "O", "CO", ""]
    assert "taken from 'CAS'" in rows[0]["message"]
    assert "taken from 'Name'" in rows[1]["message"]
    assert "taken from" not in rows[2]["message"]


def test_a_column_named_by_the_user_is_read_alone():
    assert outcomes("name,smiles\nwater,\n", structure_column="smiles") == ["empty_smiles"]


def test_an_sd_record_with_no_atoms_falls_back_to_its_fields():
    empty = Chem.MolToMolBlock(Chem.Mol())
    content = f"{empty}> <CAS>\n64-17-5\n\n$$$$\n{empty}$$$$\n"
    assert outcomes(content, name="a.sdf") == ["CCO", "unreadable_record"]


@pytest.mark.parametrize(
    "header", ["cation_smiles,anion_smiles", "SMILES (cation),SMILES (anion)", "Cation,Anion"]
)
def test_ions_are_joined(header):
    cation, anion = "CCCCn1cc[n+](C)c1", "F[B-](F)(F)F"
    salt, half = screened(f"{header}\n{cation},{anion}\n{cation},\n")
    assert float(salt["density_kg_m3"]) == pytest.approx(gcpredict.density(f"{cation}.{anion}"))
    assert "give both ions" in half["message"]


@pytest.mark.parametrize(
    ("date", "number"),
    [
        ("1975-09-02", "75-09-2"),
        ("9/2/1975", "75-09-2"),
        ("02.09.1975", "75-09-2"),
        ("1975/9/2", "75-09-2"),
        ("7440-09-07 00:00:00", "7440-09-7"),
    ],
)
def test_a_cas_number_that_became_a_date_is_named(date, number):
    (row,) = screened(f"id,CAS\n1,{date}\n")
    assert (row["flags"], row["density_kg_m3"]) == ("invalid_cas", "")
    assert "is a date" in row["message"]
    assert f"CAS number {number}:" in row["message"]


def test_so_is_a_date_cell_of_a_workbook():
    book = openpyxl.Workbook()
    for row in (["CAS"], [datetime(1975, 9, 2)], ["7440-09-7"]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    date, number = screened(file.getvalue(), "a.xlsx")
    assert "75-09-2" in date["message"]
    assert "is a date" not in number["message"]


@pytest.mark.parametrize("dash", ["-", "[-]", "(-)", "–", "n/a", ""])
@pytest.mark.parametrize(
    ("names", "units", "cells", "temperature_K"),
    [
        ("T,x", "°C,-", "40,1", 313.15),
        ("n,id", "-,-", "1.36,7", 298.15),
        ("M,density", "g/mol,g/cm³", "46,0.79", 298.15),
    ],
)
def test_a_row_of_units_may_have_dashes(dash, names, units, cells, temperature_K):
    (row,) = screened(f"SMILES,{names}\n{dash},{units}\nCCO,{cells}\n")
    assert (row["canonical_smiles"], float(row["temperature_K"])) == ("CCO", temperature_K)


@pytest.mark.parametrize("encoding", ["gbk", "cp932"])
@pytest.mark.parametrize("heading", ["温度(℃)", "T(℃)", "温度 (C)"])
def test_a_garbled_state_heading_asks_for_the_encoding(heading, encoding):
    content = f"SMILES,{heading}\nCCO,40\n".encode(encoding)
    (asked,) = inspect_file(io.BytesIO(content)).ambiguities
    assert (asked.option, encoding in asked.choices) == ("encoding", True)
    assert screened(content, encoding=encoding)[0]["temperature_K"] == "313.15"


def test_any_doubt_about_garbled_headings_points_to_the_encoding():
    content = "名称,结构\nx,CCO\n".encode("gbk")
    assert outcomes(content) == ["CCO"]
    with pytest.raises(AmbiguityError, match=r"garbled.*with encoding"):
        screened(content, structure_column="结构")
