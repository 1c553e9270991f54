"""Every column is read, harmless, or named as unread. A bar stands for a line break."""

import csv
import io

import pytest

import gcpredict
from gcpredict.errors import TableError
from gcpredict.fitting.files import read_fit_data
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.reading import read_densities
from gcpredict.screening.files import screen_file
from gcpredict.screening.inspection import inspect_file
from gcpredict.screening.options import ScreenOptions
from gcpredict.tables.layouts.unread.accounting import UnreadColumn
from gcpredict.tables.table import AmbiguityError

ETHANOL = "name", "ethanol"
MEA = "amine;solvent;wt% amine", "MEA;water;30"
NUMBERED = "smiles_1;smiles_2;mass_fraction_1", "NCCO;O;0.3"

SUSPECT = [
    (MEA, "xCO2", "0.04", "loading"),
    (MEA, "lean_ldg", "0.25", "loading"),
    (MEA, "pCO2 (kPa)", "15", "loading"),
    (MEA, "CO2 (g/kg)", "85", "loading"),
    (MEA, "Lean", "0.25", "loading"),
    (MEA, "carbon dioxide", "yes", "loading"),
    (MEA, "H2S", "0.1", "loading"),
    (MEA, "acid gas", "0.3", "loading"),
    (MEA, "q", "0.39", "loading"),
    (MEA, "Notes", "CO2-loaded", "loading"),
    (MEA, "Notes", "0.4 mol/mol", "loading"),
    (MEA, "Stream", "rich", "loading"),
    (MEA, "CO2 solubility", "0.39", "loading"),
    (MEA, "activator", "PZ", "composition"),
    (ETHANOL, "Comment", "contains 30% water", "composition"),
    (ETHANOL, "Catalogue name", "Ethanol 70%", "composition"),
    (ETHANOL, "Diluted", "yes", "composition"),
    (ETHANOL, "Operating point (°C)", "60", "temperature"),
    (ETHANOL, "Process T", "60", "temperature"),
    (MEA, "K2CO3", "5", "composition"),
    (MEA, "HSS", "2", "composition"),
    (MEA, "piperazine (g)", "5", "composition"),
    (NUMBERED, "NaCl (wt%)", "5", "composition"),
    (NUMBERED, "salt (g/L)", "50", "composition"),
    (ETHANOL, "Purity", "70%", "composition"),
    (ETHANOL, "Purity", "96%", "composition"),
    (ETHANOL, "Assay (%)", "70", "composition"),
    (ETHANOL, "mass fraction purity", "0.7", "composition"),
    (ETHANOL, "Grade", "technical, 70 %", "composition"),
    (ETHANOL, "Reinheit", "70-75 %", "composition"),
    (ETHANOL, "Moisture", "30", "composition"),
    (ETHANOL, "Water (ppm)", "300000", "composition"),
    (ETHANOL, "H2O", "0.3", "composition"),
    (ETHANOL, "xH2O", "0.3", "composition"),
    (ETHANOL, "water added (mL)", "30", "composition"),
    (ETHANOL, "Gehalt", "70", "composition"),
    (ETHANOL, "Strength", "70", "composition"),
    (ETHANOL, "Proof", "140", "composition"),
    (ETHANOL, "浓度", "70", "composition"),
    (ETHANOL, "x1", "30", "composition"),
    (ETHANOL, "IPA %", "5", "composition"),
    (ETHANOL, "medium", "water", "composition"),
    (ETHANOL, "mixed with", "acetone", "composition"),
    (ETHANOL, "Remarks", "70%", "composition"),
    (ETHANOL, "Remarks", "ethanol/water 70:30", "composition"),
    (ETHANOL, "level;unit", "70;%", "composition"),
    (ETHANOL, "Bath (°C)", "60", "temperature"),
    (ETHANOL, "theta", "60", "temperature"),
    (ETHANOL, "Tset", "60", "temperature"),
    (ETHANOL, "Temperatuur", "60", "temperature"),
    (ETHANOL, "Lämpötila", "60", "temperature"),
    (ETHANOL, "TI-101 [degC]", "60", "temperature"),
    (ETHANOL, "oven_K", "333", "temperature"),
    (ETHANOL, "Set point / °F", "140", "temperature"),
    (ETHANOL, "z", "333.15", "temperature"),
    (ETHANOL, "z", "60C", "temperature"),
    (ETHANOL, "Conditions", "60 °C", "temperature"),
    (ETHANOL, "Notes", "measured at 333 K", "temperature"),
    (ETHANOL, "Sample", "ethanol (60 °C)", "temperature"),
    (ETHANOL, "PI-3 (bar)", "500", "pressure"),
    (ETHANOL, "Autoclave / MPa", "50", "pressure"),
    (ETHANOL, "Druk", "500", "pressure"),
    (ETHANOL, "Conditions", "500 bar", "pressure"),
]
HARMLESS = {
    "Price (EUR/L)": "32.50",
    "Discount %": "10",
    "bp (°C)": "78",
    "Boiling point": "78 °C",
    "Flash pt. / °F": "55",
    "Siedepunkt [°C]": "78",
    "Dampfdruck (hPa)": "59",
    "Zündtemperatur (°C)": "400",
    "% full": "50",
    "Total": "300.15",
    "Tb/K": "351.15",
    "Vapour pressure (kPa)": "5.9",
    "Storage": "2-8 °C",
    "Location": "-20 °C freezer",
    "Hazard codes": "H225 H319",
    "Supplier": "3M",
    "Pack size": "2.5 L",
    "Remaining (%)": "40",
    "Purity": "99.8 %",
    "Purity (GC)": "≥99.5%",
    "Assay": "0.998",
    "Grade": "HPLC",
    "Water (ppm)": "50",
    "Water content": "0.05",
    "Stabiliser": "BHT",
    "Solubility in water": "miscible",
    "Extinguishing media": "water",
    "δP (MPa^0.5)": "8.8",
    "Density at 20 °C": "0.789",
    "CO2 footprint (kg/kg)": "1.2",
    "Notes": "store at 4 °C, 50% used",
    "Lot": "0.39",
    "Well": "12C",
    "Date opened": "2024-03-01",
}


