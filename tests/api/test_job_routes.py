import csv
import io
import time
from itertools import product
from unittest.mock import Mock

import pytest
from openpyxl import Workbook, load_workbook

import gcpredict
from gcpredict.api.jobs import worker
from gcpredict.api.jobs.work import Work
from gcpredict.api.settings import Settings
from gcpredict.db import job_rows, jobs

LIST = 'name,smiles,T (°C)\n=ethanol,CCO,20\n"bro""ken",C1CC,20\nwater,O,20\noctane,CCCCCCCC,50\n'


def upload(api, text=LIST, path="/v1/jobs", **fields):
    return api.post(path, files={"file": ("list.csv", text.encode())}, data=fields)


@pytest.fixture
def work(database, tmp_path):
    """Does the next job in this process."""

    def do(lease_s=1000):
        worker.run(Work(database, jobs.claim_next(database, lease_s), tmp_path, Settings()))

    return do


@pytest.mark.storage
def test_a_screen_from_upload_to_deletion(api, work):
    job = f"/v1/jobs/{upload(api, pressure_MPa='5').json()['id']}"
    assert api.get(job).json()["status"] == "queued"
    assert api.get(f"{job}/download").status_code == 409
    work()
    done = api.get(job).json()
    assert (done["status"], done["screen"]["statuses"]["error"]) == ("done", 1)

    def names(**view):
        return [row["name"] for row in api.get(f"{job}/rows", params=view).json()["rows"]]

    assert names(limit=2, offset=1) == ['bro"ken', "water"]
    assert names(sort_by="density_kg_m3") == ["octane", "=ethanol", "water", 'bro"ken']
    assert names(sort_by="density_kg_m3", descending=True, limit=1) == ["water"]
    assert names(status="error") == names(text='O"K') == ['bro"ken']
    assert names(min_density_kg_m3=750, max_density_kg_m3=900) == ["=ethanol"]
    assert api.get(f"{job}/rows?sort_by=nonsense").status_code == 422

    first = next(csv.DictReader(io.StringIO(api.get(f"{job}/download").text)))
    assert first["name"] == "'=ethanol"
    assert float(first["density_kg_m3"]) == pytest.approx(gcpredict.density("CCO", 293.15, 5))
    assert api.post(f"{job}/cancel").json()["status"] == "done"
    assert api.get(job[:-1] + "x/download").status_code == 404
    api.delete(job)
    assert api.get(job).status_code == 404


def test_a_workbook_of_a_grid(api, work):
    job = upload(api, "CCO\nO\n", temperature_K=["290", "300"], format="xlsx").json()["id"]
    work()
    book = load_workbook(io.BytesIO(api.get(f"/v1/jobs/{job}/download").content))
    header, *rows = book.active.values
    assert [row[header.index("temperature_K")] for row in rows] == [290, 300, 290, 300]


def test_a_finished_screen_is_shown_in_any_units_columns_and_format(api, work):
    fields = {"output_units": "g/mL,C", "columns": "smiles,temperature,density"}
    job = f"/v1/jobs/{upload(api, **fields).json()['id']}"
    work()
    water = {"smiles": "O", "temperature_C": 20, "density_g_mL": pytest.approx(0.9982, abs=1e-3)}
    page = api.get(f"{job}/rows?sort_by=density_g_mL&descending=true").json()
    assert (page["rows"][0], page["columns"]) == (water, list(water))
    assert page["sortable"] == ["temperature_C", "density_g_mL"]
    stored = api.get(f"{job}/download").text
    assert stored.startswith("smiles,temperature_C,density_g_mL\nCCO,20.0,0.7")
    assert api.get(f"{job}/download?format=tsv").text == stored.replace(",", "\t")

    changed = api.get(f"{job}/download?format=xlsx&output_units=lb/gal&columns=")
    assert "results.xlsx" in changed.headers["content-disposition"]
    header, *rows = load_workbook(io.BytesIO(changed.content)).active.values
    cells = dict(zip(header, rows[2], strict=True))
    assert (cells["temperature_K"], cells["canonical_smiles"]) == (293.15, "O")
    assert cells["density_lb_gal"] == pytest.approx(8.33, abs=0.01)
    for field, route in product(fields, ("rows", "download")):
        assert api.get(f"{job}/{route}?{field}=nonsense").json()["error"]["field"] == field
        assert upload(api, **{field: "nonsense"}).json()["error"]["field"] == field


def test_a_download_can_be_in_the_format_of_the_upload(api, work):
    (book := Workbook()).active.append(["CCO"])
    book.save(file := io.BytesIO())
    job = api.post("/v1/jobs", files={"file": ("list", file.getvalue())}).json()
    work()
    assert job["upload_format"] == "xlsx"
    assert api.get(f"/v1/jobs/{job['id']}/download").text.startswith("smiles,temperature_K")
    assert api.get(f"/v1/jobs/{job['id']}/download?format=upload").content.startswith(b"PK")


