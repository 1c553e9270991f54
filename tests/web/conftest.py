"""Headless Chromium against a real server whose shipped sets are cut down for speed."""

import csv
import os
import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest
from services import running_server

from gcpredict.db import shipped_sets, tokens
from gcpredict.db.audit import change
from gcpredict.db.opening import open_database

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
PHONE = {"width": 360, "height": 700}
DESKTOP = {"width": 1280, "height": 800}
PATIENCE_MS = 30_000


def unavailable(reason):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


@pytest.fixture(scope="session")
def package():
    return lambda name, reason: find_spec(name) or unavailable(reason)


@pytest.fixture(scope="session")
def playwright_api():
    try:
        from playwright import sync_api
    except ImportError:
        unavailable("needs playwright, from the dev extra")
    return sync_api


@pytest.fixture(scope="session")
def chromium(playwright_api):
    return next(filter(None, map(shutil.which, BROWSERS)), None) or unavailable(
        "needs chromium on PATH"
    )


@pytest.fixture(scope="session")
def expect(playwright_api):
    playwright_api.expect.set_options(timeout=PATIENCE_MS)
    return playwright_api.expect


# Not for the session: Playwright keeps an event loop running, which other tests must not meet.
@pytest.fixture(scope="module")
def browser(playwright_api, chromium, api):
    with playwright_api.sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        context = launched.new_context(base_url=str(api.base_url), viewport=DESKTOP)
        context.set_default_timeout(PATIENCE_MS)
        yield context


@pytest.fixture(scope="session")
def site_database(chromium, small_sets, tmp_path_factory):
    url = f"sqlite:///{tmp_path_factory.mktemp('site') / 'site.sqlite3'}"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shipped_sets, "FOLDER", small_sets)
        open_database(url)
    return url


@pytest.fixture(scope="session")
def secret(site_database):
    with change(open_database(site_database), "ann") as current:
        return tokens.create(current, "steward")


@pytest.fixture(scope="session")
def api(site_database, tmp_path_factory):
    """A client of the server that the browser visits."""
    settings = {"GCPREDICT_DATABASE_URL": site_database, "GCPREDICT_MAX_UPLOAD_BYTES": "1000000"}
    with running_server(tmp_path_factory.mktemp("log"), **settings) as (_, client, _):
        yield client


@pytest.fixture
def page(browser, api):
    """Fails its test on a script error, a request to another site, or a breach of the policy."""
    site, faults = str(api.base_url), []
    page = browser.new_page()

    def note_request(request):
        if not request.url.startswith((site, "data:", "blob:")):
            faults.append(request.url)

    def note_message(message):
        # Plotly brings a style sheet for maps, which the page has no use for.
        is_plotly_style = "inline style" in message.text and "plotly" in message.location["url"]
        if "Content Security Policy" in message.text and not is_plotly_style:
            faults.append(message.text)

    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("request", note_request)
    page.on("console", note_message)
    yield page
    if page.url.startswith(site):
        page.evaluate("localStorage.clear()")
    page.close()
    assert faults == []


@pytest.fixture
def no_plots(page):
    """Plotly takes seconds to load."""
    page.route("**/plotly.min.js", lambda route: route.abort())


class User:
    """What a person does and sees, by the labels on the page."""

    def __init__(self, page):
        self.page = page

    def field(self, label):
        return self.page.get_by_label(label, exact=True).and_(self.page.locator("input, select"))

    def error_beside(self, label):
        return self.page.locator(f"#{self.field(label).get_attribute('aria-describedby')}")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def follow(self, name):
        self.page.get_by_role("link", name=name, exact=True).click()

    def rows(self, table):
        return self.page.get_by_role("table", name=table, exact=True).locator("tbody tr")

    def column(self, table, number):
        return self.rows(table).locator(f"td:nth-child({number})")

    def upload(self, name, text):
        content = text if isinstance(text, bytes) else text.encode()
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        self.page.set_input_files("[type=file]", file)

    def download(self, control):
        with self.page.expect_download() as started:
            control.click()
        return Path(started.value.path())

    def saved(self, quantity):
        """The records of a plot's CSV file."""
        file = self.download(self.page.locator(f".{quantity} .corner"))
        return list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))

    def traces(self, quantity, kind):
        plot = self.page.locator(f".figure.{quantity} .plot:has(.main-svg):visible")
        return plot.evaluate("(plot, kind) => plot.data.filter((t) => t.meta === kind)", kind)

    def density(self):
        """The answer's density and the half-width of its interval."""
        value, _, half_width, *_ = self.page.locator(".density:visible").inner_text().split()
        return float(value), float(half_width)

    def unfold(self, title):
        self.page.locator("summary:visible", has_text=title).first.click()

    def take_a_phone(self):
        self.page.set_viewport_size(PHONE)

    def fits_a_phone(self):
        self.page.set_viewport_size(PHONE)
        width = self.page.evaluate("document.documentElement.scrollWidth")
        self.page.set_viewport_size(DESKTOP)
        return width <= 360


@pytest.fixture
def user(page):
    return User(page)
