import gzip
import io
import math

import pytest

from gcpredict.db.loading import load_parameter_set
from gcpredict.errors import TableError
from gcpredict.fitting.data import DENSITY_COLUMNS
from gcpredict.measurements.options import ImportOptions, structures_from
from gcpredict.measurements.reading import read_densities
from gcpredict.tables.table import AmbiguityError


def read(content, checked=True, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_densities(io.BytesIO(data), ImportOptions(**options), checked=checked)


def only(content, **options):
    points, problems, _ = read(content, **options)
    assert (len(points), problems) == (1, [])
    return points.iloc[0]


# Ethanol at 20 °C: 789.3 kg/m³, at 46.069 g/mol.
@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("density_kg_m3", "789.3"),
        ("ρ / kg·m⁻³", "789.3"),
        ("Density (g/cm³)", "0.7893"),
        ("Specific density, kg/m3", "789.3"),
        ("Specific density, kg/m3 => Liquid", "789.3"),
        ("rho [g mL-1]", "0.7893"),
        ("Dichte in kg/L", "7.893e-1"),
        ("measured density, lb/ft3", "49.274"),
        ("molar density mol/L", "17.133"),
        ("density (mol/m3)", "17133"),
        ("Density Value (g / ml)", "0.7893"),
        ("density\tunit", "0.7893\tg/cm3"),
        ("density", "0.7893 g/cm3"),
        ("density (kg/m3)", "7.893e-1g/mL"),
    ],
)
def test_units_of_density(heading, cell):
    point = only(f"smiles\tT (°C)\t{heading}\nOCC\t20\t{cell}\n")
    assert list(point[DENSITY_COLUMNS]) == [
        *("CCO", 293.15, 0.101325),
        pytest.approx(789.3, abs=0.01),
        "unstated",
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("uncertainty_kg_m3", "0.4", 0.4),
        ("uncertainty", "±0.0004", 0.4),
        ("U(ρ)", "0.0004", 0.4),
        ("u(ρ) / kg/m3", "0.2", 0.4),
        ("standard uncertainty", "0.0002", 0.4),
        ("density uncertainty (%)", "0.05", 0.4),
        ("uncertainty", "", math.nan),
        ("u(T)", "0.01", math.nan),
    ],
)
def test_uncertainties_become_95_per_cent_half_widths(heading, cell, expected):
    text = f"smiles,T/K,density g/cm3,{heading}\nCCO,280,0.8,{cell}\n"
    assert only(text, temperature_column="T/K").uncertainty_kg_m3 == pytest.approx(
        expected, nan_ok=True
    )


def test_a_european_spreadsheet_gzipped():
    text = (
        "Messreihe 3\r\nSMILES;T [°C];p [bar];Dichte [g/cm³];DOI\r\nCCO;20,5;100;0,797;10.1/x\r\n"
    )
    point = only(gzip.compress(text.encode("utf-16")))
    assert list(point[DENSITY_COLUMNS]) == ["CCO", 293.65, 10, 797, "10.1/x"]


def test_a_row_of_units_under_the_header():
    assert only("smiles,T,density\n,K,g/cm3\nCCO,293.15,0.7893\n").density_kg_m3 == 789.3


@pytest.mark.parametrize(
    ("header", "option"),
    [
        ("smiles,T/K,density", "density_unit"),
        ("smiles,T/K,10^-3 density / kg m-3", "density_column"),
        ("smiles,T/K,predicted density kg/m3", "density_column"),
        ("smiles,T/K,density kg/m3,rho g/mL", "density_column"),
        ("smiles,batch,density kg/m3", "temperature_column"),
    ],
)
def test_doubt_is_a_question(header, option):
    with pytest.raises(AmbiguityError) as question:
        read(f"{header}\nCCO,293.15,789.3\n")
    assert question.value.option == option


@pytest.mark.parametrize(
    ("extra", "message"), [("basis,parameter_set", "predictions"), ("mole_fraction", "mixtures")]
)
def test_tables_of_something_else_are_refused(extra, message):
    with pytest.raises(TableError, match=message):
        read(f"smiles,T/K,density kg/m3,{extra}\nCCO,293.15,789.3,0.3\n")


