"""A steward's values of the properties: from a file to an anchor."""

import io
import json

import pytest

import gcpredict
from gcpredict.errors import TableError
from gcpredict.measurements.options import ImportOptions
from gcpredict.measurements.reading import read_densities

HEPTYLAMINE = "CCCCCCCN"  # which the small set has not anchored
# Made up, and well off what its groups give.
OWN = f"""smiles;T (°C);Viscosity / cP;Surface tension (N/m);Vapor pressure, kPa
{HEPTYLAMINE};20;2,00;0,0280;
{HEPTYLAMINE};40;1,35;0,0262;0,70
{HEPTYLAMINE};60;0,97;;2,30
"""


def read(text, **options):
    file = io.BytesIO(text.encode())
    return read_densities(file, ImportOptions(**options), mixtures=True, properties=True)


@pytest.fixture
def db(url, run, tmp_path):
    def command(*arguments, text=None, status=0):
        if text:
            (tmp_path / "own.csv").write_text(text, encoding="utf-8")
        result = run("db", *arguments, *[tmp_path / "own.csv"] * bool(text))
        assert result.exit_code == status, result.output
        return result.output

    return command


@pytest.mark.storage
def test_they_anchor_their_compound_and_no_other(db):
    def answer(smiles, label):
        return gcpredict.predict(smiles, 313.15, properties="all", parameter_set=label)

    assert "Added 7" in db("import", text=OWN)
    assert "7 duplicates" in db("import", text=OWN)
    assert json.loads(db("measurements", "--json"))["total"] == 0
    assert "surface tension 26.2 mN/m" in db("measurements", "--properties", "surface-tension")
    assert "and 7 points" in db("refit", "lab")
    db("publish", "lab")

    before, after = answer(HEPTYLAMINE, "general"), answer(HEPTYLAMINE, "lab")
    assert before.viscosity_mPa_s != pytest.approx(1.35, rel=0.1)
    assert (before.viscosity_basis, after.viscosity_basis) == ("groups", "anchored")
    assert after.viscosity_mPa_s == pytest.approx(1.35, rel=0.02)
    assert after.surface_tension_mN_m == pytest.approx(26.2, rel=0.01)
    assert after.vapour_pressure_MPa == pytest.approx(7e-4, rel=0.05)
    assert after.viscosity_high_mPa_s < 1.2 * after.viscosity_mPa_s
    assert after.density_kg_m3 == before.density_kg_m3
    assert answer("CCO", "lab").viscosity_mPa_s == answer("CCO", "general").viscosity_mPa_s
    assert f"viscosity: {HEPTYLAMINE}" in db("diff", "general", "lab")


def test_own_values_lead_an_anchor_but_a_slipped_unit_does_not(db):
    db("import", text="smiles,T (K),viscosity (mPa s)\nCCO,298.15,1.3\nO,298.15,890\n")
    assert "check the unit: 2" in db("refit", "lab")
    ethanol, water = (
        gcpredict.predict(smiles, properties="viscosity", parameter_set="lab@draft")
        for smiles in ("CCO", "O")
    )
    assert ethanol.viscosity_mPa_s == pytest.approx(1.3, rel=0.02)
    assert ethanol.viscosity_low_mPa_s < 1.12  # the disagreement shows
    assert water.viscosity_mPa_s == pytest.approx(0.89, rel=0.01)
    db("exclude", 1, "--reason", "wet")
    assert "check the unit" in db("refit", "other", status=1)


def test_a_slipped_digit_in_a_term_stops_publishing(db):
    db("copy", "general", "trial")
    db("edit", "trial", "viscosity: trait constant", "c0=2.1", "--table", "property_terms")
    assert "The viscosity of CCCCCCCC" in db("publish", "trial", status=1)


def test_beside_densities_they_are_read_on_request():
    text = "smiles,T (K),density (g/mL),viscosity (Pa s)\nCCO,298,0.785,0.00108\nCCO,308,,0.0009\n"
    plain, asked = read(text), read(text, properties=("viscosity",))
    assert (len(plain.points), [each.row for each in plain.problems]) == (1, [3])
    assert "choose all with properties" in " ".join(plain.notes)
    assert asked.points["value"].dropna().tolist() == [1.08, 0.9]
    assert (asked.points["density_kg_m3"].count(), asked.problems) == (1, [])


@pytest.mark.parametrize("heading", ["viscosity", "viscosity (cSt)", "viscosity at 25 C"])
def test_a_unit_is_never_guessed(heading):
    with pytest.raises(TableError, match="states no unit of viscosity"):
        read(f"smiles,T (K),{heading}\nCCO,298,1.1\n")


def test_a_mixture_is_passed_over_and_an_impossible_value_is_refused():
    mixed = read("smiles,wt% in water,T (K),viscosity (cP)\nNCCO,30,298,2.5\n")
    assert mixed.points.empty
    assert "mixture's other properties" in " ".join(mixed.notes)
    found = read("smiles,T (K),γ (mN/m),η (cP)\nCCO,298,22,-1\nCCO,298,,\n")
    assert found.points.empty
    assert [each.code for each in found.problems] == ["invalid_property"] * 2


def test_thermoml_gives_the_viscosities_of_its_pure_liquids(shared_data):
    (path,) = (shared_data / "thermoml" / "xml").iterdir()
    points = read_densities(path, ImportOptions(properties=("viscosity",)), properties=True).points
    values = points[points["property"] == "viscosity"]
    hexane = values[(values["smiles"] == "CCCCCC") & (values["temperature_K"] == 298.15)]
    assert hexane["value"].tolist() == pytest.approx([0.30], rel=0.05)  # the CRC Handbook's
