import csv
import json

import numpy as np
import pytest

import gcpredict

SPIRIT, AMINE = ["CCO", "O"], ["NCCO", "O"]


def holds(solution, value):
    return solution.lower_bound <= value <= solution.upper_bound


def refusal(*arguments, **choices):
    with pytest.raises(gcpredict.GCPredictError) as caught:
        gcpredict.solve(*arguments, **choices)
    return caught.value


@pytest.mark.parametrize(
    ("find", "smiles", "known", "keyword", "value"),
    [
        ("pressure", "CCCCCCN", {"temperature_K": 320}, "pressure_MPa", 43.0),
        ("temperature", "CCCCCCN", {"pressure_MPa": 5}, "temperature_K", 341.0),
        ("temperature", "CCCCCC", {"pressure_MPa": "saturation"}, "temperature_K", 400.0),
        ("temperature", "[Na]", {}, "temperature_K", 611.0),
        ("temperature", SPIRIT, {"mole_ratio": "1:2"}, "temperature_K", 311.0),
        ("mass_fraction", SPIRIT, {"temperature_K": 300}, "mass_fractions", 0.37),
        ("mole-fraction", SPIRIT, {}, "mole_fractions", 0.81),
    ],
)
def test_it_undoes_a_prediction(find, smiles, known, keyword, value):
    def predicted(at):
        return gcpredict.predict(smiles, **known, **{keyword: at})

    density = predicted(value).density_kg_m3
    found = gcpredict.solve(smiles, density, find=find, **known)
    assert found.value == pytest.approx(value, rel=1e-7)
    # At each bound, the reading lies on the edge of the prediction's own interval.
    for edge in map(predicted, (found.lower_bound, found.upper_bound)):
        assert abs(edge.density_kg_m3 - density) == pytest.approx(edge.uncertainty_kg_m3, rel=1e-3)
    assert found.uncertainty == max(
        found.value - found.lower_bound, found.upper_bound - found.value
    )


def test_a_measured_strength_is_within_the_interval():
    found = gcpredict.solve(SPIRIT, 935.18, 293.15, find="mass_fraction")  # 40 %, by OIML's tables
    assert holds(found, 0.4)
    assert found.uncertainty < 0.04
    assert (found.status, found.other_solutions) == ("ok", ())


def test_the_readings_uncertainty_adds_in_quadrature():
    plain, rough = (
        gcpredict.solve("CCO", 820, find="pressure", density_uncertainty_kg_m3=u) for u in (0, 3)
    )
    own = gcpredict.predict("CCO", pressure_MPa=plain.value).uncertainty_kg_m3
    assert rough.value == pytest.approx(plain.value)
    assert rough.uncertainty / plain.uncertainty == pytest.approx(np.hypot(own, 3) / own, rel=0.05)


def test_the_other_components_keep_their_proportions():
    blend = ["CCO", "CO", "O"]
    density = gcpredict.density(blend, mass_fractions=[0.5, 0.1, 0.4])
    found = gcpredict.solve(blend, density, find="mass_fraction", mass_fractions=[0.2, 0.8])
    assert found.value == pytest.approx(0.5)
    assert "adding up to 1" in str(refusal(blend, 900, find="mass_fraction", mass_fractions=[0.2]))


def test_an_amine_has_a_solution_on_each_side_of_its_maximum():
    found = gcpredict.solve(AMINE, 1006, 313.15, find="mass_fraction")
    (other,) = found.other_solutions
    assert found.value < 0.45 and other.value > 0.85
    assert gcpredict.density(AMINE, 313.15, mass_fractions=[other.value]) == pytest.approx(1006)
    assert "several_solutions" in found.flags
    strong = gcpredict.solve(AMINE, 1006, 313.15, find="mass_fraction", between=(0.7, 1))
    assert (strong.value, strong.other_solutions) == (pytest.approx(other.value), ())


def test_at_the_maximum_the_density_hardly_fixes_the_strength():
    strengths = np.linspace(0, 1, 201)
    densities = gcpredict.density(AMINE, 313.15, mass_fractions=strengths[:, None])
    below = gcpredict.solve(AMINE, densities.max() - 0.01, 313.15, find="mass_fraction")
    assert {"several_solutions", "poorly_determined"} <= set(below.flags)
    above = gcpredict.solve(AMINE, densities.max() + 0.1, 313.15, find="mass_fraction")
    assert above.flags[:2] == ("nearest_match", "poorly_determined")
    assert above.value == pytest.approx(strengths[densities.argmax()], abs=0.01)
    error = refusal(AMINE, 1100, 313.15, find="mass_fraction")
    assert error.code == "no_solution"
    assert f"from {densities.min():.1f} to {densities.max():.1f} kg/m³" in str(error)