def test_each_bad_row_has_its_reason():
    rows = {
        "C1CC,298,1,700": "ring",
        "CCO.O,298,1,900": "mixture",
        "CCO,25,1,785": "Did you mean 25 °C",
        "CCO,,1,785": "temperature is missing",
        "CCO,298,,785": "pressure is missing",
        "CCO,298,1,": "density is missing",
        "CCO,298,1,nan": "not a number",
        "CCO,298,1,0.785": "check the unit",
        "CCO,298,1,785 apples": "needs a unit",
        "CCO,298,1,785,2": "5 cells",
    }
    text = "smiles,T/K,P/MPa,density kg/m3\n" + "\n".join(rows)
    points, problems, _ = read(text)
    assert points.empty
    for line, (problem, reason) in enumerate(zip(problems, rows.values(), strict=True), 2):
        assert problem.row == line
        assert reason in problem.message
    assert list(read(text, checked=False).points["smiles"]) == ["C1CC", "CCO.O", "CCO", "CCO"]


def test_names_are_resolved_and_echoed():
    pytest.importorskip("chemicals")
    text = "compound,T/K,density kg/m3\nethanol,293.15,789.3\nSample A,293.15,790\n"
    points, _, notes = read(text, structures=structures_from(["sample a=CC(C)=O"]))
    assert list(points["smiles"]) == ["CCO", "CC(C)=O"]
    assert "Took 'ethanol' to be CCO." in notes


@pytest.mark.parametrize(
    ("heading", "kept", "other", "note"),
    [
        ("phase", "Liquid", "Crystal", "other phases"),
        ("Phase", "Metastable liquid", "Liquid crystal", "other phases"),
        ("phase", "", "g", "other phases"),
        ("Physical state", "clear oil", "solid", "other phases"),
        ("phase", "(l)", "Solution 1", "mixtures"),
        ("method", "calculated from buoyancy", "Predicted (ACD)", "not measured"),
        ("is_predicted", "False", "True", "not measured"),
    ],
)
def test_rows_of_no_measured_liquid_are_counted_and_not_stored(heading, kept, other, note):
    text = f"smiles,T/K,density kg/m3,{heading}\nCCO,293.15,789.3,{kept}\nCCO,150,1020,{other}\n"
    points, problems, notes = read(text)
    assert (list(points["density_kg_m3"]), problems) == ([789.3], [])
    assert any("1 value " in said and note in said for said in notes)


def test_an_unknown_phase_is_a_bad_row():
    points, (problem,), _ = read("smiles,T/K,density kg/m3,phase\nCCO,150,1020,II\n")
    assert (len(points), problem.code) == (0, "unknown_phase")


def test_the_export_of_a_density_meter():
    text = "Sample Name;Density;Density Temperature\n;g/cm³;°C\nRun A;0,78930;20,00\n"
    expected = ["CCO", 293.15, 0.101325, 789.3]
    assert list(only(text, structures=structures_from(["run a=CCO"])))[:4] == expected
    assert list(only(text, structure_column="none", smiles="OCC"))[:4] == expected
    assert read(text, smiles="OCC").points.empty  # it may be a check with water


@pytest.mark.parametrize("delimiter", [",", "\t", ";"])
def test_an_option_names_the_compound_of_a_sheet_without_one(delimiter):
    text = "T/K,density_kg_m3\n293.15,789.3\n".replace(",", delimiter)
    assert list(only(text, smiles="OCC"))[:4] == ["CCO", 293.15, 0.101325, 789.3]
    with pytest.raises(AmbiguityError, match="with smiles"):
        read(text)


def test_the_option_overrides_no_compound_and_hides_no_solvent():
    text = "smiles,T/K,density kg/m3\nO,293.15,998.2\n,293.15,789.3\n"
    assert list(read(text, smiles="CCO").points["smiles"]) == ["O", "CCO"]
    for heading, cell in (("Solvent", "water"), ("wt%", "30")):
        with pytest.raises(AmbiguityError, match=f"{heading}.*Set pure"):
            read(f"T/K,density kg/m3,{heading}\n293.15,1012,{cell}\n", smiles="NCCO")


