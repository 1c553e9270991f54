import json

import pytest

MARKUP = '<a href="x">notebook</a>'


def unlock(user, secret):
    user.field("Token").fill(secret)
    user.field("Token").press("Enter")


def default_set(api):
    return api.get("/health").json()["parameter_set"]


def test_import_refit_publish_and_roll_back(page, user, api, secret, amines, expect):
    page.on("dialog", lambda dialog: dialog.accept("air in the cell"))
    shipped = default_set(api)
    text = amines.read_text().replace(" (mol/L)", "").replace("thesis", "")
    page.goto("/#database/measurements")
    user.upload(f"{MARKUP}.csv", text + "open ring,C1CC,300,0.1,7,\n")
    expect(user.error_beside("Token")).to_contain_text("Paste a token")
    unlock(user, "gcp_wrong")
    expect(user.error_beside("Token")).to_contain_text("unknown or revoked")
    unlock(user, secret)
    expect(user.error_beside("Density unit")).to_contain_text("states no unit")
    user.field("Density unit").select_option("mol/L")
    user.field("Source, for rows that name none").fill(MARKUP)
    expect(user.rows("Bad rows")).to_contain_text(["never closed"])
    expect(user.button("Import")).to_be_disabled()
    page.get_by_label("Skip bad rows").check()
    expect(page.locator("main")).to_contain_text("This would add 12 measurements")
    assert api.get("/v1/measurements").json()["total"] == 0
    user.button("Import").click()
    expect(user.column("Measurements", 8)).to_have_text([MARKUP] * 12)
    user.button("Exclude").nth(9).click()  # 343.15 K and 50 MPa
    expect(user.rows("Measurements").nth(9)).to_contain_text("air in the cell")
    assert user.fits_a_phone()

    # Each plot has the points of its own isobar or isotherm, without the excluded one.
    page.goto("/#predict?smiles=NCCCCCC&temperature_K=323.15&pressure_MPa=50")
    (isobar,) = user.traces("temperature", "measured")
    assert isobar["x"] == [30, 50]
    assert isobar["y"] == pytest.approx([7.794 * 101.193, 7.652 * 101.193], rel=1e-4)
    assert "&lt;a href" in isobar["text"][0]
    user.field("Temperature").fill("30.3")
    assert user.traces("pressure", "measured")[0]["x"] == [1, 500, 1000]

    page.goto("/#database/refit")
    user.field("Name of the new set").fill("general")
    user.button("Refit").click()
    expect(user.error_beside("Name of the new set")).to_contain_text("general")
    user.field("Name of the new set").fill("lab")
    user.field("Description").fill(MARKUP)
    user.button("Refit").click()
    expect(page.locator("main")).to_contain_text(f"Made lab@draft from {shipped}")
    expect(page.locator("main")).to_contain_text("not how well it predicts")
    user.follow("Review and publish")
    expect(user.rows("Error on the stored measurements")).to_contain_text(["CCCCCCN"])
    expect(user.rows("Parameter sets").filter(has_text="lab@draft")).to_contain_text(MARKUP)
    assert user.fits_a_phone()
    assert default_set(api) == shipped

    user.button("Publish as the default").click()
    expect(page.locator(".notice.ok")).to_have_text("Published lab@1 as the default.")
    assert default_set(api) == "lab@1"
    user.follow("Predict")
    expect(page.locator(".answer")).to_contain_text("Parameter set lab@1")
    user.follow("Database")
    user.button("Roll back").click()
    expect(page.locator(".notice.ok")).to_have_text(f"The default is now {shipped}.")
    assert default_set(api) == shipped

    user.follow("Audit log")
    actions = ["roll back", "choose default", "publish", "refit", "exclude", "import measurements"]
    expect(user.column("Audit log", 3)).to_contain_text(actions)
    expect(user.column("Audit log", 2).first).to_have_text("token:steward")
    expect(page.locator("[href=x]")).to_have_count(0)
    assert secret not in page.url + page.evaluate("JSON.stringify([localStorage, sessionStorage])")


def test_browsing_groups_needs_no_token(page, user, api, expect):
    page.goto("/#database")
    user.follow("published@1")
    expect(user.rows("Groups")).to_have_count(10)
    user.field("Find a group").fill("ch3")
    user.field("Temperature").fill("50")
    expect(user.column("Groups", 4)).to_have_text(["-2.4188e-3"])
    user.button("CH3").click()
    expect(user.rows("Compounds with CH3").first).to_be_visible()

    page.once("dialog", lambda dialog: dialog.accept())
    user.button("Make it the default").click()
    expect(user.field("Token")).to_be_focused()
    assert default_set(api) != "published@1"


