"""Molar masses: MEA 61.084, methanol 32.042, water 18.015, CO2 44.009 g/mol."""

import io

import pytest

from gcpredict.measurements.options import ImportOptions, structures_from
from gcpredict.measurements.reading import read_densities
from gcpredict.tables.table import AmbiguityError

X_MEA = 30 / 61.084 / (30 / 61.084 + 70 / 18.015)
STATE = "T (°C),density (kg/m3)"


def read(text, **options):
    return read_densities(io.BytesIO(text.encode()), ImportOptions(**options), mixtures=True)


@pytest.mark.parametrize(
    ("headings", "cells", "options"),
    [
        ("smiles_1,smiles_2,mass_fraction_1", "O,OCCN,0.7", {}),
        ("smiles_1,smiles_2,smiles_3,x1,x2", f"NCCO,CO,O,{X_MEA},0", {}),
        ("SMILES,solvent,wt% amine,phase", "NCCO,water,30,solution", {}),
        ("SMILES,m (mol/kg) in water", f"NCCO,{300 / 61.084 / 0.7}", {}),
        ("SMILES,mol/L in water", f"NCCO,{0.3 * 1010.9 / 61.084}", {}),
        ("wt%", "30", {"smiles": "NCCO", "solvent": "water"}),
        ("wt% A7 in water", "30", {"structures": structures_from(["A7=NCCO"])}),
    ],
)
def test_a_mixture_has_one_form_however_it_is_given(headings, cells, options):
    points, problems, _ = read(f"{headings},{STATE}\n{cells},25,1010.9\n", **options)
    assert (list(points["smiles"]), problems) == (["NCCO + O"], [])
    assert points["mass_fractions"][0] == pytest.approx((0.3, 0.7), rel=1e-8)
    assert points["mole_fractions"][0] == pytest.approx((X_MEA, 1 - X_MEA), rel=1e-8)


def test_headings_may_name_the_compound_that_an_option_does():
    text = "T_K,DEA_mass_percent,alpha_mol_CO2_per_mol_DEA,density_g_per_mL\n298.15,30,0.2,1.06\n"
    (point,) = read(text, smiles="DEA", solvent="water").points.itertuples()
    assert (point.smiles, point.mass_fractions) == ("OCCNCCO + O", (0.3, 0.7))
    assert (point.co2_loading_mol_mol, point.density_kg_m3) == (0.2, 1060)


def test_the_ends_of_a_series_are_pure_liquids():
    points, _, _ = read(f"SMILES,wt% in water,{STATE}\nNCCO,0,25,997\nNCCO,100,25,1012\n")
    assert (list(points["smiles"]), list(points["mole_fractions"])) == (["O", "NCCO"], [(), ()])


def test_a_molarity_is_that_of_the_cold_unloaded_solution():
    rows = "NCCO,5,0,25,1011\nNCCO,5,0,80,979\nNCCO,5,0.4,25,1090\nNCCO,3,0,80,975\n"
    points, (problem,), _ = read(f"SMILES,c (M) in water,CO2 loading,{STATE}\n{rows}")
    assert [w for w, _ in points["mass_fractions"]] == pytest.approx([5 * 61.084 / 1011] * 3)
    assert (problem.row, list(points["co2_loading_mol_mol"])) == (5, [0, 0, 0.4])


def test_a_molar_density_takes_the_mean_molar_mass():
    text = "smiles_1,smiles_2,x1,T/K,density (mol/L)\nCO,O,0.5,298.15,35\n"
    assert read(text).points["density_kg_m3"][0] == pytest.approx(35 * (32.042 + 18.015) / 2)


@pytest.mark.parametrize(
    ("row", "reason"),
    [("NCCO,30,40", "at most 1"), ("CCO,30,0.4", "no amine"), ("NCCO,30,-1", "from 0 up")],
)
def test_an_impossible_loading_is_a_bad_row(row, reason):
    (problem,) = read(f"SMILES,wt% in water,CO2 loading,{STATE}\n{row},25,1090\n").problems
    assert (problem.code, reason in problem.message) == ("invalid_loading", True)


def test_a_second_column_of_structures_stops_the_import():
    with pytest.raises(AmbiguityError, match="'with'"):
        read(f"SMILES,with,{STATE}\nNCCO,O,25,1010.9\nNCCCO,O,25,1003\n")


def test_fences_and_totals_are_no_measurements():
    text = f"```csv\nrun,{STATE}\n1,20,789.3\n2,30,780.8\nMean,25,785\n```\n"
    points, problems, notes = read(text, smiles="CCO")
    assert (list(points["density_kg_m3"]), problems) == ([789.3, 780.8], [])
    assert "Passed over 1 value in rows of totals or averages." in notes


