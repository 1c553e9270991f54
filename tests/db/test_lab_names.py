"""A lab's own names, from the command line, the library and the service."""

import json

import pytest

import gcpredict
from gcpredict.screening import processes
from gcpredict.structures.names import lab
from gcpredict.structures.names.lab import LabNames

RARE = "CCCCC(F)CCC(C)OCC"


@pytest.fixture(autouse=True)
def forgotten_afterwards(url):
    yield
    lab.use(LabNames())


def test_a_name_serves_wherever_a_smiles_does(run):
    assert run("db", "names", "add", "LX-12", RARE, "--note", "trial").exit_code == 0
    answer = gcpredict.predict("lx 12, 99%")
    assert (answer, answer.name) == (gcpredict.predict(RARE), "LX-12")
    assert gcpredict.density("LX-12") == pytest.approx(answer.density_kg_m3)
    assert gcpredict.predict(["LX-12", "hexane"], mole_fractions=[0.5]).name == "LX-12 + hexane"
    assert gcpredict.screen({"solvent": ["LX-12"]})["canonical_smiles"][0] == RARE
    assert RARE in run("groups", "LX-12").stdout
    with pytest.raises(gcpredict.StructureError) as raised:
        gcpredict.predict("LX-122")
    assert "LX-12" in raised.value.choices


@pytest.mark.storage
def test_a_name_settles_an_ambiguity_and_a_change_is_seen_at_once(run):
    for meaning in ("triethanolamine", "triethylamine"):
        run("db", "names", "add", "TEA", meaning)
        assert gcpredict.predict("TEA").name == meaning
        run("db", "names", "remove", "tea")
    with pytest.raises(gcpredict.StructureError, match="several"):
        gcpredict.predict("TEA")
    log = json.loads(run("db", "log", "--json").stdout)["rows"]
    assert [(row["action"], row["subject"]) for row in log[:2]] == [
        ("remove name", "TEA"),
        ("add name", "TEA"),
    ]
    assert log[0]["before"]["smiles"] == "CCN(CC)CC"


def test_a_metal_can_be_named(run):
    run("db", "names", "add", "coolant", "sodium")
    assert gcpredict.predict("coolant", 500) == gcpredict.predict("[Na]", 500)


@pytest.mark.parametrize(
    ("name", "compound", "words"),
    [
        ("Ethanol", "CO", "built in"),
        ("[bmim][BF4]", "CO", "built in"),
        ("BN", "CO", "read as a structure"),
        ("MEA 30%", "NCCO", "mixture"),
        ("=1+1", "CO", "begin with a letter"),
        ("x" * 101, "CO", "100 characters"),
        ("lx12", "CO", "already means"),
        ("new", "C1CC", "never closed"),
        ("new", "xylene", "mixture"),
    ],
)
def test_a_name_that_could_mislead_is_refused(run, name, compound, words):
    run("db", "names", "add", "LX-12", RARE)
    refused = run("db", "names", "add", name, compound)
    assert (refused.exit_code, words in refused.stderr) == (1, True)
    assert json.loads(run("db", "names", "list", "--json").stdout)["total"] == 1


@pytest.mark.storage
def test_names_come_back_from_a_backup(run, tmp_path):
    run("db", "names", "add", "LX-12", RARE)
    run("db", "backup", tmp_path / "backup")
    run("db", "names", "remove", "LX-12")
    run("db", "restore", tmp_path / "backup", "--replace")
    assert gcpredict.predict("LX-12").canonical_smiles == RARE
    assert run("db", "names", "add", "LX-13", "CCO").exit_code == 0


def test_an_import_reads_them(run, tmp_path):
    run("db", "names", "add", "LX-12", RARE)
    (tmp_path / "own.csv").write_text("name,T (K),density (kg/m3)\nLX-12,298.15,870\n")
    assert f"Took 'LX-12' to be {RARE}" in run("db", "import", tmp_path / "own.csv").output
    lab.use(LabNames())
    run("db", "names", "add", "LX-13", "CCO")
    assert "870" in run("db", "measurements", "--smiles", "lx12").stdout


def test_workers_that_start_afresh_are_told_them(run, tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "_is_safe_to_fork", lambda: False)
    run("db", "names", "add", "LX-12", RARE)
    (tmp_path / "list.csv").write_text("solvent\n" + "LX-12\n" * 20_000)
    output = run("screen", tmp_path / "list.csv", "--jobs", "2", "--columns", "canonical_smiles")
    assert set(output.stdout.splitlines()[1:]) == {f"LX-12,{RARE}"}


def test_the_service_keeps_and_completes_them(api, token):
    new = {"name": "Solvent 7/b", "smiles": RARE}
    assert api.post("/v1/lab-names", json=new).status_code == 401
    assert api.post("/v1/lab-names", json=new, headers=token).json()["added_by"] == "token:steward"
    again = api.post("/v1/lab-names", json=new, headers=token)
    assert (again.status_code, again.json()["error"]["field"]) == (409, "name")
    assert api.get("/v1/names?prefix=solv").json()["rows"][0]["name"] == "Solvent 7/b"
    assert api.post("/v1/predict", json={"smiles": "solvent 7/B"}).json()["name"] == "Solvent 7/b"
    assert api.get("/v1/lab-names").json()["total"] == 1
    removals = [
        api.delete("/v1/lab-names", params={"name": "Solvent 7/b"}, headers=token) for _ in "12"
    ]
    assert [each.status_code for each in removals] == [200, 404]