def test_a_draft_names_whose_accuracy_it_has_and_is_not_discarded_unseen(
    page, user, api, secret, expect
):
    family = {"family": "amines", "compounds": 7, "median": 0.4, "mean": 0.75, "p90": 1.5}
    content = api.get("/v1/parameter-sets/published/export").json()
    content["provenance"] |= {"accuracy": [family], "accuracy of": "elder@2"}
    writer = {"Authorization": f"Bearer {secret}"}
    upload = {"files": {"file": json.dumps(content)}, "data": {"name": "trial"}, "headers": writer}
    draft = api.post("/v1/parameter-sets/import", **upload).raise_for_status().json()

    page.goto("/#predict?smiles=CCCCCCN&parameter_set=trial@draft")
    assert user.traces("pressure", "curve")
    expect(page.locator(".answer")).to_contain_text("Parameter set trial@draft")
    page.goto("/#database/sets?parameter_set=trial@draft")
    cells = user.rows("Accuracy").locator("td")
    expect(cells).to_have_text(["Amines", "7", "–", "0.40", "0.75", "1.50", "–"])
    expect(page.locator("main")).to_contain_text("These figures are those of elder@2")

    unlock(user, secret)
    expect(user.button("Lock")).to_be_visible()
    address = "/v1/parameter-sets/trial@draft/tables/constants"
    key = api.get(address).json()["rows"][0]["key"]
    edit = {"key": key, "values": {"value": 0.5}, "revision": draft["revision"]}
    api.patch(address, json=edit, headers=writer).raise_for_status()
    page.once("dialog", lambda dialog: dialog.accept())
    user.button("Discard").click()
    expect(page.locator(".notice.error")).to_contain_text("revision")

    page.reload()
    unlock(user, secret)
    expect(user.button("Lock")).to_be_visible()
    page.once("dialog", lambda dialog: dialog.dismiss())
    user.button("Discard").click()
    assert api.get("/v1/parameter-sets/trial@draft").is_success
    page.once("dialog", lambda dialog: dialog.accept())
    user.button("Discard").click()
    expect(page.locator(".notice.ok")).to_have_text("Discarded trial@draft.")


def test_a_sheet_of_one_pure_compound(page, user, secret, expect):
    page.goto("/#database/measurements")
    unlock(user, secret)
    user.upload("run.csv", "Sample Name,T/K,density kg/m3,wt%\nrun 1,293.15,789.3,99.9\n")
    expect(page.locator("[data-field=pure]")).to_contain_text("'wt%' suggests solutions")
    page.get_by_label("The liquids are pure").check()
    user.field("Compound, for rows that name none").fill("OCC")
    user.field("Structure column").select_option("none")
    expect(page.locator("main")).to_contain_text("This would add 1 measurement")


def test_a_copy_is_edited_exported_and_imported(page, user, api, secret, expect):
    def stored(label, key):
        address = f"/v1/parameter-sets/{label}/tables/contributions"
        rows = api.get(address, params={"text": key}).json()["rows"]
        return next((row["values"] for row in rows if row["key"] == key), None)

    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/#database/sets?parameter_set=general@1")
    unlock(user, secret)
    expect(user.rows("Rows").get_by_role("button")).to_have_count(0)
    user.unfold("to edit it")
    user.field("Name of the copy").fill("edited")
    user.button("Copy").click()
    expect(page.locator(".notice.ok")).to_have_text("Made edited@draft.")

    user.field("Find a row").fill("group CH2NH2")
    user.button("group CH2NH2").click()
    user.field("r0").fill("0,01")
    user.button("Save").click()
    expect(user.error_beside("r0")).to_contain_text("with a point")
    user.field("r0").fill("0.01")
    user.button("Save").click()
    expect(page.get_by_text("Saved group CH2NH2")).to_be_visible()
    before = stored("general@1", "group CH2NH2")
    assert stored("edited@draft", "group CH2NH2") == before | {"r0": 0.01}
    assert user.fits_a_phone()

    user.button("Add a row").click()
    user.field("Key").fill("group SF5")
    user.field("size").fill("0.25")
    user.button("Save").click()
    expect(page.get_by_text("Saved group SF5")).to_be_visible()
    user.button("group CH2NH2").click()
    user.button("Remove").click()
    expect(page.get_by_text("Removed group CH2NH2")).to_be_visible()

    exported = user.download(page.get_by_role("link", name="Export")).read_text(encoding="utf-8")
    user.button("Discard").click()  # with the revision that the edits led to
    expect(page.get_by_text("Discarded edited@draft.")).to_be_visible()
    user.unfold("Import a set")
    user.upload("broken.json", exported[:200])
    expect(page.locator(".drop")).to_contain_text("broken.json")
    user.button("Import").click()
    expect(user.error_beside("File of a set")).to_contain_text("not a parameter set file")
    user.upload("set.json", exported)
    user.field("Name of the imported set").fill("returned")
    user.button("Import").click()
    expect(page.locator(".notice.ok")).to_have_text("Made returned@draft.")
    assert stored("returned@draft", "group SF5")["size"] == 0.25
    assert stored("returned@draft", "group CH2NH2") is None


def test_a_suspect_column_holds_up_an_import(page, user, secret, expect):
    page.goto("/#database/measurements")
    unlock(user, secret)
    user.upload("a.csv", "name,T/K,density (kg/m3),Widget,PI-3 (bar)\nethanol,298.15,785,7,500\n")
    label = "Columns to pass over, with ; between them"
    expect(user.error_beside(label)).to_contain_text("'PI-3 (bar)' suggests a pressure")
    user.field(label).fill("PI-3 (bar)")
    expect(page.locator("main")).to_contain_text("Not read: 'Widget'.")
    expect(user.button("Import")).to_be_enabled()
