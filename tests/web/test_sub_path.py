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


def unlock(user, token):
    user.field("Token").fill(token["Authorization"].split()[1])
    user.field("Token").press("Enter")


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
    unlock(user, token)
    user.button("Refit").click()
    expect(user.rows("Dropped edits of lab@1")).to_contain_text(["group CH2NH2"])
    expect(user.rows("Widened intervals")).to_contain_text(["CCO"])
    assert user.fits_a_phone()


def test_measured_mixtures_are_drawn_and_excluded_by_import(page, user, token, expect):
    page.on("dialog", lambda dialog: dialog.accept("the wrong bottle"))
    page.goto("#database/measurements")
    unlock(user, token)
    rows = "methanol,20,20,966.6\nmethanol,50,20,915.6\nmethanol,50,25,912.2\n"
    user.upload("blends.csv", "name,wt% in water,T (°C),density (kg/m3)\n" + rows)
    expect(page.locator("main")).to_contain_text("This would add 3 measurements")
    user.button("Import").click()
    expect(user.rows("Imports").first).to_contain_text("blends.csv")

    question = "#predict?smiles=O&smiles=CO&mass_fractions=0.5&temperature_K=293.15"
    page.goto(question)
    (against_water,) = user.traces("composition", "measured")
    assert against_water["x"] == pytest.approx([80, 50])
    assert against_water["y"] == [966.6, 915.6]
    assert user.traces("temperature", "measured")[0]["y"] == [915.6, 912.2]

    page.goto("#database/measurements")
    user.button("Exclude all").first.click()
    expect(user.button("Restore all").first).to_be_visible()
    expect(user.rows("Measurements").last).to_contain_text("the wrong bottle")
    page.goto(question)
    assert user.traces("composition", "measured") == []


def test_a_steward_s_viscosities_are_listed_drawn_and_refitted(page, user, token, expect):
    page.goto("#database/measurements")
    unlock(user, token)
    user.upload("own.csv", "name,T (°C),viscosity (cP)\noctane,25,0.508\noctane,50,0.385\n")
    user.button("Import").click()
    expect(page.locator(".notice.ok")).to_contain_text("Added 2")
    user.field("Property").select_option("viscosity")
    expect(user.column("Measurements", 6)).to_have_text(["0.508", "0.385"])

    page.goto("#predict?smiles=octane&plot=viscosity")
    assert user.traces("temperature", "measured")[0]["y"] == [0.508, 0.385]
    assert user.traces("pressure", "measured") == []
    page.goto("#database/refit")
    user.field("Name of the new set").fill("viscous")
    user.field("Only this compound").fill("octane")
    user.button("Refit").click()
    expect(user.rows("Error on the other properties")).to_contain_text(["viscosity"])
