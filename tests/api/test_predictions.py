import asyncio
import json
import re
from dataclasses import asdict
from xml.etree import ElementTree

import httpx
import pytest
from fastapi.testclient import TestClient

import gcpredict
from gcpredict.api import predictor
from gcpredict.api.app import create_app
from gcpredict.api.settings import Settings

JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def client():
    limits = Settings(max_batch_rows=5, max_grid_states=12, max_body_bytes=5000)
    return TestClient(create_app(limits))


def from_library(**question):
    return json.loads(json.dumps(asdict(gcpredict.predict(**question))))


@pytest.mark.parametrize(
    "question",
    [
        {"smiles": "CCCCCCN", "temperature_K": 323.15, "pressure_MPa": 50},
        {"smiles": "CCO", "structure_only": True},
        {"smiles": ["NCCO", "O"], "mass_fractions": [0.3]},
        {"smiles": ["CCO", "O", "CO"], "mole_fractions": [0.2, 0.3, 0.5]},
        {"smiles": "[Cs]", "temperature_K": 500, "model": "gma"},
        {"smiles": "C" * 220},
    ],
)
def test_the_service_answers_as_the_library_does(client, question):
    assert client.post("/v1/predict", json=question).json() == from_library(**question)


def test_a_check_value_of_the_published_method(client):
    question = {"smiles": "CCCCCCN", "temperature_K": 323.15, "pressure_MPa": 140}
    answer = client.post("/v1/predict", json=question | {"parameter_set": "published"}).json()
    assert answer["molar_density_mol_L"] == pytest.approx(8.0896, abs=1e-4)


@pytest.mark.parametrize(
    ("body", "status", "field"),
    [
        ('{"smiles": "C1CC"}', 422, "smiles"),
        ('{"smiles": "\\ud800"}', 422, "smiles"),
        ('{"smiles": 5}', 422, "smiles"),
        ('{"smiles": ["CCO", 5]}', 422, "smiles.1"),
        ("{}", 422, "smiles"),
        ('{"smiles": "CCO", "temperature_K": NaN}', 422, "temperature_K"),
        ('{"smiles": "CCO", "temperature_K": 1e999}', 422, "temperature_K"),
        ('{"smiles": "CCO", "temperature_K": true}', 422, "temperature_K"),
        ('{"smiles": "CCO", "temperature_K": 25}', 422, "temperature_K"),
        ('{"smiles": "CCO", "temperature_K": 900}', 422, "temperature_K"),
        ('{"smiles": "CCO", "pressure_MPa": -1}', 422, "pressure_MPa"),
        ('{"smiles": "CCO", "temperature": 350}', 422, "temperature"),
        ('{"smiles": ["CCO", "O"], "mass_fractions": [30]}', 422, "mass_fractions"),
        ('{"smiles": "CCO", "model": "nope"}', 422, "model"),
        ('{"smiles": "CCO", "parameter_set": "nope"}', 404, "parameter_set"),
        ('{"smiles": ', 422, None),
        ("[]", 422, None),
        (b'{"smiles": "\xff"}', 400, None),
        (" " * 5001, 413, None),
    ],
    ids=lambda value: str(value)[:50],
)
def test_bad_input_has_one_shape_and_names_its_field(client, body, status, field):
    response = client.post("/v1/predict", content=body, headers=JSON)
    error = json.loads(response.text, parse_constant=pytest.fail)["error"]
    assert (response.status_code, error["field"]) == (status, field)
    assert set(error) == {"code", "message", "field", "choices", "rows"}


def test_nesting_too_deep_for_any_python_has_that_shape():
    client = TestClient(create_app(Settings()))
    test_bad_input_has_one_shape_and_names_its_field(client, "[" * 500_000, 400, None)


def test_wrong_addresses_and_undeclared_lengths_have_that_shape_too(client):
    assert client.get("/v1/nothing").json()["error"]["code"] == "not_found"
    assert client.get("/v1/predict").json()["error"]["code"] == "method_not_allowed"
    chunked = client.post("/v1/predict", content=iter([b" " * 3000] * 2), headers=JSON)
    assert (chunked.status_code, chunked.json()["error"]["code"]) == (413, "body_too_large")


def test_requests_that_arrive_together_share_a_batch_but_not_their_fate(client, monkeypatch):
    sizes, real = [], predictor.predict_batch

    def counting(substances, *states, **method):
        sizes.append(len(substances))
        if "CCCl" in substances:
            raise RuntimeError("a fault")
        return real(substances, *states, **method)

    async def ask(questions):
        transport = httpx.ASGITransport(client.app, raise_app_exceptions=False)
        async with httpx.AsyncClient(transport=transport, base_url="http://localhost") as caller:
            return await asyncio.gather(*(caller.post("/v1/predict", json=q) for q in questions))

    monkeypatch.setattr(predictor, "predict_batch", counting)
    good = [{"smiles": "C" * n + "O", "temperature_K": 290 + n} for n in range(1, 7)]
    good.append({"smiles": "CCO", "structure_only": True})
    *answers, refused, failed = asyncio.run(ask([*good, {"smiles": "C("}, {"smiles": "CCCl"}]))
    assert max(sizes) > 1
    assert [answer.json() for answer in answers] == [from_library(**each) for each in good]
    assert (refused.status_code, failed.json()["error"]["code"]) == (422, "internal_error")


