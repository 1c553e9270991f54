"""An explanation is checked as a student would check it: from what is printed, and nothing else."""

import json
import re

import numpy as np
import pytest
from calculator import calculated
from fastapi.testclient import TestClient

import gcpredict
from gcpredict.api.app import create_app

SALT = "CC[n+]1ccn(C)c1.F[B-](F)(F)F"


def read(printed):
    """Each line and each column of a table, as its symbol, formula and value."""
    for block in printed.split("\n\n"):
        rows = [text.strip() for text in block.splitlines() if text.startswith("    ")]
        table = [re.split(r"  +", text) for text in rows if " = " not in text]
        for heading, *cells in list(zip(*table, strict=True))[1:]:
            yield heading.split(",")[0], "", np.array(cells, float)
        for text in rows[len(table) :]:
            symbol, *formula, value = text.split("  (")[0].split(" = ")
            yield symbol, "".join(formula), float(value.split()[0])


def follow(printed):
    """Checks each line against those above it, and gives the density from the given values."""
    shown, carried = {}, {}
    for symbol, formula, value in read(printed):
        assert symbol not in shown
        if symbol == "total":
            rounding = 1e-5 * shown["repulsion"]
            assert calculated(formula, shown) == pytest.approx(value, abs=rounding)
            assert value == pytest.approx(shown["q"], abs=rounding)
        elif formula:
            rounding = 5e-7 if symbol in ("w", "w0", "U", "L") else 0  # differences, near zero
            assert calculated(formula, shown) == pytest.approx(value, 2e-5, rounding), symbol
        shown[symbol], carried[symbol] = value, calculated(formula, carried) if formula else value
    return carried["density"]


def titles(explanation):
    return [step.title for step in explanation.steps]


@pytest.mark.parametrize("parameter_set", ["general@2", "general@1"])
@pytest.mark.parametrize("structure_only", [False, True])
@pytest.mark.parametrize(
    ("smiles", "temperature_K", "pressure_MPa"),
    [
        ("CCCCCCN", 323.15, 50),
        ("CCC(C)(N)CCOc1ccccc1", 420, 80),
        ("CCOCC(=O)OCC", 298.15, 0.1),  # its group O is of two kinds
        ("C/C=C\\CCCO", 298.15, 0.1),
        ("108-88-3", 450, "saturation"),
        ("propane", 230, 1),
        ("water", 277, 0.1),
        ("[2H]C([2H])([2H])O", 298.15, 0.1),
        (SALT, 350, 20),
        (f"{SALT}.{SALT}", 350, 20),
        ("NCCO.CC(=O)O", 298.15, 0.1),
    ],
)
def test_the_printed_numbers_give_the_density(
    smiles, temperature_K, pressure_MPa, parameter_set, structure_only
):
    choices = {"parameter_set": parameter_set, "structure_only": structure_only}
    explanation = gcpredict.explain(smiles, temperature_K, pressure_MPa, **choices)
    answer = gcpredict.predict(smiles, temperature_K, pressure_MPa, **choices)
    assert explanation.prediction == answer
    assert follow(str(explanation)) == pytest.approx(answer.density_kg_m3, rel=3e-6)
    assert ("The anchor" in titles(explanation)) == (answer.basis == "anchored")


def test_a_wrong_printed_number_would_be_noticed():
    printed = str(gcpredict.explain("CCCCCCN"))
    wrong, changes = re.subn(r"(CH3 +1 +0\.7)\d", r"\g<1>9", printed)
    assert changes == 1
    with pytest.raises(AssertionError, match="νG"):
        follow(wrong)


def test_the_ten_groups_have_their_published_values():
    """B_ii and -A_ii/B_ii at 323.15 K, from the worked example of the thesis."""
    explanation = gcpredict.explain("CCCCCCN", 323.15, 0.1, parameter_set="published")
    rows = {row.name: row.values for row in explanation.steps[1].table.rows}
    assert np.square(rows["CH3"]) == pytest.approx([1, 1, 2.61157e-6, 926.187], rel=1e-5)
    assert np.square(rows["terminal CH2"]) == pytest.approx([4, 1, 1.9354e-7, 3603.87], rel=1e-4)
    assert follow(str(explanation)) == pytest.approx(explanation.prediction.density_kg_m3, 3e-6)
    assert explanation.published is None


def test_a_group_has_a_size_that_a_chemist_would_expect():
    """Heptane and octane differ by 16 cm³/mol at 25 °C."""
    explanation = gcpredict.explain("CCCCCCCC")
    rows = {row.name: row.values for row in explanation.steps[1].table.rows}
    assert {name: row[0] for name, row in rows.items()} == explanation.prediction.groups
    assert 28 * rows["CH2"][1] == pytest.approx(16, abs=2)


