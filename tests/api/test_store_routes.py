import gzip
import re
from typing import get_args

import pytest

from gcpredict.api.routes.sets import TableName
from gcpredict.db import loading, tokens
from gcpredict.db.audit import change
from gcpredict.sets.parameter_set import TABLES

ROWS = "/v1/parameter-sets/lab@draft/tables/contributions"
OPEN_TO_ALL = (
    r"/v1/(predict|grid|screen|groups|inspect|jobs|reference|solve|correlate|evidence|explain)"
)


def answering_set(api):
    return api.post("/v1/predict", json={"smiles": "CCO"}).json()["parameter_set"]


def test_every_change_needs_an_active_token(api, database):
    writes = [
        (method, re.sub("{.*?}", "constants", path))
        for path, methods in api.get("/openapi.json").json()["paths"].items()
        for method in methods
        if method != "get" and not re.match(OPEN_TO_ALL, path)
    ]

    def refusals(secret):
        headers = {"Authorization": f"Bearer {secret}"} if secret else {}
        replies = [api.request(method, path, headers=headers) for method, path in writes]
        return {(reply.status_code, reply.json()["error"]["code"]) for reply in replies}

    assert len(writes) > 10
    assert refusals(None) == refusals("guess") == {(401, "writes_disabled")}
    with change(database, "ann") as current:
        secret = tokens.create(current, "old")
        tokens.create(current, "new")
    assert refusals(secret) == {(422, "invalid_request")}
    with change(database, "ann") as current:
        tokens.revoke(current, "old")
    assert refusals(None) == refusals(secret) == {(401, "unauthorized")}


def test_edit_publish_and_roll_back(api, token):
    api.headers.update(token)
    first = answering_set(api)
    draft = api.post("/v1/parameter-sets", json={"name": "lab"}).json()
    edit = {"key": "group CH2NH2", "values": {"r0": 0.01}, "revision": draft["revision"]}
    draft = api.patch(ROWS, json=edit).json()
    stale = api.patch(ROWS, json=edit)
    assert (stale.status_code, stale.json()["error"]["code"]) == (409, "stale_revision")
    new = {"key": "group SiH3", "values": {"size": 2}, "revision": draft["revision"]}
    draft = api.post(ROWS, json=new).json()
    assert api.get(ROWS, params={"text": "SiH3"}).json()["rows"][0]["values"]["size"] == 2
    draft = api.delete(ROWS, params={"key": "group SiH3", "revision": draft["revision"]}).json()

    (changed,) = api.get("/v1/parameter-sets/lab@draft/diff").json()["changes"]
    assert changed["after"] == {"r0": 0.01}
    assert api.get("/v1/parameter-sets/lab@draft/validation").json()["problems"] == []
    publication = {"revision": draft["revision"], "as_default": True}
    api.post("/v1/parameter-sets/lab@draft/publish", json=publication)
    assert answering_set(api) == api.get("/health").json()["parameter_set"] == "lab@1"
    assert api.delete("/v1/parameter-sets/lab@1", params={"revision": 1}).status_code == 409

    api.put("/v1/default-set", json={"parameter_set": "published"})
    for status in (200, 409):  # a second click does not go back twice
        reply = api.post("/v1/default-set/rollback", json={"current": "published@1"})
        assert (reply.status_code, answering_set(api)) == (status, "lab@1")
    api.post("/v1/default-set/rollback", json={"current": "lab@1"})
    assert answering_set(api) == first
    entry = api.get("/v1/audit").json()["rows"][0]
    assert (entry["actor"], entry["before"], entry["after"]) == ("token:steward", "lab@1", first)


def test_export_import_and_discard(api, token):
    file = {"file": api.get("/v1/parameter-sets/published/export").content}
    assert api.post("/v1/parameter-sets/import", files=file, headers=token).status_code == 409
    draft = api.post("/v1/parameter-sets/import", files=file, data={"name": "x"}, headers=token)
    group = api.get("/v1/parameter-sets/x@draft/groups/CH3?temperature_K=323.15").json()
    assert group["group"]["B_ii"] == pytest.approx(2.61157e-6, rel=1e-5)  # as published
    api.delete(f"/v1/parameter-sets/x?revision={draft.json()['revision']}", headers=token)
    assert api.get("/v1/parameter-sets/x@draft").status_code == 404