def screened(text, **options):
    source, output = io.BytesIO(text.replace("|", "\n").encode()), io.BytesIO()
    summary = screen_file(source, output, ScreenOptions(**options))
    return list(csv.DictReader(io.StringIO(output.getvalue().decode()))), summary


def imported(text, **options):
    source = io.BytesIO(text.replace("|", "\n").encode())
    return read_densities(source, ImportOptions(**options), mixtures=True, properties=True)


@pytest.mark.parametrize(("table", "heading", "cell", "suggests"), SUSPECT)
def test_a_suspect_column_flags_its_rows_and_stops_an_import(table, heading, cell, suggests):
    (flagged, blank), summary = screened(
        f"{table[0]};{heading}|{table[1]};{cell}|{table[1]};" + ";" * heading.count(";")
    )
    name = heading.split(";")[0]
    assert (flagged["flags"], blank["status"]) == ("unread_column", "ok")
    assert repr(name) in flagged["message"]
    assert summary.warnings == {"unread_column": 1}
    assert [column.suggests for column in summary.unread_columns] in ([suggests], [])

    text = f"{table[0]};{heading};T/K;density (kg/m3)|{table[1]};{cell};298.15;900"
    try:
        (problem,) = imported(text).problems
        reason = problem.message
    except AmbiguityError as question:
        reason = str(question)
    assert repr(name) in reason
    assert len(imported(text, ignore_columns=(name,)).points) == 1


def test_an_ordinary_inventory_passes_with_no_word():
    text = ";".join(["name", *HARMLESS]) + "|" + ";".join(["ethanol", *HARMLESS.values()])
    (row,), summary = screened(text)
    assert (row["status"], row["message"], summary.unread_columns) == ("ok", "", [])