def test_a_file_with_only_a_header_gives_no_rows(api, work):
    job = upload(api, "id,smiles\n", columns="id,status").json()["id"]
    work()
    assert api.get(f"/v1/jobs/{job}/download").text == "id,status\n"
    assert api.get(f"/v1/jobs/{job}/rows").json()["total"] == 0


def test_a_job_started_afresh_has_each_row_once(api, work, monkeypatch):
    job = upload(api).json()["id"]
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "store_file", Mock(side_effect=KeyboardInterrupt))
        with pytest.raises(KeyboardInterrupt):
            work()
    assert api.get(f"/v1/jobs/{job}/rows").status_code == 409
    work(lease_s=-1)
    assert api.get(f"/v1/jobs/{job}/rows").json()["total"] == 4


def test_rows_with_long_cells_are_stored_a_few_at_a_time(api, work, monkeypatch):
    monkeypatch.setattr(job_rows, "add", add := Mock(wraps=job_rows.add))
    upload(api, "smiles,notes\n" + f"CCO,{'x' * 100_000}\n" * 50)
    work()
    assert [len(call.args[-1]) for call in add.call_args_list] == [40, 10]


def test_inspection_offers_the_corrections(api):
    text = "smiles,temp\nCCO,25\n"
    (question,) = upload(api, text, "/v1/inspect").json()["ambiguities"]
    assert question["option"] == upload(api, text).json()["error"]["field"] == "temperature_unit"
    settled = upload(api, text, "/v1/inspect", temperature_unit="C").json()
    assert (settled["ambiguities"], settled["temperature_column"]) == ([], "temp")


def test_limits_are_met_at_upload(service):
    api = service(max_file_rows=4, max_queued_jobs=1)
    assert upload(api, LIST + "x,C,20\n").json()["error"]["code"] == "too_large"
    assert upload(api, temperature_K="nan").status_code == 422
    assert upload(api, model="nonsense").json()["error"]["field"] == "model"
    job = upload(api).json()["id"]
    refused = upload(api)
    assert (refused.status_code, refused.headers["retry-after"]) == (429, "30")
    assert api.post(f"/v1/jobs/{job}/cancel").json()["status"] == "cancelled"
    assert upload(api).status_code == 202


def test_a_refit_makes_a_draft_unless_it_is_cancelled(api, token, amines, work, database, tmp_path):
    api.headers.update(token)
    assert api.post("/v1/refits", json={"name": "lab"}).json()["error"]["code"] == "nothing_to_fit"
    api.post("/v1/measurements", files={"file": amines.read_bytes()})
    cancelled, kept, late = (api.post("/v1/refits", json={"name": "lab"}).json() for _ in range(3))

    claim = jobs.claim_next(database, 1000)
    api.post(f"/v1/jobs/{cancelled['id']}/cancel")
    worker.run(Work(database, claim, tmp_path, Settings(), reported=time.monotonic() + 1000))
    assert api.get("/v1/parameter-sets/lab@draft").status_code == 404

    work()
    (errors,) = api.get(f"/v1/jobs/{kept['id']}").json()["refit"]["comparison"]["measured"]
    assert errors["after_percent"] < 0.1
    assert api.get("/v1/parameter-sets/lab@draft").json()["changed_by"] == "token:steward"
    work()
    assert api.get(f"/v1/jobs/{late['id']}").json()["error"]["code"] == "conflict"


def test_the_service_ends_an_overlong_job_and_later_forgets_it(service, wait_for):
    api = service(runs_jobs=True, job_timeout_seconds=0.01, job_keep_seconds=1.5)
    job = "/v1/jobs/" + upload(api, "CCO\n" * 100_000).json()["id"]
    assert "limit" in wait_for(lambda: api.get(job).json()["error"])["message"]
    wait_for(lambda: api.get(job).status_code == 404)


def test_unread_columns_are_named_and_can_be_passed_over(api, work):
    text = "name,Widget,Bath (°C)\nethanol,7,60\n"
    expected = [
        {"name": "Widget", "suggests": None},
        {"name": "Bath (°C)", "suggests": "temperature"},
    ]
    assert upload(api, text, "/v1/inspect").json()["unread_columns"] == expected
    for ignored, warnings in (([], {"unread_column": 1}), (["Bath (°C)"], {})):
        job = upload(api, text, ignore_columns=ignored).json()["id"]
        work()
        done = api.get(f"/v1/jobs/{job}").json()["screen"]
        assert (done["unread_columns"], done["warnings"]) == (
            expected[: 2 - len(ignored)],
            warnings,
        )
