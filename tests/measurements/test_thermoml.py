import io

import pytest

from gcpredict.db.loading import load_parameter_set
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


@pytest.mark.parametrize(
    ("label", "encoding"),
    [
        ("utf8", "utf-8"),
        ("UTF-8", "utf-8-sig"),
        ("UTF-8", "utf-16"),
        ("utf-16", "utf-8"),
        ("latin1", "latin-1"),
        ("GBK", "gbk"),
        ("Shift_JIS", "shift_jis"),
    ],
)
def test_an_encoding_is_known_by_any_of_its_names(label, encoding):
    text = "\n" + document().replace("?>", f" encoding='{label}'?>").replace("10.1/x", "20 °C")
    points = read_densities(io.BytesIO(text.encode(encoding))).points
    assert list(points["source"]) == ["20 °C"]


def test_bytes_that_do_not_fit_the_label_need_the_encoding():
    content = document().replace("10.1/x", "20 °C").encode("cp1252")
    with pytest.raises(TableError, match=r"not valid utf-8.*set encoding"):
        read_densities(io.BytesIO(content))
    points = read_densities(io.BytesIO(content), ImportOptions(encoding="cp1252")).points
    assert list(points["source"]) == ["20 °C"]


def under(gas, temperature_K=400, constraint="", **changes):
    phases = "".join(f"<PhaseID><ePhase>{each}</ePhase></PhaseID>" for each in ("Liquid", gas))
    text = document(constraint=phases + constraint, **changes)
    return text.replace("293.15", str(temperature_K)).encode()


def read_all(content):
    options = ImportOptions(properties=("viscosity", "surface_tension", "vapour_pressure"))
    return read_densities(
        io.BytesIO(content), options, mixtures=True, properties=True, load_set=load_parameter_set
    )


VISCOSITY = {"name": "Viscosity, Pa*s", "value": 2.2e-4}
SURFACE_TENSION = {"name": "Surface tension liquid-gas, N/m", "value": 0.012}


# Ethanol boils under 0.524 MPa at 400 K, by the reference equation of state in CoolProp.
@pytest.mark.parametrize("what", [{"value": 682.1}, VISCOSITY, SURFACE_TENSION])
def test_with_a_gas_and_no_pressure_a_value_is_at_saturation(what):
    points, _, notes = read_all(under("Gas", **what))
    assert list(points["pressure_MPa"]) == pytest.approx([0.524], rel=0.03)
    assert points["as_given"][0].endswith("at saturation")
    assert "vapour pressure that general@2 predicts" in notes[0]


def test_a_stated_pressure_goes_before_saturation():
    stated = under("Gas", constraint=PRESSURE.replace("101.325", "900"))
    measured = under("Gas", name="Vapor or sublimation pressure, kPa", value=600)
    assert [read_all(each).points["pressure_MPa"][0] for each in (stated, measured)] == [0.9, 0.6]


@pytest.mark.parametrize("what", [{}, VISCOSITY])
def test_air_at_one_atmosphere_is_a_pressure(what):
    points = read_all(under("Air at 1 atmosphere", 293.15, **what)).points
    assert list(points["pressure_MPa"]) == [0.101325]


def test_above_the_critical_point_there_is_no_saturation():
    points, problems, (note,) = read_all(under("Gas", 520))
    assert (len(points), problems, "at saturation" in note) == (0, [], True)


def test_an_import_stores_a_saturated_point_once(run, url):
    outputs = [run("db", "import", "-", input=under("Gas", value=682.1)).stdout for _ in range(2)]
    assert [text.split()[:2] for text in outputs] == [["Added", "1"], ["Added", "0"]]


def test_a_mixture_is_at_saturation_unless_its_pressure_matters_too_much():
    def half_hexane(temperature_K):
        second = COMPONENT.replace("7", "8")
        compound = second.replace("Component", "Compound").replace(
            "</Comp", "<sSmiles>CCCCCC</sSmiles></Comp"
        )
        amount = PRESSURE.replace("ePressure", "eComponentComposition").replace("101.325", "0.5")
        amount = amount.replace("Pressure, kPa", "Mole fraction").replace(
            "</ConstraintID>", "<RegNum><nOrgNum>8</nOrgNum></RegNum></ConstraintID>"
        )
        text = under("Gas", temperature_K, amount, components=COMPONENT + second).decode()
        return read_all(text.replace("</Citation>", "</Citation>" + compound).encode())

    # By Raoult's law, from 7.9 kPa for ethanol and 20.2 kPa for hexane at 25 °C.
    assert list(half_hexane(298.15).points["pressure_MPa"]) == pytest.approx([0.01405], rel=0.03)
    points, _, (note,) = half_hexane(450)
    assert (len(points), "well enough" in note) == (0, True)
