"""The real server, in processes of its own."""

import shutil
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from gcpredict.db import sets
from gcpredict.db.audit import change


def test_a_job_outlives_a_killed_server_and_logs_hold_no_secrets(serve, wait_for, token, database):
    process, api, log = serve()
    rows = "".join(f"{'C' * (1 + n % 9)}O,{290 + n / 1000}\n" for n in range(5000))
    job_id = api.post("/v1/jobs", files={"file": f"smiles,T/K\n{rows}".encode()}).json()["id"]
    job = f"/v1/jobs/{job_id}"
    wait_for(lambda: api.get(job).json()["stage"].startswith("Predicted"))
    assert api.post("/v1/predict", json={"smiles": "CCO"}).status_code == 200
    assert api.get("/v1/token?smiles=ClCCBr", headers=token).status_code == 200
    process.kill()
    process.wait()
    written = log.read_text()
    assert "GET /v1/jobs/*" in written
    for secret in (job_id, token["Authorization"].split()[1], "ClCCBr"):
        assert secret not in written

    _, api, _ = serve(GCPREDICT_JOB_LEASE_SECONDS="2")
    wait_for(lambda: api.get(job).json()["status"] == "done")
    assert api.get(f"{job}/download").text.count("\n") == 5001
    assert api.get(f"{job}/rows").json()["total"] == 5000

    # A default that another process chose arrives without a restart.
    with change(database, "ann") as current:
        sets.choose_default(current, "published")
    question = {"smiles": "CCCCO"}
    wait_for(
        lambda: api.post("/v1/predict", json=question).json()["parameter_set"] == "published@1"
    )


def test_workers_end_with_a_killed_server(serve, wait_for):
    process, api, log = serve("--workers", "2")
    wait_for(lambda: log.read_text().count("startup complete") == 2)
    process.kill()
    wait_for(lambda: log.read_text().count("Finished server process") == 2, seconds=30)
    with pytest.raises(httpx.ConnectError):
        api.get("/health")


def test_schemathesis_finds_no_server_error(serve, token, amines, tmp_path):
    if not (program := shutil.which("schemathesis", path=Path(sys.executable).parent)):
        pytest.skip("needs schemathesis, from the dev extra")
    _, api, _ = serve(GCPREDICT_MAX_QUEUED_JOBS="2")
    api.post("/v1/measurements", files={"file": amines.read_bytes()}, headers=token)
    checks = "not_a_server_error,response_schema_conformance,status_code_conformance"
    run = subprocess.run(
        [
            *(program, "run", f"{api.base_url}/openapi.json", "--checks", checks),
            *("--header", f"Authorization: {token['Authorization']}"),
            *("--phases", "examples,fuzzing", "--max-examples", "5", "--seed", "1"),
            *("--suppress-health-check", "all", "--request-timeout", "120"),
        ],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert run.returncode == 0, run.stdout[-6000:]
