"""The layout, the themes, Back, and remembered units."""

import re

import pytest

FOUR = "smiles=CCOC(C)=O&smiles=Cc1ccccc1&smiles=CC%23N&smiles=CCCC"


def test_four_compounds_are_one_table_beside_their_plots(page, user, expect):
    page.goto(f"/#predict?{FOUR}")
    assert len(user.traces("temperature", "asked")) == 4
    densities = [float(text) for text in user.column("Densities", 2).all_inner_texts()]
    assert densities == pytest.approx([894.6, 862.2, 776.7, 573], rel=0.01)  # as measured
    expect(page.locator(".comparison .notice")).to_contain_text("May boil")
    table, plot = (page.locator(part).bounding_box() for part in (".comparison", ".temperature"))
    assert table["y"] == plot["y"]
    assert page.evaluate("document.documentElement.scrollHeight") < 1200

    user.button("More properties").click()
    user.field("Compound 4").fill("C1CC")
    expect(user.column("Densities", 4).last).to_have_text("error")
    expect(user.column("Densities", 2).last).to_have_text("–")
    expect(user.rows("More properties").filter(has_text="Molar mass")).to_contain_text("92.14")


@pytest.mark.parametrize("query", ["smiles=O", "smiles=NCCO&smiles=O&mass_fractions=0.3", FOUR])
def test_on_a_phone_the_answer_is_in_view(page, user, expect, query, no_plots):
    user.take_a_phone()
    page.goto(f"/#predict?{query}")
    expect(page.locator(".density, td.value").last).to_be_in_viewport(ratio=1)
    assert user.fits_a_phone()


def test_water_is_drawn_at_the_scale_of_other_molecules(page):
    page.goto("/#predict?smiles=CCCCCCCC&smiles=O&mass_fractions=0.3")
    page.locator(".structures img").last.evaluate("(image) => image.decode()")
    assert page.locator(".structures img").last.bounding_box()["width"] < 70


def test_the_plots_follow_the_system_s_theme(page, user, expect):
    page.goto("/#predict?smiles=CCO")
    light = user.traces("pressure", "curve")[0]["line"]["color"]
    page.emulate_media(color_scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(16, 23, 30)")
    page.wait_for_function(
        "(light) => ![light, undefined].includes("
        "document.querySelector('.pressure .plot')?.data?.[1].line.color)",
        arg=light,
    )


def test_back_returns_to_the_previous_compound(page, user, expect, no_plots):
    page.clock.install()
    page.goto("/#predict?smiles=CCO")
    box = user.field("Compound")

    def enter(smiles, reading_ms=0):
        box.fill(smiles)
        expect(page).to_have_url(re.compile(f"smiles={smiles}&"))
        page.locator(".answer:not([aria-busy] *)").wait_for()
        page.clock.fast_forward(reading_ms)

    user.density()
    enter("C1CC", 5000)  # no compound, however long it stands
    enter("CCCCO", 5000)
    user.field("Temperature").fill("40")
    expect(page).to_have_url(re.compile("313.15"))
    enter("O")
    page.go_back()
    expect(box).to_have_value("CCCCO")
    expect(user.field("Temperature")).to_have_value("40")
    page.go_back()
    expect(box).to_have_value("CCO")
    assert user.density()[0] == pytest.approx(785.2, rel=0.003)
    page.go_forward()
    expect(box).to_have_value("CCCCO")


def test_chosen_units_are_remembered_but_those_of_a_link_are_not(page, user, expect, no_plots):
    page.goto("/#predict?smiles=O&pressure_unit=psi")
    user.field("Unit of temperature").select_option("K")
    user.field("Density in").select_option("lb/ft3")
    page.goto("/#predict?smiles=O&temperature_K=293.15")
    page.reload()
    expect(page.locator(".answer")).to_contain_text("at 293.15 K and 1.01325 bar")
    assert user.density()[0] == pytest.approx(62.316, rel=0.001)
