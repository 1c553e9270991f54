"""Messages at every front door: in the user's units, and by the names of their own controls."""

import ast
import re
from pathlib import Path
from urllib.parse import urlencode

import pytest

import gcpredict
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.titles import TITLES
from gcpredict.presentation.wording import UserWording
from gcpredict.sentences import PLAIN, Advice, Sentence, Untyped, joined

ROOT = Path(__file__).parents[1]
US = UserWording(OutputUnits().changed("lb/gal,F,psig"))
BASE_UNIT = re.compile(r"\d (?:K|MPa|kg/m³)(?!\w)")
FIELD = re.compile(r"\{(\w+):([a-z_]{3,})[^{}]*\}")


@pytest.fixture(scope="module")
def texts():
    """Every text in the source but the docstrings, with its file."""
    found = []
    for path in (
        path for name in ("gcpredict", "db", "api") for path in (ROOT / name).rglob("*.py")
    ):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        found += [
            (path.relative_to(ROOT), node.value)
            for node in nodes
            if isinstance(node, ast.Constant) and isinstance(node.value, str)
            if node not in docstrings
        ]
    return found


def test_every_field_of_every_template_is_spoken_in_the_users_units(texts):
    fields = [field for _, text in texts for field in FIELD.finditer(text)]
    assert len(fields) > 80
    for field in fields:
        value = {"span": (300.0, 400.0), "option": "solvent"}.get(field[2], 300.0)
        said = US.say(Sentence(field[0], **{field[1]: value}))
        assert said.startswith("Did you mean") or not BASE_UNIT.search(said), field[0]


def test_only_the_command_line_speaks_of_flags(texts):
    flag = re.compile(r"(?<![\w-])--[a-z]+.* | --[a-z]")
    assert [text for path, text in texts if "cli" not in path.parts and flag.search(text)] == []


def test_advice_is_left_out_where_there_is_no_such_control():
    words = joined("Name it.", Advice("Or set {solvent:option}."))
    assert PLAIN.say(words) == "Name it. Or set solvent."
    assert UserWording(controls={"solvent": "--in"}).say(words) == "Name it. Or set --in."
    assert UserWording(controls={"pure": "--pure"}).say(words) == "Name it."


def test_a_slip_is_asked_about_once_and_only_if_it_was_typed():
    cold = Sentence("Cold. {T:slip}", T=25.0)
    assert str(joined(cold, cold)) == "Cold. Did you mean 25 °C, which is 298.15 K? Cold."
    assert str(Untyped(cold)) == UserWording(typed_temperature=None).say(cold) == "Cold."


def test_titles_are_of_codes_that_exist(texts):
    codes = {text for path, text in texts if path.name != "titles.py"}
    assert set(TITLES) - codes == set()


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (
            "solve CCO O --density 7.8lb/gal -T 68F -P 0psig --find mass-fraction",
            "7.8 lb/gal at 68 °F, 0 psig",
        ),
        # Ethanol has 789.3 kg/m³ at 20 °C and water 998.2, which are 6.59 and 8.33 lb/gal.
        (
            "solve CCO O --density 9lb/gal -T 68F --find mass-fraction",
            r"from 6\.5[89]\d to 8\.33\d lb/gal",
        ),
        (
            "solve O --density 0.9999g/mL -P 1bar --find temperature --between -5:20C",
            r"fits a temperature of \d\.\d °C",
        ),
        (
            "solve O --density 1.2g/mL --find temperature --between 10:20C",
            "from 10.0 °C to 20.0 °C .* Widen --between",
        ),
        (
            "solve CCCCCC --fill-temperature 68F --fill-pressure 50psig -T 120F",
            r"Pressure +\d+ psig",
        ),
        (
            "solve CCCCCC --fill-temperature 298C -T 320C",
            "At filling: 298 °C .* Did you mean 298 K",
        ),
        ("solve CCCCCC --fill-temperature 20C", "final temperature, with --temperature"),
        ("correlate CCO -T 20:120C -P 1bar", "May boil: from 78 to 120 °C. At 120 °C and 1 bar"),
        (
            "correlate CCO -T 20:300C -P 100bar",
            r"temperature\. There are answers from 2\d to 23\d °C",
        ),
        ("transport [Cs] -T 600C -P 0.1bar", r"may boil: .* roughly 0\.\d+ bar"),
        ("heavy-water -T 100C -P 10bar", r"condenses above 0\.96\d bar"),
        ("table MEA CO2 --mass-fractions 90%", "give --co2-loading"),
        ("predict CCO -T 200C -P 9000barg", r"is \d+ bar above"),
        ("predict MEA water --molarity 5 -T 100F", "taken at 77 °F"),
        ("predict sodium water --mass-fractions 0.5", "'sodium' is metallic"),
        ("predict tetramethyltin", "'tetramethyltin' is"),
        ("predict TFA butylamine --mole-fractions 0.5", "'TFA' and 'butylamine' react"),
    ],
)
def test_commands_answer_as_they_were_asked(run, command, expected):
    result = run(*command.split())
    said = result.stdout + result.stderr
    assert re.search(expected, said), said


