import json
from dataclasses import asdict, replace

import pytest

import gcpredict
from gcpredict import evidence
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.evidence import gather_evidence
from gcpredict.engine.options import Options

UNMEASURED = "CCCCC(C)CCNCC"


def test_an_anchor_shows_what_the_set_stores():
    general = load_parameter_set("general@1")
    anchor = general.anchors["CCO"]._replace(sources="crc\n10.1000/x", left_out_error=-0.004)
    found = gather_evidence("OCC", Options(replace(general, anchors={"CCO": anchor})), 5)
    (ethanol,) = found.components
    assert (ethanol.basis, ethanol.similar, found.notes) == ("anchored", (), ())
    own = ethanol.measured
    assert (own.points, own.max_pressure_MPa) == (anchor.points, anchor.max_pressure_MPa)
    assert own.min_temperature_K < 298 < own.max_temperature_K
    assert own.sources[0].startswith("CRC Handbook")
    assert (own.sources[1], own.left_out_error) == ("10.1000/x", -0.004)


def test_older_sets_say_what_they_lack():
    for smiles in ("CCO", UNMEASURED):
        notes = evidence(smiles, parameter_set="general@1").notes
        assert notes == ("general@1 stores no sources or left-out errors.",)
    published = evidence("CCCCCC", parameter_set="published")
    assert published.components[0].similar == ()
    assert "stores no measurements" in published.notes[0]


@pytest.mark.parametrize(
    ("smiles", "shared"),
    [(UNMEASURED, "N"), ("CCCCCC(CC)CCCC(C)CCCl", "Cl"), ("CCCCCC(C)n1cc[n+](CC)c1.[I-]", "[n+]")],
)
def test_the_similar_compounds_share_its_chemistry(smiles, shared):
    (found,) = evidence(smiles, similar=3).components
    assert (found.basis, found.measured) == ("groups", None)
    assert [shared in row.smiles for row in found.similar] == [True] * 3
    assert 1 > found.similar[0].similarity >= found.similar[2].similarity > 0.4


@pytest.mark.parametrize("smiles", ["CCCCO", "[2H]OCCCC"])
def test_from_structure_alone_a_measured_compound_heads_its_list(smiles):
    nearest = evidence(smiles, structure_only=True).components[0].similar[0]
    assert (nearest.smiles, nearest.similarity) == ("CCCCO", 1)


def test_a_mixture_says_which_pairs_were_measured():
    components = ["O", "NCCO", UNMEASURED, "OCCN"]
    found = evidence(components)
    assert [each.basis for each in found.components] == ["anchored", "anchored", "groups"]
    assert [pair.is_measured for pair in found.pairs] == [True, False, False]
    assert not any(pair.is_measured for pair in evidence(components, structure_only=True).pairs)


def test_an_acid_with_an_amine_brings_in_their_salt():
    general = load_parameter_set("general@2")
    by_pairs = replace(general, natures=general.natures or {"O": None})
    found = gather_evidence(["NCCO", "CC(=O)O"], Options(by_pairs), 5)
    assert found.components[2].canonical_smiles == "CC(=O)[O-].[NH3+]CCO"
    assert "1:1 salt" in found.notes[0]


def test_a_metal_says_whose_constants_it_has():
    assert "own fit" in evidence("[Hg]").notes[0]
    assert "Mozaffari" in evidence("[Na]").notes[0]


@pytest.mark.parametrize(
    ("smiles", "options", "code"),
    [
        ("C1CC", {}, "invalid_smiles"),
        (["O", "[Na]"], {}, "metal_in_mixture"),
        ("[Fe]", {}, "unsupported_element"),
        ("CCO", {"similar": -1}, "invalid_option"),
        ("CCO", {"similar": "5"}, "invalid_option"),
    ],
)
def test_refusals(smiles, options, code):
    with pytest.raises(gcpredict.GCPredictError) as refusal:
        evidence(smiles, **options)
    assert refusal.value.code == code


def test_the_command_prints_the_same(run):
    nearest = evidence(UNMEASURED).components[0].similar[0]
    shown = run("evidence", "O", UNMEASURED).stdout
    (line,) = (line for line in shown.splitlines() if line.startswith(f"{nearest.smiles} "))
    assert f"{nearest.left_out_error * 100:+.2f} %" in line
    assert "Reference equation of state" in shown
    assert json.loads(run("evidence", "O", "NCCO", "--json").stdout)["pairs"][0]["is_measured"]


def test_the_api_gives_the_same(service):
    client, smiles = service(), ["O", "CCCCCCCN"]
    answer = client.post("/v1/evidence", json={"smiles": smiles, "similar": 2}).json()
    assert answer == json.loads(json.dumps(asdict(evidence(smiles, similar=2))))
    assert answer["components"][1]["similar"][0]["smiles"] == "CCCCN"
    refused = client.post("/v1/evidence", json={"smiles": "C1CC"})
    assert (refused.status_code, refused.json()["error"]["field"]) == (422, "smiles")
