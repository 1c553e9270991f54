"""Tables of mixtures, laid out as people do. A bar stands for a line break."""

import io

import pandas as pd
import pytest

import gcpredict
from gcpredict.screening.inspection import inspect_file
from gcpredict.tables.table import AmbiguityError

pytest.importorskip("chemicals")

MDEA, PZ, CHOLINE = "CN(CCO)CCO", "C1CNCCN1", "C[N+](C)(C)CCO.[Cl-]"
MEA_30 = {"smiles": ["NCCO", "O"], "mass_fractions": [0.3]}
MEA_X = {"smiles": ["NCCO", "O"], "mole_fractions": [0.3]}
MEA_7M = {"smiles": ["NCCO", "O"], "molality_mol_kg": 7}
MEA_5M = {"smiles": ["NCCO", "O"], "molarity_mol_L": 5}
BLEND = {"smiles": [MDEA, PZ, "O"], "mass_fractions": [0.4, 0.05]}
EUTECTIC = {"smiles": [CHOLINE, "OCCO"], "mole_fractions": [1 / 3]}
PURE = {"smiles": "NCCO"}


def screened(text, **options):
    file = io.StringIO(text.replace("|", "\n"))
    return gcpredict.screen(pd.read_csv(file, sep=";", dtype=str, keep_default_na=False), **options)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("SMILES;wt% in water|NCCO;30", {}, MEA_30),
        ("SMILES;solvent;wt% amine|NCCO;water;30", {}, MEA_30),
        ("Solvent;SMILES;Gew.-%|H2O;NCCO;30,0", {}, MEA_30),
        ("solute_smiles;solvent_smiles;mass fraction|NCCO;O;0.3", {}, MEA_30),
        ("Amine;Solvent;wt% amine|ethanolamine;water;30", {}, MEA_30),
        ("Amine;Solvent;wt%|ethanolamine;water;30", {}, MEA_30),
        ("Amine;SMILES;Solvent;wt% amine|our amine;NCCO;aq.;30 %", {}, MEA_30),
        ("Solvent;wt% in water|ethanolamine;30", {}, MEA_30),
        ("Solvent;SMILES;wt% in water|ethanolamine;NCCO;30", {}, MEA_30),
        ("SMILES;solvent;wt% in water|NCCO;water;30", {}, MEA_30),
        ("SMILES;solvent;wt% solvent|NCCO;water;70", {}, MEA_30),
        ("SMILES;solvent;wt% water|NCCO;water;70", {}, MEA_30),
        ("SMILES;water (wt%)|NCCO;70", {}, MEA_30),
        ("SMILES;wt% ethanolamine in water|NCCO;30", {}, MEA_30),
        ("SMILES;solvent;w(ethanolamine)|NCCO;O;0.3", {}, MEA_30),
        ("label;wt% ethanolamine in water|30% MEA;30", {}, MEA_30),
        ("SMILES;solvent;wt%;mole fraction;Purity (%)|NCCO;water;30;0.112;99", {}, MEA_30),
        ("SMILES;solvent;Concentration|NCCO;water;30 wt%", {}, MEA_30),
        ("Component 1;Component 2;100 w1|ethanolamine;water;30", {}, MEA_30),
        ("smiles_1;smiles_2;mass_fraction_2|NCCO;O;0.7", {}, MEA_30),
        ("smiles_1;smiles_2;mass ratio|NCCO;O;3:7", {}, MEA_30),
        ("SMILES;wt% amine|NCCO;30", {"solvent": "water"}, MEA_30),
        ("SMILES;Conc.|NCCO;30", {"solvent": "O", "composition_unit": "wt%"}, MEA_30),
        ("SMILES;wt% in water|NCCO;0.3", {"composition_unit": "mass_fraction"}, MEA_30),
        (
            "SMILES;solvent;level;vol%|NCCO;O;30;29.7",
            {"composition_column": "level", "composition_unit": "wt%"},
            MEA_30,
        ),
        ("smiles_1;smiles_2;x1|NCCO;O;0.3", {}, MEA_X),
        ("SMILES;solvent;wt%;u(wt%);α|NCCO;water;30;0.1;4.6e-4", {}, MEA_30),
        ("Solvent;wt% amine|ethanolamine;30", {"solvent": "water"}, MEA_30),
        ("wt% MEA in water|30", {}, MEA_30),
        ("MDEA (wt%);PZ (wt%)|40;5", {"solvent": "water"}, BLEND),
        ("SMILES;mol% in water|NCCO;30", {}, MEA_X),
        ("SMILES;solvent;m / mol·kg⁻¹|NCCO;water;7", {}, MEA_7M),
        ("SMILES;mol/kg water|NCCO;7", {}, MEA_7M),
        ("smiles_1;smiles_2;molality_mol_kg_2|O;NCCO;7", {}, MEA_7M),
        ("SMILES;solvent;c (M)|NCCO;water;5", {}, MEA_5M),
        ("SMILES;solvent;molarity (mmol/L)|NCCO;water;5000", {}, MEA_5M),
        ("SMILES;solvent;Strength|NCCO;water;5 M", {}, MEA_5M),
        (f"{MDEA} (wt%);piperazine (wt%);water (wt%)|40;5;55", {}, BLEND),
        (f"wt% {MDEA};wt% piperazine|40;5", {"solvent": "water"}, BLEND),
        (f"SMILES;solvent;wt%;wt% piperazine|{MDEA};water;40;5", {}, BLEND),
        (f"amine;wt% amine;activator;wt% activator;solvent|{MDEA};40;{PZ};5;water", {}, BLEND),
        (f"Amine 1;wt% amine 1;Amine 2;wt% amine 2;solvent|{MDEA};40;{PZ};5;water", {}, BLEND),
        (f"smiles_1;smiles_2;w1;w2|{MDEA};{PZ};0.4;0.05", {"solvent": "O"}, BLEND),
        (f"HBA;HBD;HBA:HBD|{CHOLINE};OCCO;1:2", {}, EUTECTIC),
        (f"HBD;HBA;molar ratio (HBD:HBA)|OCCO;{CHOLINE};2:1", {}, EUTECTIC),
        (f"smiles_1;smiles_2;mole_ratio|{CHOLINE};OCCO;0,5:1", {}, EUTECTIC),
        (
            "Component#1;Component#2;X#1 (molar fraction);X#2 (molar fraction)|MEA;water;.3;.7",
            {},
            MEA_X,
        ),
        (
            "IL;cosolvent;Mole fraction|MEA;water;0.3",
            {"composition_column": "Mole fraction"},
            MEA_X,
        ),
        ("Component A;Component B;x_A|MEA;water;0.3", {}, MEA_X),
        (
            "smiles_1;smiles_2;Mole fraction|NCCO;O;0.3",
            {"composition_column": "Mole fraction"},
            MEA_X,
        ),
        (
            "amine SMILES;other SMILES;Mole fraction|NCCO;O;0.3",
            {"composition_column": "Mole fraction"},
            MEA_X,
        ),
        (
            "SMILES;solvent;Feed [wt%], lab|NCCO;O;30",
            {"composition_column": "Feed [wt%], lab"},
            MEA_30,
        ),
        (f"HBA;HBD;HBA:HBD;Molar ratio|{CHOLINE};OCCO;1:2;1:2", {}, EUTECTIC),
        (f"HBA;HBD;HBA:HBD;HBD:HBA|{CHOLINE};OCCO;1:2;2:1", {}, EUTECTIC),
        (f"HBA;HBD;Ratio;Molar ratio (HBA:HBD)|{CHOLINE};OCCO;0.5:1;1:2", {}, EUTECTIC),
        (f"HBA;HBD;HBA:HBD;mole ratio|{CHOLINE};OCCO;1:2;0.5", {}, EUTECTIC),
        (f"HBA;HBD;mole ratio;HBA:HBD|{CHOLINE};OCCO;0.5;1:2", {}, EUTECTIC),
        ("SMILES;solvent;wt%|NCCO;neat;|CCO;water;30", {}, PURE),
        ("SMILES;solvent;wt%|NCCO;;100|CCO;water;30", {}, PURE),
        ("smiles_1;mole_fraction_1|NCCO;1", {}, PURE),
        ("SMILES;wt% in water|NCCO;100", {}, PURE),
        ("SMILES;wt% in water|NCCO;30", {"pure": True}, PURE),
        ("SMILES;solvent;wt%|;water;0|CCO;water;30", {}, {"smiles": "O"}),
    ],
)
def test_a_sure_composition_is_read(text, options, expected):
    row = screened(text, **options).iloc[0]
    assert row["status"] != "error", row["message"]
    assert row["density_kg_m3"] == pytest.approx(gcpredict.density(**expected), rel=1e-9)


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("SMILES;wt% amine|NCCO;30", "pure"),
        ("SMILES;solvent;vol%|NCCO;water;30", "pure"),
        ("SMILES;solvent;% w/v|NCCO;water;30", "pure"),
        ("SMILES;solvent;x1|NCCO;water;0.3", "pure"),
        ("SMILES;solvent;mol/kg solution|NCCO;water;3", "pure"),
        ("SMILES;solvent;wt%;wt% N|NCCO;water;30;7", "pure"),
        ("SMILES;solvent;wt%;wt% CO2|NCCO;water;30;7", "loading_column"),
        ("SMILES;solvent;wt%;additive|NCCO;water;30;methanol", "pure"),
        ("SMILES;solvent;wt%;H2S loading|NCCO;water;30;0.1", "ignore_columns"),
        ("SMILES;solvent;wt%;CO2 loading (g/L)|NCCO;water;30;50", "loading_column"),
        ("SMILES;solvent;wt%;α|NCCO;water;30;0.4", "loading_column"),
        ("smiles_1;smiles_2;mass_fraction_1;CO2|NCCO;O;0.3;0.4", "loading_column"),
        (f"SMILES;solvent;wt%;PZ|{MDEA};water;40;5", "pure"),
        ("SMILES;solvent;ratio|NCCO;water;1:2", "pure"),
        ("solvent;SMILES;mole ratio|water;NCCO;1:2", "pure"),
        ("smiles_1;smiles_2;wt%|NCCO;O;30", "pure"),
        (f"SMILES;wt% piperazine|{MDEA};5", "pure"),
        (f"SMILES;solvent;wt% amine;wt% piperazine|{MDEA};water;45;5", "pure"),
        (
            f"smiles_1;smiles_2;smiles_3;w1;w2;mol CO2/mol MDEA|{MDEA};{PZ};O;.4;.1;.2",
            "loading_column",
        ),
        ("SMILES;wt% in water|NCCO;0.3", "composition_unit"),
        ("SMILES;solvent;Conc.|NCCO;water;30", "composition_unit"),
        ("SMILES;solvent;Conc.|NCCO;water;30%", "composition_unit"),
        ("SMILES;Water content (%)|NCCO;30", "composition_unit"),
        ("SMILES;solvent;wt%;mass percent|NCCO;water;30;31", "composition_column"),
        ("SMILES;wt% in water;lean loading;rich loading|NCCO;30;0.2;0.5", "loading_column"),
    ],
)
def test_a_doubtful_one_stops_the_run(text, option):
    with pytest.raises(AmbiguityError) as doubt:
        screened(text)
    assert doubt.value.option == option


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("SMILES;wt% in water|NCCO;|CCO;30", "no amount"),
        ("SMILES;wt% in water|NCCO;130", "between 0 and 100"),
        ("SMILES;wt% in water|NCCO;20-30|CCO;30", "cannot be read"),
        ("SMILES;wt% in water|;30", "no SMILES"),
        ("SMILES;solvent;wt%|NCCO;;30|CCO;water;30", "name it in a column"),
        ("SMILES;solvent;wt% glycol|NCCO;OCCO;30", "may be that of the solvent"),
        ("SMILES;solvent;wt% water|NCCO;CCO;30", "no amount for"),
        ("SMILES;solvent;wt% in water|NCCO;CCO;30", "a heading says"),
        ("SMILES;solvent;mol/kg methanol|NCCO;methanol;3", "needs a solvent"),
        (f"SMILES;wt% ethanolamine in water|{MDEA};30", "no amount for"),
        (f"wt% {MDEA};wt% piperazine|40;5", "add up to 0.45"),
        (f"HBA;HBD;HBA:HBD|{CHOLINE};OCCO;01:02:00", "spreadsheet"),
        (f"HBA;HBD;mole ratio|{CHOLINE};OCCO;2", "no ratio"),
        (f"HBA;HBD;HBA:HBD;mole ratio|{CHOLINE};OCCO;1:2;1:3", "not the one in the other"),
        (f"HBA;HBD;HBA:HBD;mole ratio|{CHOLINE};OCCO;1:2;3", "not the one in the other"),
        ("SMILES;wt% in water;CO2 loading|NCCO;30;40%", "mol per mol"),
    ],
)
def test_a_doubtful_row_is_an_error(text, reason):
    row = screened(text).iloc[0]
    assert row["status"] == "error"
    assert reason in row["message"]


