"""Retakes docs/screenshot.png, from a server with a new database. Needs the dev extra."""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests" / "fixtures"))

from services import running_server  # noqa: E402

QUESTION = "/#predict?smiles=MDEA&temperature_K=313.15"

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    database = f"sqlite:///{Path(folder, 'db.sqlite3')}"
    with running_server(Path(folder), GCPREDICT_DATABASE_URL=database) as (_, client, _):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1320, "height": 900})
        page.goto(f"{client.base_url}{QUESTION}")
        page.locator(".pressure .main-svg").first.wait_for(timeout=120_000)
        page.screenshot(path=ROOT / "docs" / "screenshot.png", full_page=True)
