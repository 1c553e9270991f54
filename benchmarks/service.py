"""The request rate of POST /v1/predict against an empty FastAPI route on the same server.

    python benchmarks/service.py

Needs wrk. One worker, 64 connections on loopback, access log off for both routes. Requests cycle
through 200 compounds, each time at another state. The target is a third, with no errors.
"""

import argparse
import json
import os
import re
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from fastapi import FastAPI

from gcpredict.api.app import create_app

TARGET = 1 / 3
ENDS = ("", "O", "N", "Cl", "Br", "OC", "C#N", "C(C)=O", "C(=O)OC", "c1ccccc1")
STEMS = ["C" * n for n in range(5, 10)]
SMILES = [head + stem + end for head in ("", "CC(C)", "CO", "F") for stem in STEMS for end in ENDS]
SCRIPT = """
local smiles, requests, sent = {%s}, {}, 0
function init()
  for n = 1, 5000 do
    local body = string.format('{"smiles": "%%s", "temperature_K": %%.2f, "pressure_MPa": %%.1f}',
                               smiles[n %% #smiles + 1], 290 + n / 100, 0.1 + n %% 7)
    requests[n] = wrk.format("POST", nil, {["Content-Type"] = "application/json"}, body)
  end
end
function request()
  sent = sent + 1
  return requests[sent %% #requests + 1]
end
"""


def app_with_empty_route() -> FastAPI:
    app = create_app()

    @app.post("/empty")
    async def empty() -> None:
        pass

    app.router.routes.insert(0, app.router.routes.pop())  # so that it is found at once
    return app


def load(url: str, script: Path, seconds: int) -> tuple[float, int]:
    """Requests a second, and how many failed."""
    command = ["wrk", "-t1", "-c64", f"-d{seconds}s", "--timeout", "10s", "-s", str(script), url]
    report = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    failures = re.findall(r"(?:connect|read|write|timeout|3xx responses:) (\d+)", report)
    return float(re.findall(r"Requests/sec:\s*([\d.]+)", report)[0]), sum(map(int, failures))


def wait_until_listening(port: int, server: subprocess.Popen[bytes]) -> None:
    while server.poll() is None:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    sys.exit("The server did not start.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=int, default=3)
    options = parser.parse_args()
    if not shutil.which("wrk"):
        sys.exit("This benchmark needs wrk: apt-get install wrk.")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder) / "requests.lua"
        script.write_text(SCRIPT % ", ".join(map(json.dumps, SMILES)))
        os.environ["GCPREDICT_DATABASE_URL"] = f"sqlite:///{folder}/benchmark.sqlite3"
        command = [sys.executable, "-m", "uvicorn", "--factory", "service:app_with_empty_route"]
        command += ["--app-dir", str(Path(__file__).parent), "--port", str(port)]
        with subprocess.Popen([*command, "--log-level", "warning"]) as server:
            try:
                wait_until_listening(port, server)
                urls = [f"http://127.0.0.1:{port}{path}" for path in ("/empty", "/v1/predict")]
                runs = [
                    [load(url, script, options.seconds) for url in urls]
                    for _ in range(options.rounds)
                ]
            finally:
                server.terminate()
    for (empty, _), (predict, _) in runs:
        print(f"empty {empty:7,.0f}/s   predict {predict:7,.0f}/s   ratio {predict / empty:.2f}")
    ratio = statistics.median(predict[0] / empty[0] for empty, predict in runs)
    errors = sum(failed for run in runs for _, failed in run)
    print(f"median ratio {ratio:.2f} (target: at least {TARGET:.2f}); {errors} errors")
    sys.exit(ratio < TARGET or errors > 0)


if __name__ == "__main__":
    main()
