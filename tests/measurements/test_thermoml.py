import io

import pytest

from gcpredict.errors import TableError
from gcpredict.measurements.options import ImportOptions, structures_from
from gcpredict.measurements.reading import read_densities

ETHANOL = "<sStandardInChI>InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3</sStandardInChI>"
COMPONENT = "<Component><RegNum><nOrgNum>7</nOrgNum></RegNum></Component>"
SOLVENT = "<AuxiliarySubstance><eFunction>Solvent</eFunction></AuxiliarySubstance>"
PRESSURE = """<Constraint><ConstraintID><ConstraintType><ePressure>Pressure, kPa</ePressure>
</ConstraintType></ConstraintID><nConstraintValue>101.325</nConstraintValue></Constraint>"""


def document(
    name="Mass density, kg/m3",
    value=789.3,
    uncertainty="",
    compound=ETHANOL,
    components=COMPONENT,
    phase="Liquid",
    presentation="Direct value, X",
    constraint=PRESSURE,
    method="",
):
    return f"""<?xml version="1.0"?><DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
<Citation><sDOI>10.1/x</sDOI></Citation>
<Compound><RegNum><nOrgNum>7</nOrgNum></RegNum>{compound}<sFormulaMolec>C2H6O</sFormulaMolec>
</Compound><PureOrMixtureData>{components}
<Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><VolumetricProp>
<ePropName>{name}</ePropName>{method}</VolumetricProp></PropertyGroup></Property-MethodID>
<PropPhaseID><ePropPhase>{phase}</ePropPhase></PropPhaseID>
<ePresentation>{presentation}</ePresentation></Property>{constraint}
<Variable><nVarNumber>1</nVarNumber><VariableID><VariableType>
<eTemperature>Temperature, K</eTemperature></VariableType></VariableID></Variable>
<NumValues><VariableValue><nVarNumber>1</nVarNumber><nVarValue>293.15</nVarValue></VariableValue>
<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{value}</nPropValue>{uncertainty}
</PropertyValue></NumValues></PureOrMixtureData></DataReport>"""


def read(text, *pairs):
    options = ImportOptions(structures=structures_from(pairs))
    return read_densities(io.BytesIO(text.encode()), options)


# Ethanol at 20 °C: 789.3 kg/m³, at 46.069 g/mol.
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("Mass density, kg/m3", 789.3),
        ("Specific volume, m3/kg", 1.266945e-3),
        ("Amount density, mol/m3", 17133.0),
        ("Molar volume, m3/mol", 5.83669e-5),
    ],
)
def test_each_measure_of_density_with_its_uncertainty(name, value):
    width = f"<nCombExpandUncertValue>{value / 1000}</nCombExpandUncertValue>"
    text = document(name, value, f"<CombinedUncertainty>{width}</CombinedUncertainty>")
    (point,) = read(text).points.itertuples(index=False)
    assert (*point[:3], point.source) == ("CCO", 293.15, 0.101325, "10.1/x")
    assert (point.density_kg_m3, point.uncertainty_kg_m3) == pytest.approx(
        (789.3, 0.7893), rel=1e-5
    )


@pytest.mark.parametrize(
    ("other", "note"),
    [
        ({"name": "Viscosity, Pa*s"}, "other properties"),
        ({"components": COMPONENT * 2}, "mixtures"),
        ({"phase": "Crystal"}, "other phases"),
        ({"presentation": "Difference with the reference state, X-X(REF)"}, "differences"),
        ({"constraint": ""}, "no stated pressure"),
        ({"method": "<Prediction><ePredictionType/></Prediction>"}, "not measured"),
        ({"method": "<CriticalEvaluation><EquationOfState/></CriticalEvaluation>"}, "not measured"),
        ({"compound": ETHANOL + "<polymer/>"}, "polymers"),
        ({"compound": ETHANOL + "<MulticomponentSubstance/>"}, "mixtures"),
        ({"components": COMPONENT + SOLVENT}, "mixtures"),
    ],
)
def test_other_data_are_counted_and_not_stored(other, note):
    points, problems, (said,) = read(document(**other))
    assert (len(points), problems) == (0, [])
    assert note in said


def test_names_of_the_schema_may_be_wrapped_or_have_hard_spaces():
    text = document("Mass\u00a0density,\n  kg/m3", presentation="Direct\u00a0value, X")
    assert list(read(text).points["density_kg_m3"]) == [789.3]


@pytest.mark.parametrize("value", ["NaN", "0", "heavy", "1e-320"])
def test_a_bad_value_is_a_row_problem(value):
    assert [p.row for p in read(document("Molar volume, m3/mol", value)).problems] == [1]


def test_a_name_alone_needs_a_structure_that_fits_the_formula():
    text = document(compound="<sCommonName>Solvent X</sCommonName>")
    assert "NAME=SMILES" in read(text).problems[0].message
    assert read(text, "solvent x=CCCO").problems[0].code == "wrong_formula"
    assert list(read(text, "solvent x=OCC").points["smiles"]) == ["CCO"]


def test_a_limit_is_passed_over():
    limit = "<PropLimit><nPropUpperLimitValue>800</nPropUpperLimitValue></PropLimit>"
    points, problems, (said,) = read(document().replace("<nPropValue>789.3</nPropValue>", limit))
    assert (len(points), problems) == (0, [])
    assert "limit" in said


def test_a_cas_number_or_index_name_identifies_a_compound():
    pytest.importorskip("chemicals")
    numbered = document(compound="").replace("<nOrgNum>7</nOrgNum>", "<nCASRNum>64175</nCASRNum>")
    assert list(read(numbered).points["smiles"]) == ["CCO"]
    assert read(numbered.replace("64175", "67561")).problems[0].code == "wrong_formula"
    named = document(compound="<sCASName>Ethanol, 2-amino-</sCASName>").replace("C2H6O", "C2H7NO")
    assert list(read(named).points["smiles"]) == ["NCCO"]


def test_entities_are_never_expanded(tmp_path):
    (tmp_path / "private").write_text("private")
    doctype = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{(tmp_path / "private").as_uri()}">]><DataReport'
    with pytest.raises(TableError, match="entities"):
        read(document().replace("10.1/x", "&e;").replace("<DataReport", doctype))


@pytest.mark.parametrize("text", [document()[:-30], '<?xml version="1.0"?><html/>'], ids=len)
def test_other_xml_is_refused(text):
    with pytest.raises(TableError, match="XML"):
        read(text)


def test_a_file_of_the_archive(shared_data):
    pytest.importorskip("chemicals")
    points, problems, notes = read_densities(shared_data / "thermoml" / "xml" / "je8006138.xml")
    assert (len(points), problems) == (9, [])
    first = points.iloc[0]
    assert list(first[:6]) == ["C1CCCCC1", 293.15, 0.101, 778.6, "10.1021/je8006138", 0.2]
    assert "Passed over 66 values for mixtures." in notes
