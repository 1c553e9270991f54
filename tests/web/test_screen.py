import csv
import io
import re

import openpyxl
import pytest

MARKUP = "<img src=x onerror=alert(1)>"
LIST = f"name;structure;T\n{MARKUP};CCO;20,5\n=1+1;O;25\nbutane;CCCC;25\nopen ring;C1CC;25\n"
ALKANES = "".join(f"{'C' * carbons}\n" for carbons in range(5, 35))


def drop(page, name, text):
    files = page.evaluate_handle(
        """([name, text]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], name));
            return transfer;
        }""",
        [name, text],
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": files})


def test_from_a_dropped_file_to_the_download(page, user, expect):
    page.goto("/#screen")
    drop(page, f"{MARKUP}.csv", LIST)
    expect(page.locator(".drop")).to_contain_text(MARKUP)
    expect(user.error_beside("Temperature unit")).to_contain_text("'T' states no unit")
    expect(user.button("Screen")).to_be_disabled()
    expect(user.column("First rows", 1).first).to_have_text(MARKUP)
    user.field("Temperature unit").select_option("C")
    user.field("Pressure where the file has none").fill("-2")
    expect(user.error_beside("Pressure where the file has none")).to_contain_text("negative")
    user.field("Pressure where the file has none").fill("2")
    expect(page.locator("main")).to_contain_text("2 bar for every row")
    user.button("Screen").click()

    names = user.column("Results", 1)
    expect(names).to_have_text([MARKUP, "=1+1", "butane", "open ring"])
    expect(user.column("Results", 6).first).to_have_text("20.5")
    assert float(user.column("Results", 3).nth(1).inner_text()) == pytest.approx(997.1, rel=0.003)
    expect(user.rows("Results").nth(2)).to_contain_text("It may boil")
    expect(page.locator("[src=x]")).to_have_count(0)
    assert user.fits_a_phone()

    user.button("Density, kg/m³").press("Enter")
    expect(names).to_have_text(["butane", MARKUP, "=1+1", "open ring"])
    page.keyboard.press("Enter")  # the heading keeps the focus
    expect(names).to_have_text(["=1+1", MARKUP, "butane", "open ring"])
    user.field("Density to").fill("9oo")
    expect(user.error_beside("Density to")).to_have_text("Enter a number.")
    expect(names).to_have_count(0)
    user.field("Density to").fill("900")
    expect(names).to_have_text([MARKUP, "butane"])
    user.field("Density to").fill("")
    user.field("Status").select_option("error")
    expect(user.rows("Results")).to_contain_text(["ring 1 is opened but never closed"])

    file = user.download(page.get_by_role("link", name="Download all rows"))
    table = list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))
    assert [row["name"] for row in table] == [MARKUP, "'=1+1", "butane", "open ring"]

    # Another unit takes the results away, and Back returns them.
    user.field("Temperature unit").select_option("F")
    assert names.count() == 0
    page.go_back()
    expect(names).to_have_count(4)
    page.once("dialog", lambda dialog: dialog.accept())
    address = page.url
    user.button("Delete").click()
    expect(page.locator("main")).to_contain_text("The results were deleted")
    page.goto(address)
    expect(page.locator(".notice.error")).to_contain_text("job")


def test_progress_survives_an_outage_and_results_come_in_pages(page, user, expect):
    status = re.compile(r"/v1/jobs/\w+$")
    page.goto("/#screen")
    user.upload("alkanes.smi", ALKANES)
    page.route(status, lambda route: route.abort())
    user.button("Screen").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.locator("main")).to_contain_text("The service cannot be reached")
    expect(user.field("Structure column")).to_be_disabled()
    page.unroute(status)
    expect(user.rows("Results")).to_have_count(25)
    user.button("Next").click()
    expect(user.column("Results", 1)).to_have_text(ALKANES.split()[25:])
    expect(page.locator(".pager")).to_contain_text("26–30 of 30")


def test_cancelling_and_files_that_cannot_be_used(page, user, expect):
    page.goto("/#screen")
    user.upload("large.smi", "C\n" * 500_001)
    expect(user.error_beside("List of compounds")).to_contain_text("over this service's limit")
    user.upload("empty.csv", "")
    expect(user.error_beside("List of compounds")).to_contain_text("empty")
    expect(user.button("Screen")).to_be_disabled()
    user.upload("long.smi", "CCO\n" * 100_000)
    user.button("Screen").click()
    user.button("Cancel").click()
    expect(page.locator("main")).to_contain_text("The screen was cancelled")
    expect(user.button("Screen")).to_be_enabled()


def test_a_composition_stops_the_screen_until_the_liquids_are_called_pure(page, user, expect):
    page.goto("/#screen")
    drop(page, "amines.csv", "SMILES,wt%\nNCCO,99.5\n")
    expect(page.locator("[data-field=pure]")).to_contain_text("'wt%' suggests solutions")
    expect(user.button("Screen")).to_be_disabled()
    page.get_by_label("The liquids are pure").check()
    user.button("Screen").click()
    expect(user.rows("Results")).to_have_count(1)


def test_units_apply_to_the_results_and_the_format_is_chosen_afterwards(page, user, expect):
    book, upload = openpyxl.Workbook(), io.BytesIO()
    for cells in ["smiles"], ["O"], ["CCCCCC"]:
        book.active.append(cells)
    book.save(upload)
    page.goto("/#predict?smiles=O")
    user.field("Density in").select_option("g/mL")
    user.follow("Screen")
    user.upload("list.xlsx", upload.getvalue())
    user.button("Screen").click()
    expect(user.column("Results", 2)).to_contain_text(["0.997", "0.65"])
    link = page.get_by_role("link", name="Download all rows")
    sheet = openpyxl.load_workbook(io.BytesIO(user.download(link).read_bytes())).active
    water = dict(zip(*list(sheet.values)[:2], strict=True))
    assert water["density_g_mL"] == pytest.approx(0.99705, rel=0.001)

    user.field("Density from").fill("0.9")
    expect(user.column("Results", 1)).to_have_text(["O"])
    user.field("Density in").select_option("lb/gal")
    user.field("Temperature in").select_option("F")
    expect(user.column("Results", 5)).to_have_text(["77", "77"])
    user.field("Download as").select_option("csv")
    water = next(csv.DictReader(user.download(link).read_text(encoding="utf-8-sig").splitlines()))
    assert float(water["density_lb_gal"]) == pytest.approx(8.321, rel=0.001)
    assert float(water["temperature_F"]) == pytest.approx(77)


def test_naming_the_solvent_settles_a_list_of_solutions(page, user, expect):
    page.goto("/#screen")
    drop(page, "amines.csv", "SMILES,wt% amine,T (°C)\nNCCO,30,40\n")
    expect(page.locator("[data-field=pure]")).to_contain_text("Name the solvent")
    user.field("Solvent, for rows that name none").fill("water")
    user.button("Screen").click()
    assert float(user.column("Results", 3).inner_text()) == pytest.approx(1003.4, rel=0.003)


def test_unread_columns_are_named(page, user, expect):
    page.goto("/#screen")
    drop(page, "list.csv", f"name;{MARKUP};Bath (°C)\nethanol;7;60\n")
    expect(page.locator("th .badge", has_text="not read")).to_have_count(2)
    user.button("Screen").click()
    expect(page.locator(".notice.warning")).to_contain_text("“Bath (°C)” (may be a temperature)")
    expect(page.locator("[src=x]")).to_have_count(0)
    user.field("Columns to pass over, with ; between them").fill("Bath (°C)")
    expect(page.locator("th .badge", has_text="not read")).to_have_count(1)
