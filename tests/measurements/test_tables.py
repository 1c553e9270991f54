import gzip
import io
import math

import pytest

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
        ("rho [g mL-1]", "0.7893"),
        ("Dichte in kg/L", "7.893e-1"),
        ("measured density, lb/ft3", "49.274"),
        ("molar density mol/L", "17.133"),
        ("density (mol/m3)", "17133"),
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
        "CCO,25,1,785": "Did you mean 25C",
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
