"""The page on a server and a database of its own, behind a proxy's sub-path."""

import sqlite3
from contextlib import closing

import pytest

PREFIX = "/tools/density"


@pytest.fixture
def page(browser, database, serve):
    """The browser plays the proxy, and strips PREFIX. Any other address fails the test."""
    if not database.file:
        pytest.skip("the page is the same with either database")
    _, behind, _ = serve("--root-path", PREFIX)
    home, faults = f"{behind.base_url}{PREFIX}/", []

    def forward(route):
        if not route.request.url.startswith(home):
            faults.append(route.request.url)
            return route.abort()
        return route.continue_(url=route.request.url.replace(PREFIX, "", 1))

    with browser.browser.new_context(base_url=home) as context:
        context.route("**", forward)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        yield page
    assert faults == []


def test_the_page_and_the_api_s_own_page_work(page, user, expect):
    page.goto("#predict?smiles=CCO")
    assert user.traces("temperature", "measured") == []
    user.follow("Screen")
    user.upload("list.csv", "smiles\nCCO\n")
    user.button("Screen").click()
    expect(user.rows("Results")).to_contain_text(["CCO"])
    assert f"{PREFIX}/v1/jobs/" in page.locator("a[download]").evaluate("(link) => link.href")
    user.follow("API")
    page.get_by_text("/health", exact=True).click()
    user.button("Try it out").click()
    user.button("Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"status": "ok"')


def test_a_locked_database_does_not_hold_up_the_plots(page, database, expect):
    with closing(sqlite3.connect(database.file)) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        page.goto("#predict?smiles=CCO")
        expect(page.locator(".plots")).to_contain_text("Stored measurements are not shown")
        expect(page.locator(".plot:has(.main-svg)")).to_have_count(2)


def test_a_refit_warns_of_lost_edits_and_wider_intervals(page, user, run, token, tmp_path, expect):
    file = tmp_path / "wet.csv"  # about 2 % above dry ethanol
    file.write_text("smiles,T (K),density (kg/m3)\nCCO,293.15,805\nCCO,303.15,796.5\n")
    run("db", "import", file)
    run("db", "copy", "general", "lab")
    run("db", "edit", "lab", "group CH2NH2", "r0=0.01")
    run("db", "publish", "lab")
    page.goto("#database/refit")
    user.field("Token").fill(token["Authorization"].split()[1])
    user.field("Token").press("Enter")
    user.button("Refit").click()
    expect(user.rows("Dropped edits of lab@1")).to_contain_text(["group CH2NH2"])
    expect(user.rows("Widened intervals")).to_contain_text(["CCO"])
    assert user.fits_a_phone()