@pytest.mark.parametrize("question", [("ammonia", 240, 1), ("methane", 110, 1), ("water",)])
def test_a_liquid_that_groups_cannot_predict_has_only_its_anchor(question):
    explanation = gcpredict.explain(*question)
    assert titles(explanation)[:2] == ["The state", "The anchor"]
    assert follow(str(explanation)) == pytest.approx(explanation.prediction.density_kg_m3, 3e-6)


@pytest.mark.parametrize(
    ("smiles", "choices"),
    [
        (["MEA", "water"], {"mass_fractions": "30%", "co2_loading_mol_mol": 0.4}),
        (["water", "MDEA", "piperazine"], {"mass_fractions": [0.5, 0.4]}),
        (["NCCO", "O"], {"molarity_mol_L": 5, "structure_only": True}),
        (["NCCO", "CC(=O)O"], {"mole_fractions": [0.6]}),
        (["NCCO", "CC(=O)O"], {"mole_ratio": "1:1"}),
        (["CCO", "O"], {"mole_fractions": [0]}),
        (["C" * length + "O" for length in range(1, 8)], {"mole_ratio": [1] * 7}),
        (["CCO", "O"], {"mole_fractions": [0.3], "parameter_set": "general@1"}),
        (["CCCCO", "CCCCN"], {"mole_fractions": [0.3], "parameter_set": "published"}),
    ],
)
def test_the_printed_numbers_give_a_mixtures_density(smiles, choices):
    answer = gcpredict.predict(smiles, 313.15, 5, **choices)
    printed = str(gcpredict.explain(smiles, 313.15, 5, **choices))
    assert follow(printed) == pytest.approx(answer.density_kg_m3, rel=3e-6)


def test_a_pair_says_whether_it_was_measured():
    def pair(**choices):
        explanation = gcpredict.explain(["MEA", "water"], mass_fractions=0.3, **choices)
        return explanation.steps[1].table.rows[0].name

    assert pair() == "MEA + water, measured"
    assert pair(structure_only=True) == "MEA + water, not measured"


def test_the_published_answer_stands_beside_it_or_the_reason_for_none():
    published = gcpredict.predict("heptane", parameter_set="published")
    explanation = gcpredict.explain("heptane")
    assert (explanation.published, explanation.why_not_published) == (published, None)
    assert f"{published.density_kg_m3:.1f} ±" in str(explanation)
    assert "belong to their n" in str(explanation)
    assert "lacks the group aromatic" in gcpredict.explain("toluene").why_not_published
    assert "ends at 369 K" in gcpredict.explain("decane", 400).why_not_published


def test_a_metal_is_told_its_model():
    explanation = gcpredict.explain("[Cs]", 500)
    assert explanation.prediction == gcpredict.predict("[Cs]", 500)
    assert "reference model 'song-mason'" in explanation.steps[0].text
    assert explanation.published is None


def test_flags_are_printed():
    assert "Warning (may_boil): It may boil" in str(gcpredict.explain("pentane", 330))


@pytest.mark.parametrize(
    "question", [("C1CC",), ("CCO", 600), ("CCO", -5), ("CCO", 300, "high"), (["CCO", "O"],)]
)
def test_refusals_are_those_of_predict(question):
    with pytest.raises(gcpredict.GCPredictError) as expected:
        gcpredict.predict(*question)
    with pytest.raises(type(expected.value)) as refused:
        gcpredict.explain(*question)
    assert (refused.value.code, str(refused.value)) == (expected.value.code, str(expected.value))


def test_every_front_door_gives_the_same(run):
    explanation = gcpredict.explain("CCCCCCN", 323.15, 50, structure_only=True)
    expected = json.loads(json.dumps(explanation.as_dict()))
    command = "explain", "CCCCCCN", "-T", "323.15", "-P", "500bar", "--structure-only"
    assert run(*command).stdout == f"{explanation}\n"
    assert json.loads(run(*command, "--json").stdout) == expected

    client, body = TestClient(create_app()), {"smiles": "CCCCCCN", "temperature_K": 323.15}
    asked = body | {"pressure_MPa": 50, "structure_only": True}
    assert client.post("/v1/explain", json=asked).json() == expected
    for fault in ({"temperature_K": 700}, {"smiles": "C1CC"}, {"parameter_set": "none"}):
        ours, theirs = (client.post(f"/v1/{r}", json=body | fault) for r in ("explain", "predict"))
        assert (ours.status_code, ours.json()) == (theirs.status_code, theirs.json())
        assert ours.json()["error"]["field"] in fault