def thermoml(components, *amounts, phase="Liquid"):
    """Each amount is its name, its component's number, its value and its solvent's numbers."""

    def number(n):
        return f"<RegNum><nOrgNum>{n}</nOrgNum></RegNum>"

    def constraint(tag, name, value, about="", rest=""):
        return (
            f"<Constraint><ConstraintID><ConstraintType><{tag}>{name}</{tag}></ConstraintType>"
            f"{about}</ConstraintID>{rest}<nConstraintValue>{value}</nConstraintValue></Constraint>"
        )

    held = constraint("eTemperature", "Temperature, K", 298.15)
    held += constraint("ePressure", "Pressure, kPa", 101)
    for name, component, value, *solvent in amounts:
        tag = "eSolventComposition" if name.startswith("Solvent") else "eComponentComposition"
        rest = f"<Solvent>{''.join(map(number, solvent))}</Solvent>" * bool(solvent)
        rest += (
            f"<ConstraintPhaseID><eConstraintPhase>{phase}</eConstraintPhase></ConstraintPhaseID>"
        )
        held += constraint(tag, name, value, number(component), rest)
    numbered = list(enumerate(components, 1))
    return (
        "<DataReport>"
        + "".join(f"<Compound>{number(n)}<sSmiles>{s}</sSmiles></Compound>" for n, s in numbered)
        + "<PureOrMixtureData>"
        + "".join(f"<Component>{number(n)}</Component>" for n, _ in numbered[::-1])
        + "<Property><nPropNumber>1</nPropNumber><ePropName>Mass density, kg/m3</ePropName>"
        "<PropPhaseID><ePropPhase>Liquid</ePropPhase></PropPhaseID>"
        f"<ePresentation>Direct value, X</ePresentation></Property>{held}<NumValues><PropertyValue>"
        "<nPropNumber>1</nPropNumber><nPropValue>1010.9</nPropValue></PropertyValue></NumValues>"
        "</PureOrMixtureData></DataReport>"
    )


@pytest.mark.parametrize(
    "amount",
    [
        ("Mass fraction", 2, 0.7),
        ("Mole fraction", 1, X_MEA),
        ("Molality, mol/kg", 1, 300 / 61.084 / 0.7),
        ("Amount concentration (molarity), mol/dm3", 1, 0.3 * 1010.9 / 61.084),
        ("Ratio of amount of solute to mass of solution, mol/kg", 1, 300 / 61.084),
        ("Mass ratio of solute to solvent", 1, 3 / 7, 2),
    ],
)
def test_thermoml_compositions(amount):
    (fractions,) = read(thermoml(["NCCO", "O"], amount)).points["mass_fractions"]
    assert fractions == pytest.approx((0.3, 0.7), rel=1e-8)


def test_a_molality_in_a_mixed_solvent():
    amounts = ("Molality, mol/kg", 1, 2, 2, 3), ("Solvent: Mass fraction", 2, 0.25, 2, 3)
    (point,) = read(thermoml(["NCCO", "CO", "O"], *amounts)).points.itertuples()
    grams = [250, 2 * 61.084, 750]
    assert point.smiles == "CO + NCCO + O"
    assert point.mass_fractions == pytest.approx([each / sum(grams) for each in grams])


def test_co2_beside_an_amine_is_its_loading():
    amounts = ("Molality, mol/kg", 1, 2, 2, 3), ("Solvent: Mass fraction", 2, 0.3, 2, 3)
    (point,) = read(thermoml(["O=C=O", "NCCO", "O"], *amounts)).points.itertuples()
    assert (point.smiles, point.mass_fractions) == ("NCCO + O", (0.3, 0.7))
    assert point.co2_loading_mol_mol == pytest.approx(2 / (300 / 61.084))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (thermoml(["NCCO", "O"], ("Volume fraction", 1, 0.3)), "cannot be converted"),
        (thermoml(["NCCO", "CO", "O"], ("Mole fraction", 1, 0.3)), "whole composition"),
        (thermoml(["NCCO", "O"], ("Mole fraction", 1, 30)), "do not make a mixture"),
        (thermoml(["NCCO", "O"], ("Mole fraction", 9, 0.3)), "not a component"),
        (thermoml(["NCCO", "O"], ("Mole fraction", 1, 0.3), phase="Gas"), "phase 'Gas'"),
        (thermoml(["C1CC", "O"], ("Mole fraction", 1, 0.3)), "ring"),
    ],
    ids=lambda value: value[-12:],
)
def test_a_mixture_that_cannot_be_used_is_counted_and_stops_nothing(text, reason):
    points, problems, (note,) = read(text)
    assert (len(points), problems, reason in note) == (0, [], True)


def test_a_file_of_the_archive(shared_data):
    pytest.importorskip("chemicals")
    path = shared_data / "thermoml" / "xml" / "je8006138.xml"
    points, problems, _ = read_densities(path, mixtures=True)
    assert (len(points), problems) == (9 + 66, [])
    assert points["smiles"].str.contains(" + ", regex=False).sum() == 66 - 12  # less the ends