def test_warm_water_comes_before_its_supercooled_twin():
    found = gcpredict.solve("O", 998.207, find="temperature")
    assert holds(found, 293.15)
    (cold,) = found.other_solutions
    assert cold.value < 273 and "may_be_solid" in cold.flags
    assert "poorly_determined" in gcpredict.solve("O", 999.9, find="temperature").flags


def test_rinse_water_just_beyond_the_range_is_water():
    found = gcpredict.solve(SPIRIT, gcpredict.density("O") + 0.01, find="mass_fraction")
    assert (found.value, found.flags) == (0, ("nearest_match",))


def test_arrays_broadcast_and_a_bad_reading_spoils_only_itself():
    densities = [[935.0, 2000.0, np.nan, 850.0]]
    found = gcpredict.solve(SPIRIT, densities, [[290], [300]], find="mass_fraction")
    assert found.status.tolist() == [["ok", "error", "error", "ok"]] * 2
    assert found.flags[0, 1:3].tolist() == [("no_solution",), ("invalid_density",)]
    alone = gcpredict.solve(SPIRIT, 850, 300, find="mass_fraction")
    assert (found.value[1, 3], found.uncertainty[1, 3]) == (alone.value, alone.uncertainty)
    assert found.max_density_kg_m3[1, 1] == pytest.approx(gcpredict.density("O", 300))
    assert gcpredict.solve("O", [], find="pressure").value.shape == (0,)


# By their reference equations, filled at 293.15 K and 0.5 MPa and warmed to 323.15 K.
@pytest.mark.parametrize(("smiles", "megapascals"), [("O", 24.47), ("Cc1ccccc1", 36.14)])
def test_a_blocked_in_liquid(smiles, megapascals):
    filling = {"fill_temperature_K": 293.15, "fill_pressure_MPa": 0.5}
    found = gcpredict.solve(smiles, temperature_K=323.15, **filling)
    assert holds(found, megapascals)
    assert found.value == pytest.approx(megapascals, rel=0.1)
    back = gcpredict.solve(smiles, pressure_MPa=found.value, find="temperature", **filling)
    assert back.value == pytest.approx(323.15)


def test_the_error_of_the_filling_density_cancels():
    choices = {"temperature_K": 299.15, "structure_only": True}
    blocked = gcpredict.solve("CCCCCCN", fill_temperature_K=298.15, **choices)
    read = gcpredict.solve("CCCCCCN", blocked.density_kg_m3, find="pressure", **choices)
    assert blocked.value == pytest.approx(read.value)
    assert blocked.uncertainty < 0.5 * blocked.value < read.uncertainty / 5


@pytest.mark.parametrize(
    ("arguments", "choices", "code", "words"),
    [
        (("CCO", 0.79), {"find": "pressure"}, "no_solution", "g/cm³"),
        (("CCO", None, 280), {"fill_temperature_K": 300}, "no_solution", "no longer fills"),
        (("CCO", None, 300), {"fill_temperature_K": 20}, "invalid_state", "At filling"),
        (("CCO", None, 600), {"fill_temperature_K": 300}, "supercritical", "critical"),
        (("CCO",), {"fill_temperature_K": 300}, "invalid_option", "final temperature"),
        (("CCO", 800, 310), {"fill_temperature_K": 300}, "invalid_option", "not both"),
        (("[Na]", None, 510), {"fill_temperature_K": 500}, "pressure_outside_model", "compress"),
        (("CCO", 800), {}, "invalid_option", "Say what to find"),
        (("CCO", 800, 300), {"find": "temperature"}, "invalid_option", "do not give it"),
        (("CCO", -1), {"find": "pressure"}, "invalid_density", "No liquid has a density of -1"),
        (("CCO", 800), {"find": "mass_fraction"}, "invalid_mixture", "two components"),
        (("C1CC", 800), {"find": "temperature"}, "invalid_smiles", "ring"),
        ((SPIRIT, 900), {"find": "mass_fraction", "between": (0, 50)}, "invalid_option", "0 to 1"),
        ((SPIRIT, [1, 2], [3, 4, 5]), {"find": "mass_fraction"}, "invalid_option", "broadcast"),
    ],
)
def test_refusals(arguments, choices, code, words):
    error = refusal(*arguments, **choices)
    assert error.code == code
    assert words in str(error)


def test_a_set_with_no_volumes_for_co2_does_not_call_a_solvent_unloaded():
    choices = {"mass_fractions": [0.3], "parameter_set": "general@1"}
    error = refusal(AMINE, gcpredict.density(AMINE, **choices), find="co2_loading", **choices)
    assert error.code == "unsupported_loading"