@pytest.mark.parametrize(
    "heading",
    ["co2_loading_mol_mol", "CO₂ loading", "α (mol CO2/mol amine)", "mol CO2/mol MEA", "loading"],
)
def test_a_column_of_loadings(heading):
    text = f"SMILES;wt% in water;{heading}|NCCO;30;0.4|NCCO;30;"
    first = screened(text, co2_loading_mol_mol=0.1)
    assert first["co2_loading_mol_mol"].tolist() == [0.4, 0.1]
    assert "With no CO2 loading, 0.1" in first["message"][1]
    assert gcpredict.screen(first)["co2_loading_mol_mol"][0] == 0.4


@pytest.mark.parametrize(
    ("heading", "first", "later"),
    [
        ("Remark", "dry", "40 wt% in water"),
        ("Name", "ethanolamine", "aqueous MEA"),
        ("Water (wt%)", "0.05", "70"),
        ("Content (%)", "99", "30"),
        ("Solvent", "neat", "water"),
    ],
)
def test_a_sign_far_down_a_list_is_that_rows_error(heading, first, later):
    frame = gcpredict.screen({"smiles": ["NCCO"] * 251, heading: [first] * 250 + [later]})
    assert frame["flags"].tolist() == [""] * 250 + ["unread_composition"]


def test_amounts_make_a_header_where_no_column_holds_structures():
    found = inspect_file(io.BytesIO(b"piperazine (wt%),water (wt%)\n5,95\n"))
    assert (found.rows, found.ambiguities) == ([["5", "95"]], [])