def test_any_other_column_is_named():
    text = "name;Widget;price|ethanol;7;3"
    (row,), summary = screened(text)
    assert (row["status"], summary.unread_columns) == ("ok", [UnreadColumn("Widget")])
    assert "Not read: 'Widget'." in summary.notes
    found = inspect_file(io.BytesIO(text.replace("|", "\n").encode()))
    assert found.unread_columns == summary.unread_columns


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # Han et al., J. Chem. Eng. Data 57 (2012) 1095, and the reference equation for ethanol.
        ("amine;solvent;wt% amine;nCO2/nMEA|MEA;water;30;0.39", 1084.7),
        ("name;θ/°C|ethanol;60", 754.0),
        ("name;ϑ [°C]|ethanol;60", 754.0),
    ],
)
def test_a_sure_symbol_is_read(text, expected):
    (row,), _ = screened(text)
    assert float(row["density_kg_m3"]) == pytest.approx(expected, rel=0.005)
    assert row["status"] == "ok"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("amine;solvent;wt% amine;lean_ldg|MEA;water;30;0", {}),
        ("amine;solvent;wt% amine;lean_ldg|MEA;water;30;0.2", {"loading_column": "lean_ldg"}),
        ("amine;solvent;wt% amine;xCO2|MEA;water;30;0.02", {"loading_column": "none"}),
        ("amine;solvent;wt% amine;CO2 loading;pCO2 (kPa)|MEA;water;30;0.3;2", {}),
        ("smiles_1;smiles_2;mass_fraction_1;x1;vol%;water (g)|NCCO;O;0.3;0.11;30;70", {}),
        ("name;Purity|toluene;96%", {}),
        ("name;Purity|ethanol;70%", {"pure": True}),
        ("name;κT (1/MPa);αp (1/K)|ethanol;0.0011;0.0011", {}),
        ("name;alpha;beta|ethanol;0.86;0.75", {}),
        ("name;T (°C);Bath (°C);Room (°C)|ethanol;60;60.2;21", {}),
        ("name;Bath (°C)|ethanol;60", {"temperature_column": "Bath (°C)"}),
        ("name;Bath (°C)|ethanol;60", {"temperature_column": "none"}),
        ("name;T/K;Sample|ethanol;333.15;ethanol at 60 °C", {}),
        ("name;CO2 loading|ethanol;0.4", {"loading_column": "none"}),
        ("name;wt%|ethanol;70", {"ignore_columns": ("WT %",)}),
    ],
)
def test_what_is_settled_or_said_again_flags_nothing(text, options):
    (row,), _ = screened(text, **options)
    assert row["status"] == "ok", row["message"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name;T (°C);Bath (°C)|ethanol;25;60", {}),
        ("SMILES;wt% in water;loading;H2S loading|NCCO;30;0.1;0.2", {"loading_column": "loading"}),
        ("name;Purity|" + "ethanol;99.8%|" * 250 + "ethanol;70%", {}),
        ("name;Bath (°C)|" + "ethanol;|" * 250 + "ethanol;60", {}),
        ("name;Notes|" + "ethanol;dry|" * 250 + "ethanol;at 60 °C", {}),
    ],
    ids=range(5),
)
def test_only_the_last_row_is_flagged(text, options):
    rows, summary = screened(text, **options)
    assert (rows[-1]["flags"], summary.warnings) == ("unread_column", {"unread_column": 1})


# 30 wt% ethanolamine (61.08 g/mol) in water is 7.02 mol/kg, 11.2 mol % and 4.96 mol/L.
@pytest.mark.parametrize(
    ("heading", "same", "other"),
    [("molality", 7, 1), ("mol%", 11, 30), ("molarity", 5, 0.5), ("mass fraction", 0.3, 0.7)],
)
def test_an_amount_given_twice_must_agree(heading, same, other):
    header, rows = f"SMILES;wt% in water;{heading}", [f"NCCO;30;{each}" for each in (same, other)]
    (agreeing, differing), _ = screened("|".join([header, *rows]))
    assert (agreeing["flags"], differing["flags"]) == ("", "unread_column")
    assert differing["density_kg_m3"] == agreeing["density_kg_m3"]

    read = imported("|".join([f"{header};T/K;density (kg/m3)", *(f"{r};298;1011" for r in rows)]))
    assert (len(read.points), len(read.problems)) == (1, 1)


def test_flags_reach_every_state_and_outlast_the_filters():
    text = "name;Purity|ethanol;70%|water;|butane;70%"
    rows, summary = screened(text, temperature_K=(290.0, 300.0), liquid_only=True)
    assert [row["flags"] for row in rows] == ["unread_column"] * 2 + [""] * 2
    assert summary.warnings["unread_column"] == 4


def test_a_refused_row_names_the_column_too():
    (row,), _ = screened("name;Cryostat (K)|methane;100")
    assert (row["flags"], "'Cryostat (K)'" in row["message"]) == ("supercritical", True)