def test_a_temperature_that_was_found_is_no_slip():
    found = gcpredict.solve("CCCCCC", 790, find="temperature")
    assert (found.value < 150, "solid" in found.message) == (True, True)
    assert "Did you mean" not in found.message


def test_help_sets_the_reference_models_apart(run):
    ordinary, apart = run("--help").stdout.split("Liquid metals and heavy-water vapour:")
    assert "transport" not in ordinary
    assert "Rb and Cs only. Ordinary viscosities come from predict --properties" in " ".join(
        apart.split()
    )


def worded(**pairs):
    return {"Gcpredict-Wording": urlencode(pairs)}


def message(answer):
    content = answer.json()
    return (content.get("error") or content.get("rows", [content])[0])["message"]


@pytest.mark.parametrize(
    ("route", "body", "expected"),
    [
        ("predict", {"smiles": "O", "temperature_K": 260}, "melting point is 32.1 °F"),
        ("predict", {"smiles": "CCO", "temperature_K": 600}, "620.33 °F is above"),
        ("grid", {"smiles": "O", "temperature_K": [260]}, "melting point is 32.1 °F"),
        ("screen", {"rows": [{"smiles": "O", "temperature_K": 260}]}, "melting point is 32.1 °F"),
        (
            "solve",
            {"smiles": "O", "find": "temperature", "density_kg_m3": 1198.264},
            "gives 10 lb/gal",
        ),
        (
            "solve",
            {"smiles": "O", "find": "temperature", "density_kg_m3": [1198.264]},
            "gives 10 lb/gal",
        ),
        ("correlate", {"smiles": "O", "temperature_K": [300, 400]}, "from 212 to 260 °F"),
    ],
)
def test_the_service_speaks_in_the_output_units_or_the_headers(api, route, body, expected):
    units = "lb/gal,F,psig"
    assert expected in message(api.post(f"/v1/{route}", json=body | {"output_units": units}))
    answer, plain = (
        api.post(f"/v1/{route}", json=body, headers=each) for each in (worded(units=units), {})
    )
    assert expected in message(answer)
    assert '_F"' not in answer.text  # the numbers stay in base units
    assert BASE_UNIT.search(message(plain))


def test_the_header_names_controls_and_the_unit_that_was_typed(api):
    def said(body, **pairs):
        return message(api.post("/v1/predict", json=body, headers=worded(**pairs)))

    mixture = {"smiles": ["CCO", "O"]}
    assert "set mass_fractions." in said(mixture)
    assert "set “Mass %”." in said(mixture, **{"label.mass_fractions": "“Mass %”"})
    assert "For example" not in said(mixture, **{"label.pure": "Pure"})
    hot = {"smiles": "CCO", "temperature_K": 571.15}
    assert "Did you mean 298 K, and not 298 °C?" in said(hot, typed_temperature="C")
    assert "Did you mean" not in said(hot)
    assert "Did you mean" not in said(hot | {"temperature_K": 571.3}, typed_temperature="none")