def test_the_command_and_the_route_agree_with_the_library(run, api):
    expected = gcpredict.solve(AMINE, 1003.4, 313.15, find="mass_fraction")
    asked = ("--density", "1.0034 g/mL", "-T", "40C", "--find", "mass-fraction", "--json")
    printed = json.loads(run("solve", *AMINE, *asked).stdout)
    body = {"smiles": AMINE, "find": "mass_fraction", "temperature_K": 313.15}
    served = api.post("/v1/solve", json=body | {"density_kg_m3": 1003.4}).json()
    assert printed == served
    assert (served["value"], served["uncertainty"]) == (expected.value, expected.uncertainty)
    assert served["other_solutions"][0]["value"] == expected.other_solutions[0].value
    rows = api.post("/v1/solve", json=body | {"density_kg_m3": [1003.4, 5]}).json()["rows"]
    assert [row["value"] for row in rows] == [expected.value, None]


def test_the_route_names_the_field_at_fault_and_has_a_limit(service):
    def fault(**fields):
        answer = service(max_batch_rows=3).post("/v1/solve", json={"smiles": "CCO"} | fields)
        assert answer.status_code == 422
        return answer.json()["error"]["code"], answer.json()["error"]["field"]

    assert fault(find="pressure", density_kg_m3=5) == ("no_solution", "density_kg_m3")
    assert fault(find="pressure", density_kg_m3=[800] * 4) == ("too_large", "density_kg_m3")
    assert fault(find="pressure", density_kg_m3="x") == ("invalid_request", "density_kg_m3")
    assert fault(find="colour", density_kg_m3=800) == ("invalid_option", "find")
    assert fault(fill_temperature_K=20, temperature_K=300)[1] == "fill_temperature_K"


def solved_file(run, text, *arguments):
    done = run("solve", *arguments, "--readings", "-", input=text)
    return list(csv.DictReader(done.stdout.splitlines())), done


def test_a_density_meters_export(run):
    text = (
        "Exported 3 May\n"
        "Sample;Density (g/cm³);Density Temperature (°C);U (g/cm³);nominal wt%;status\n"
        "A;0,9352;20;0,004;40;valid\nB;0,85;;;70;\nC;1,2;20;;1;\nD;n/a;20;;1;\n"
    )
    rows, done = solved_file(run, text, *SPIRIT, "--find", "mass-fraction")
    expected = gcpredict.solve(
        SPIRIT, 935.2, 293.15, find="mass_fraction", density_uncertainty_kg_m3=4
    )
    assert float(rows[0]["value"]) == expected.value
    assert float(rows[0]["uncertainty"]) == expected.uncertainty
    assert (rows[0]["Sample"], rows[0]["input_status"]) == ("A", "valid")
    assert [row["flags"] for row in rows] == ["", "invalid_state", "no_solution", "invalid_number"]
    assert "Readings: 1 ok, 3 error." in done.stderr


def test_a_rows_own_composition_is_read_or_refused(run):
    density = gcpredict.density(SPIRIT, 310, mass_fractions=[0.6])
    asked = (*SPIRIT, "--find", "temperature")
    rows, _ = solved_file(run, f"density_kg_m3,mass fraction (%)\n{density},60\n", *asked)
    assert float(rows[0]["value"]) == pytest.approx(310)
    text = f"density_kg_m3,wt%\n{density},60\n"
    _, done = solved_file(run, text, *asked, "--mass-fractions", 0.2)
    assert "would be ignored" in done.stderr


def test_a_file_needs_a_temperature_and_is_never_overwritten(run, tmp_path):
    path = tmp_path / "meter.csv"
    path.write_text("density_kg_m3\n935.2\n")
    asked = ("solve", *SPIRIT, "--find", "mass-fraction", "--readings", path)
    assert "--temperature is not given" in run(*asked).stderr
    assert "overwrite" in run(*asked, "-T", "20C", "-o", path).stderr
    assert run(*asked, "-T", "20C", "-o", tmp_path / "out.jsonl").exit_code == 0
    assert json.loads((tmp_path / "out.jsonl").read_text())["value"] == pytest.approx(0.4, abs=0.02)


def test_a_loading_from_a_reading_and_from_a_file(run):
    def density(strength, loading):
        return gcpredict.density(
            AMINE, 313.15, mass_fractions=[strength], co2_loading_mol_mol=loading
        )

    found = gcpredict.solve(
        AMINE, density(0.3, 0.4), 313.15, find="co2_loading", mass_fractions=0.3
    )
    assert (found.value, found.co2_loading_mol_mol) == pytest.approx((0.4, 0.4))
    assert found.uncertainty < 0.1
    assert "taken as given" not in found.message
    text = f"density_kg_m3,wt%,CO2 loading\n{density(0.25, 0.2)},25,0.2\n"
    for find, expected in (("co2-loading", 0.2), ("mass-fraction", 0.25)):
        rows, _ = solved_file(run, text, *AMINE, "-T", "40C", "--find", find)
        assert float(rows[0]["value"]) == pytest.approx(expected)