def test_the_keyword_takes_one_name_with_commas():
    rows = [{"name": "ethanol", "Bath, °C": 60}]
    assert gcpredict.screen(rows)["flags"][0] == "unread_column"
    assert gcpredict.screen(rows, ignore_columns="Bath, °C")["flags"][0] == ""
    with pytest.raises(AmbiguityError, match="no column 'Bad'"):
        gcpredict.screen(rows, ignore_columns=["Bad"])


@pytest.mark.parametrize(
    "text",
    [
        "SMILES;CO2 loading|NCCO;0.4",
        "SMILES;wt% amine;CO2 loading|NCCO;30;0.4",
        "SMILES;solvent;vol%;lean_ldg|NCCO;water;30;0.4",
        "SMILES;wt% in water;CO2 loading (mol/kg)|NCCO;30;2",
        "SMILES;wt% in water;H2S loading|NCCO;30;0.1",
        "SMILES;wt% in water;CO2 loading;additive|NCCO;30;0.4;methanol",
    ],
)
def test_pure_is_never_advised_beside_a_loading(text):
    with pytest.raises(AmbiguityError) as question:
        screened(text)
    assert "pure" not in str(question.value)


@pytest.mark.parametrize("heading", ["CO2 (mol/kg)", "xCO2", "H2S loading", "CO2 wt%"])
def test_naming_a_loading_does_not_change_its_unit(heading):
    with pytest.raises(TableError, match="does not hold mol of CO2"):
        screened(f"SMILES;wt% in water;{heading}|NCCO;30;0.1", loading_column=heading)


def test_hansens_p_is_offered_as_no_pressure():
    text = "name;D;P;H|ethanol;15.8;8.8;19.4"
    with pytest.raises(AmbiguityError, match=r"pressure_column to 'none'"):
        screened(text)
    assert screened(text, pressure_column="none")[0][0]["status"] == "ok"


def test_an_import_stops_where_the_density_follows_an_unread_number():
    text = "name;T/K;z;density (kg/m3)|ethanol;298.15;1;785.2|ethanol;298.15;500;{}"
    with pytest.raises(AmbiguityError, match="'z' is not read, yet the density changes"):
        imported(text.format(824.5))
    assert imported(text.format(785.3)).unread_columns == [UnreadColumn("z")]


def test_an_import_names_the_measurements_that_it_loses():
    read = imported(
        "name;T/K;density (kg/m3);Cp (J/mol/K);speed of sound (m/s);Barometer (hPa);Operator|"
        "ethanol;298.15;785.2;112;1143;1009;A"
    )
    assert [c.name for c in read.unread_columns] == ["Cp (J/mol/K)", "speed of sound (m/s)"]
    assert "Passed over 'Barometer (hPa)', 'Operator'." in read.notes


def test_readings_to_solve_are_flagged_like_a_screen(run):
    def solved(heading, cell):
        text = f"T/K,density_kg_m3,{heading}\n298.15,1010.7,{cell}\n"
        done = run(
            "solve",
            "NCCO",
            "O",
            "--find",
            "mass-fraction",
            "--between",
            "0:50%",
            "--readings",
            "-",
            input=text,
        )
        return next(csv.DictReader(done.stdout.splitlines()))["flags"]

    assert "unread_column" in solved("lean_ldg", 0.2)
    assert "unread_column" in solved("NaCl (wt%)", 3)
    assert "unread_column" not in solved("Concentration (%)", 30)


def test_a_fits_table_of_binaries_hides_nothing(tmp_path):
    pure, binaries = tmp_path / "pure.csv", tmp_path / "binaries.csv"
    pure.write_text("smiles,temperature_K,density_kg_m3\nO,298.15,997\n")

    def read(heading, cell):
        header = "smiles_1,smiles_2,mole_fraction_1,temperature_K,pressure_MPa,density_kg_m3"
        binaries.write_text(f"{header},{heading}\nNCCO,O,0.1,298.15,0.1,1010,{cell}\n")
        return read_fit_data([pure], None, binaries, print)

    for heading, cell in (("CO2 loading", 0.4), ("xCO2", 0.04), ("smiles_3", "CO")):
        with pytest.raises(TableError, match=heading):
            read(heading, cell)
    for heading, cell in (("CO2 loading", 0), ("mole_fraction_2", 0.9), ("T (°C)", 25)):
        assert len(read(heading, cell).mixtures) == 1