def test_the_header_can_keep_a_rows_message_to_some_flags(api):
    body = {
        "rows": [{"smiles": ["CCO", "O"], "mass_fractions": [0.5], "temperature_K": 400}],
        "properties": "viscosity",
    }
    said = message(api.post("/v1/screen", json=body, headers=worded(flags="property_not_given")))
    assert said.startswith("No viscosity is given")
    assert "may boil" in message(api.post("/v1/screen", json=body))
    assert "may boil" not in said


@pytest.mark.parametrize(
    "header", ["unit=C", "units=C,F", "typed_temperature=bar", "label.pure=%00", "label.a=b&" * 500]
)
def test_a_faulty_header_is_refused(api, header):
    answer = api.post("/v1/predict", json={"smiles": "O"}, headers={"Gcpredict-Wording": header})
    assert (answer.status_code, answer.json()["error"]["code"]) == (422, "invalid_request")
    assert "Gcpredict-Wording" in message(answer)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"density_kg_m3": 700, "find": "temperature", "pressure_MPa": 2000}, "pressure_MPa"),
        ({"density_kg_m3": 700, "find": "pressure", "temperature_K": 20}, "temperature_K"),
        (
            {"fill_temperature_K": 290, "fill_pressure_MPa": -1, "temperature_K": 300},
            "fill_pressure_MPa",
        ),
    ],
)
def test_solve_blames_the_field_at_fault(api, body, field):
    assert (
        api.post("/v1/solve", json={"smiles": "CCCCCC", **body}).json()["error"]["field"] == field
    )


SLIPS = "smiles,T ({unit})\nCCO,{value}\n"


@pytest.mark.parametrize(
    ("table", "arguments", "expected"),
    [
        (SLIPS.format(unit="C", value=298), [], "571.15 K is above .* mean 298 K, and not 298 °C"),
        (SLIPS.format(unit="K", value=25), [], "Did you mean 25 °C"),
        ("smiles\nCCO\n", ["-T", "298C", "--output-units", "C"], "298 °C is above .* mean 298 K"),
        ("smiles,T\nCCO,25\n", [], "Set --temperature-unit to one of"),
        ("smiles,wt%\nNCCO,30\n", [], "with --solvent"),
    ],
)
def test_a_screen_knows_its_units_and_flags(run, tmp_path, table, arguments, expected):
    (source := tmp_path / "list.csv").write_text(table)
    result = run("screen", source, *arguments)
    assert re.search(expected, result.stdout + result.stderr)


def test_the_librarys_screen_speaks_of_keywords_and_output_units():
    rows = gcpredict.screen([{"smiles": "CCO", "T (C)": 298}], output_units="C")
    assert re.match("298 °C is above .* Did you mean 298 K", rows.message[0])
    with pytest.raises(gcpredict.GCPredictError, match="Set temperature_unit to one of"):
        gcpredict.screen([{"smiles": "CCO", "T": 25}])


def test_a_subcommand_of_db_speaks_of_its_own_flags(run, url, tmp_path):
    (source := tmp_path / "points.csv").write_text("T (K),density (kg/m3)\n298.15,785\n")
    assert "name it with --smiles. Set --structure-column" in run("db", "import", source).stderr


def test_a_file_of_readings_is_answered_in_the_units_asked_for(run, tmp_path):
    (source := tmp_path / "meter.csv").write_text("T (F),density (g/mL)\n68,1.5\n")
    arguments = "--readings", source, "--find", "mass-fraction"
    assert "gives 1.5 g/mL" in run("solve", "CCO", "O", *arguments, "--output-units", "g/mL").stdout


def test_a_job_keeps_the_wording_of_its_upload(service, wait_for):
    api, file = service(runs_jobs=True), ("list.csv", SLIPS.format(unit="C", value=298))
    job = api.post("/v1/jobs", files={"file": file}, data={"output_units": "F"}).json()["id"]
    wait_for(lambda: api.get(f"/v1/jobs/{job}").json()["status"] == "done")
    said = message(api.get(f"/v1/jobs/{job}/rows"))
    assert re.match("568.4 °F is above .* Did you mean 298 K, and not 298 °C", said)