def test_a_grid_has_a_row_for_each_state(client):
    grid = {"smiles": "CCO", "temperature_K": [300, 900], "pressure_MPa": [0.1, 50]}
    rows = client.post("/v1/grid", json=grid).json()["rows"]
    assert [(row["temperature_K"], row["pressure_MPa"], row["status"]) for row in rows] == [
        (300, 0.1, "ok"),
        (300, 50, "ok"),
        (900, 0.1, "error"),
        (900, 50, "error"),
    ]
    assert rows[1]["density_kg_m3"] == pytest.approx(gcpredict.density("CCO", 300, 50))
    assert rows[2]["density_kg_m3"] is None
    assert client.post("/v1/grid", json={"smiles": "C("}).json()["error"]["field"] == "smiles"


def test_a_grid_over_composition_ends_at_the_pure_liquids(client):
    grid = {
        "smiles": ["CCO", "O"],
        "mole_fractions": [[0], [0.5], [1]],
        "temperature_K": [290, 300],
    }
    rows = client.post("/v1/grid", json=grid).json()["rows"]
    assert rows[1]["density_kg_m3"] == pytest.approx(gcpredict.density("O", 300))
    assert rows[4]["density_kg_m3"] == pytest.approx(gcpredict.density("CCO", 290))
    assert rows[2]["excess_volume_cm3_mol"] < 0  # ethanol and water contract


def test_a_batch_keeps_its_bad_rows(client):
    rows = [{"smiles": "CCO"}, {"smiles": ["CCO", "O"]}, {"smiles": ""}]
    answers = client.post("/v1/screen", json={"rows": rows}).json()["rows"]
    assert [row["flags"] for row in answers] == [[], ["invalid_mixture"], ["empty_smiles"]]
    assert client.post("/v1/screen", json={"rows": []}).json() == {"rows": []}


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/v1/screen", {"rows": [{"smiles": "CCO"}] * 6}),
        ("/v1/grid", {"smiles": "CCO", "temperature_K": [300] * 4, "pressure_MPa": [1] * 4}),
        ("/v1/grid", {"smiles": ["CCO", "O"], "mass_fractions": [[0.5]] * 7}),
    ],
)
def test_limits(client, path, body):
    response = client.post(path, json=body)
    assert (response.status_code, response.json()["error"]["code"]) == (422, "too_large")


@pytest.mark.parametrize("smiles", ["NCCO", "[2H]OC", "CCn1cc[n+](C)c1.F[B-](F)(F)F"])
def test_the_picture_shows_each_group_in_its_colour(client, smiles):
    found = client.post("/v1/groups", json={"smiles": smiles}).json()
    circles = [
        each for each in ElementTree.fromstring(found["svg"]).iter() if "ellipse" in each.tag
    ]
    drawn = {
        each.get("class"): re.search("fill:(#......)", each.get("style"))[1].lower()
        for each in circles
    }
    assert drawn == {
        f"atom-{atom}": found["colours"][group["name"]]
        for group in found["groups"]
        for atoms in group["atoms"]
        for atom in atoms
    }
    assert len(set(found["colours"].values())) == len(found["groups"])


def test_the_documentation_page_needs_no_other_host(client):
    addresses = re.findall(r'(?:src|href)="([^"]+)"', client.get("/docs").text)
    assert addresses
    for address in addresses:
        assert address.startswith("/")
        assert client.get(address).status_code == 200


def test_the_documented_examples_are_answered(client):
    schemas = client.get("/openapi.json").json()["components"]["schemas"]
    for name in ("Predict", "Grid", "Screen"):
        for example in schemas[f"{name}Request"]["examples"]:
            assert client.post(f"/v1/{name.lower()}", json=example).status_code == 200


@pytest.mark.parametrize(
    "composition",
    [
        {"mass_fractions": ["30%"], "co2_loading_mol_mol": 0},
        {"mole_ratio": "1:2"},
        {"molality_mol_kg": [7]},
        {"molarity_mol_L": [5]},
    ],
)
def test_compositions_as_people_give_them(client, composition):
    mixture = {"smiles": ["NCCO", "O"]}
    listed = {name: [value] for name, value in composition.items()}
    answers = [
        client.post("/v1/predict", json=mixture | composition).json(),
        *client.post("/v1/grid", json=mixture | listed).json()["rows"],
        *client.post("/v1/screen", json={"rows": [mixture | composition]}).json()["rows"],
    ]
    expected = gcpredict.density(**mixture, **composition)
    assert [each["density_kg_m3"] for each in answers] == pytest.approx([expected] * 3, rel=1e-10)


@pytest.mark.parametrize(
    ("composition", "field"),
    [
        ({"mole_ratio": "1:2:3"}, "mole_ratio"),
        ({"molarity_mol_L": 30}, "molarity_mol_L"),
        ({"mass_fractions": [True]}, "mass_fractions.0"),
        ({"mass_fractions": 0.3, "co2_loading_mol_mol": -1}, "co2_loading_mol_mol"),
    ],
)
def test_a_refused_composition_names_its_field(client, composition, field):
    response = client.post("/v1/predict", json={"smiles": ["NCCO", "O"], **composition})
    assert (response.status_code, response.json()["error"]["field"]) == (422, field)