def test_compounds_are_read_as_in_screening():
    ions = "cation_smiles,anion_smiles,T/K,density kg/m3\nCC[NH3+],[O-][N+](=O)[O-],298.15,1210\n"
    assert only(ions).smiles == "CC[NH3+].O=[N+]([O-])[O-]"
    named = "name,T/K,density kg/m3\nBN,298.15,1000\n"
    assert read(named).problems[0].code == "ambiguous_name"
    assert only(named.replace("BN", "PC")).smiles == "CC1COC(=O)O1"
    assert only(named, structures=structures_from(["BN=N#Cc1ccccc1"])).smiles == "N#Cc1ccccc1"
    points, _, notes = read("smiles,InChI,T/K,density kg/m3\n,InChI=1S/H2O/h1H2,293.15,998.2\n")
    assert list(points["smiles"]) == ["O"]
    assert any("taken from 'InChI'" in note for note in notes)


@pytest.mark.parametrize(
    ("density", "temperature"),
    [("Result 2 [g/cm³], mean", "TI-101 (°C)"), ("DMA_g_per_mL", "Probe 2 / °C")],
)
def test_a_named_column_keeps_the_unit_in_its_heading(density, temperature):
    text = f"smiles;{density};{temperature}\nCCO;0.7893;20\n"
    point = only(text, density_column=density, temperature_column=temperature)
    assert (point.density_kg_m3, point.temperature_K) == (789.3, 293.15)


@pytest.mark.parametrize("heading", ["10^-3 ρ (kg/m3)", "ρ × 1000 (g/cm3)", "10⁻³ρ / kg m-3"])
def test_but_not_if_a_factor_scales_it(heading):
    with pytest.raises(AmbiguityError, match="states no unit"):
        read(f"smiles;T/K;{heading}\nCCO;293.15;789.3\n", density_column=heading)


def test_a_density_reduced_to_another_temperature_is_a_bad_row():
    heading = "Density at 15 °C (kg/m3)"
    text = f"smiles;T/°C;{heading}\nCCO;15;793.6\nCCO;40;793.6\n"
    points, (problem,), _ = read(text, density_column=heading)
    assert (list(points["temperature_K"]), problem.row) == ([288.15], 3)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Cell Temperature (°C);Air Pressure (hPa);u(p)/kPa", "20;1003;1"),
        ("Set Temperature (°C);Cell Temperature (°C)", "20.1;20"),
    ],
)
def test_a_density_meters_cell_has_the_temperature(headings, cells):
    assert only(f"smiles;{headings};Density (g/cm³)\nCCO;{cells};0.7893\n").temperature_K == 293.15


@pytest.mark.parametrize("options", [{}, {"density_column": "value", "density_unit": "kg/m3"}])
def test_one_column_of_values_for_several_properties(options):
    text = (
        "name,T (°C),property,value,unit\nglycerol,25,Density,1.258,g/cm3\n"
        "glycerol,25,viscosity,934,mPa s\nglycerol,25,excess density,400,kg/m3\n"
    )
    points, problems, notes = read(text, **options)
    assert (list(points["density_kg_m3"]), problems) == ([1258], [])
    assert "Passed over 2 values of other properties." in notes
    asked = ImportOptions(properties=("viscosity",), **options)
    points, _, _ = read_densities(io.BytesIO(text.encode()), asked, properties=True)
    assert (list(points["property"]), points["value"][1]) == (["", "viscosity"], 934)


def test_a_rows_own_property_goes_before_the_heading():
    text = (
        "name,T/K,property,density (kg/m3)\nglycerol,298,density,1258\nglycerol,298,viscosity,934\n"
    )
    assert only(text).density_kg_m3 == 1258


def test_a_rows_own_unit_shows_that_it_is_no_density():
    text = "name,T (°C),value,unit\nglycerol,25,1258,kg/m3\nglycerol,25,934,mPa s\n"
    points, (problem,), _ = read(text, density_column="value", density_unit="kg/m3")
    assert (len(points), "not 'mPa s'" in problem.message) == (1, True)


def test_an_import_passes_over_supercritical_points():
    """Ethane's critical temperature is 305.3 K."""
    text = "smiles,T/K,P/MPa,density kg/m3\nCC,280,10,420\nCC,320,10,350\nCC,400,5,55\n"
    points, problems, notes = read_densities(io.BytesIO(text.encode()), load_set=load_parameter_set)
    assert (list(points["temperature_K"]), problems) == ([280], [])
    assert any("2 values above the critical temperature" in note for note in notes)


def test_a_databanks_headings():
    point = only("Set,T,P,DEN,State,Component\n,K,Pa,kg/m3,,\n1,293.15,101325,866.9,L,Toluene\n")
    assert (point["smiles"], point["density_kg_m3"]) == ("Cc1ccccc1", 866.9)