def test_measurements(api, token, amines):
    api.headers.update(token)
    file = {"file": ("<b>amines</b>.csv", amines.read_bytes())}
    assert api.post("/v1/measurements", files=file, data={"dry_run": "true"}).json()["added"] == 12
    assert api.get("/v1/measurements").json()["total"] == 0
    api.post("/v1/measurements", files=file)
    api.post("/v1/measurements/exclude", json={"ids": [1, 2], "reason": "'; DROP TABLE x; --"})
    assert api.post("/v1/measurements/include", json={"ids": [2]}).json() == {"changed": 1}
    page = api.get("/v1/measurements?smiles=NCCCCCC&excluded=false&limit=2&offset=1").json()
    assert (page["total"], [row["id"] for row in page["rows"]]) == (11, [3, 4])
    assert len(api.get("/v1/measurements/classic-fit?smiles=CCCCCCN").json()["isotherms"]) == 3
    assert api.get("/v1/measurements?text=%00").status_code == 422


def test_a_sheet_of_one_pure_compound(api, token):
    def send(**fields):
        file = {"file": b"T/K,density kg/m3,wt%\n293.15,789.3,99.9\n"}
        return api.post("/v1/measurements", files=file, data=fields, headers=token).json()

    assert send(smiles="C1CC")["error"]["field"] == "smiles"
    assert send(smiles="OCC")["error"]["field"] == "pure"
    assert send(smiles="OCC", pure="true")["added"] == 1
    assert api.get("/v1/measurements").json()["rows"][0]["smiles"] == "CCO"


def test_a_refused_import_says_what_would_settle_it(service, token):
    api = service(max_file_rows=3, max_unpacked_bytes=1000, max_upload_bytes=5000)

    def error(content):
        return api.post("/v1/measurements", files={"file": content}, headers=token).json()["error"]

    unitless = error(b"smiles,T/K,density\nCCO,298,785\n")
    assert (unitless["field"], unitless["choices"][0]) == ("density_unit", "kg/m3")
    table = b"smiles,T/K,density kg/m3\nCCO,298,785\n"
    assert [row["row"] for row in error(table + b"C(,298,785\n")["rows"]] == [3]
    assert error(table + b"CO,298,786\n" * 3)["code"] == "too_large"
    assert error(gzip.compress(b"<?xml version='1.0'?>" + b" " * 9000))["code"] == "too_large"
    assert error(b" " * 5001)["code"] == "body_too_large"


def test_predictions_ride_out_an_outage_and_the_rest_heals(api, backend, url, monkeypatch):
    monkeypatch.setattr(loading, "FRESH_SECONDS", 0)
    label = answering_set(api)
    backend.set_reachable(url, False)
    assert answering_set(api) == label
    assert api.get("/health").json() == {"status": "degraded", "parameter_set": label}
    refused = api.get("/v1/parameter-sets")
    assert (refused.status_code, refused.json()["error"]["code"]) == (503, "database_unavailable")
    assert "127.0.0.1" not in refused.text
    backend.set_reachable(url, True)
    assert api.get("/health").json()["status"] == "ok"
    assert api.get("/v1/parameter-sets").status_code == 200


def test_every_table_of_a_set_can_be_reached():
    assert get_args(TableName) == tuple(TABLES)


def test_mixtures_are_imported_listed_and_excluded(api, token):
    api.headers.update(token)
    rows = "".join(f"NCCO,30,{loading},25,{1011 + 210 * loading}\n" for loading in (0, 0.1, 0.2))
    file = {"file": ("mea.csv", f"SMILES,wt% amine,CO2 loading,T/°C,density kg/m3\n{rows}")}
    assert api.post("/v1/measurements", files=file).json()["error"]["field"] == "solvent"
    report = api.post("/v1/measurements", files=file, data={"solvent": "water"}).json()
    assert (report["added"], report["mixtures"], report["import_id"]) == (3, 1, 1)

    last = api.get("/v1/measurements", params={"smiles": ["O", "OCCN"]}).json()["rows"][-1]
    assert (last["mass_fractions"], last["co2_loading_mol_mol"]) == ([0.7, 0.3], 0.2)
    assert api.get("/v1/measurements", params={"smiles": "NCCO"}).json()["total"] == 0

    def changed(action, **body):
        return api.post(f"/v1/measurements/{action}", json=body).json().get("changed")

    assert changed("exclude", import_id=1, reason="old sample") == 3
    assert changed("include", ids=["1-2"]) == 2
    assert changed("include") is changed("include", ids=[1], import_id=1) is None
    (listed,) = api.get("/v1/measurements/imports").json()["rows"]
    assert (listed["file"], listed["points"], listed["excluded"]) == ("mea.csv", 3, 1)
