"""All that a row says about its compound is compared. A bar stands for a line break."""

import io

import pandas as pd
import pytest

import gcpredict
from gcpredict.measurements.options import ImportOptions, structures_from
from gcpredict.measurements.reading import read_densities

UNKNOWN_CAS = "9999999-99-5"
CONFLICTS = [
    "Name;CAS|cyclohexane;110-83-8",
    "Name;SMILES|1-propanol;CC(C)O",
    "SMILES;CAS No.|CCO;67-56-1",
    "Name;CAS;SMILES|methanol;64-17-5;",
    "SMILES;InChI|CO;InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3",
    "SMILES;Product description|CCO;Methanol, anhydrous, 99.8%",
    "SMILES;Molecular formula|CCO;CH4O",
    "SMILES;InChIKey|CO;LFQSCWFLJHTTHZ-UHFFFAOYSA-N",
    "Name;CAS|butanol;64-17-5",
    "Name;SMILES|heavy water;O",
    r"Name;SMILES|trans-1,2-dichloroethylene;Cl/C=C\Cl",
    "Name;CAS|Ethanol 70%;64-17-5",
    "Name;CAS|70 % 1-propanol;71-23-8",
    "Name;CAS|Ethanol, 96%;64-17-5",
    "Name;SMILES|Ethanol/water (70:30);CCO",
    "Name;SMILES|Acetic acid, dilute;CC(=O)O",
    "Name;SMILES|Vinegar;CC(=O)O",
    "Name;SMILES;wt% in water|DEA;NCCO;30",
    "name_1;smiles_1;name_2;smiles_2;mass_fraction_1|water;NCCO;MEA;O;0.3",
    "SMILES;Solvent;Solvent CAS;wt%|NCCO;methanol;7732-18-5;30",
]
AGREEMENTS = [
    "Name;CAS;SMILES|Ethanol, absolute, ≥99.8 %;64-17-5;OCC",
    "Name;SMILES|Sample 7;CCO",
    "SMILES;Formula;InChIKey|CCO;C2H5OH;LFQSCWFLJHTTHZ-UHFFFAOYSA-N",
    "Name;Formula|hexane;CH3(CH2)4CH3",
    "Name;SMILES|R22;CCO",
    "Name;SMILES|CO;CCO",
    "Name;SMILES|Batch 5% done;CCO",
    "Name;SMILES|Acetone in stock;CC(C)=O",
    "Name;SMILES|Chloroform (1% ethanol);ClC(Cl)Cl",
    "Name;SMILES|Xylene, mixture of isomers;Cc1ccccc1C",
    "Name;SMILES|butanol;CCC(C)O",
    "Name;SMILES|2-butanol;CC[C@H](C)O",
    "Name;SMILES|trans-1,2-dichloroethylene;ClC=CCl",
    "Name;SMILES|formamide;N=CO",
    "Supplier name;SMILES|water;CCO",
    "Name;SMILES;wt% in water|MEA 30%;NCCO;30",
    "Name;SMILES;wt% in water|water;NCCO;0",
]


def screened(text, **options):
    file = io.StringIO(text.replace("|", "\n"))
    return gcpredict.screen(pd.read_csv(file, sep=";", dtype=str, keep_default_na=False), **options)


def imported(text, **options):
    header, row = text.split("|")
    file = io.BytesIO(f"{header};T/K;density (kg/m3)\n{row};298.15;900\n".encode())
    return read_densities(file, ImportOptions(**options), mixtures=True)


@pytest.mark.parametrize("text", CONFLICTS)
def test_a_disagreement_is_flagged_and_not_imported(text):
    assert "conflicting_identity" in screened(text)["flags"][0]
    assert [problem.code for problem in imported(text).problems] == ["conflicting_identity"]


@pytest.mark.parametrize("text", AGREEMENTS)
def test_a_label_or_a_vaguer_name_is_no_disagreement(text):
    row = screened(text).iloc[0]
    assert (row["status"] == "error", "conflicting_identity" in row["flags"]) == (False, False)
    assert imported(text).problems == []


def test_the_message_gives_both_compounds():
    assert screened("Name;CAS|cyclohexane;110-83-8")["message"][0] == (
        "'cyclohexane' in the column 'Name' is C1CCCCC1, but the row was read as "
        "'110-83-8' (C1=CCCCC1). Correct one of them. "
        "Or name the column to go by with structure_column."
    )


def test_the_user_can_settle_it():
    text = "Name;CAS|cyclohexane;110-83-8"
    for options in ({"structure_column": "Name"}, {"ignore_columns": ("CAS",)}):
        row = screened(text, **options).iloc[0]
        assert (row["canonical_smiles"], row["status"]) == ("C1CCCCC1", "ok")
    own = structures_from(["DEA=CCNCC"])
    assert imported("Name;SMILES|DEA;CCNCC", structures=own).problems == []


def test_names_are_found_under_any_heading_and_far_down_a_list():
    rows = "ethanol;CCO|water;O|" * 600 + "methanol;CCO"
    flags = screened(f"Flüssigkeit;SMILES|{rows}")["flags"]
    assert flags[flags != ""].to_dict() == {1200: "conflicting_identity"}


def test_a_rarer_name_is_compared_too():
    pytest.importorskip("chemicals")
    flags = screened(
        "Name;SMILES|4-bromobenzyl alcohol;OCc1ccccc1Br|2-bromobenzyl alcohol;OCc1ccccc1Br"
    )["flags"]
    assert ["conflicting_identity" in each for each in flags] == [True, False]


def test_an_unknown_cas_number_falls_back_on_the_name():
    rows = screened(f"Name;CAS|ethanol;{UNKNOWN_CAS}|Sample 7;{UNKNOWN_CAS}|ethanol;64-17-6")
    assert list(rows["canonical_smiles"]) == ["CCO", "", ""]
    assert "CAS number is unknown" in rows["message"][0]
    assert rows["flags"][1] in ("unknown_cas", "missing_extra")
    assert rows["flags"][2] == "invalid_cas"
    assert list(imported(f"Name;CAS|ethanol;{UNKNOWN_CAS}").points["smiles"]) == ["CCO"]
