import re

import pytest


def test_a_compound_by_keyboard_in_familiar_units(page, user, api, expect):
    page.goto("/")
    user.field("Compound").focus()
    page.keyboard.press("Control+a")
    page.keyboard.type("OCC")
    for keys in "Tab Tab Tab Tab", "6 8 Tab End", "Tab 0 Tab End ArrowUp":
        for key in keys.split():
            page.keyboard.press(key)
    user.field("Density in").select_option("lb/ft3")
    user.field("Temperature").press("Enter")
    expect(page.locator(".answer")).to_contain_text("at 68 °F and 0 psig")
    expect(page.locator(".answer figcaption")).to_have_text("CCO")
    expect(page.locator(".answer")).to_contain_text("Refined by measurements of this compound")
    answer = api.post("/v1/predict", json={"smiles": "CCO", "temperature_K": 293.15}).json()
    value, half_width = user.density()
    assert value == pytest.approx(49.27, rel=0.005)  # 789.3 kg/m³, as measured
    assert value == pytest.approx(answer["density_kg_m3"] / 16.018463, abs=half_width / 10)
    assert half_width == pytest.approx(answer["uncertainty_kg_m3"] / 16.018463, rel=0.05)
    expect(page.get_by_text("Internal pressure")).to_be_hidden()
    user.button("More properties").click()
    expect(user.column("Groups", 1)).to_have_text(sorted(answer["groups"]))
    page.get_by_alt_text("CCO, with its groups in colour").evaluate("(image) => image.decode()")

    # Ethanol boils at 173 °F.
    liquid, vapour = user.traces("temperature", "curve")[-2:]
    assert (liquid["line"]["dash"], vapour["line"]["dash"]) == ("solid", "dot")
    assert 160 < liquid["x"][-1] == vapour["x"][0] < 173.1 < vapour["x"][1]
    expect(page.locator(".temperature .key")).to_contain_text("may boil")
    assert user.traces("temperature", "asked")[0]["y"] == [pytest.approx(value, abs=half_width)]

    row = user.saved("pressure")[10]
    state = {"temperature_K": 293.15, "pressure_MPa": float(row["pressure_psig"]) / 145.03774}
    state["pressure_MPa"] += 0.101325
    answer = api.post("/v1/predict", json={"smiles": "CCO", **state}).json()
    assert float(row["temperature_F"]) == 68
    assert float(row["density_lb_ft3"]) * 16.018463 == pytest.approx(answer["density_kg_m3"])
    (curve, *_), (band, *_) = user.traces("pressure", "curve"), user.traces("pressure", "band")
    assert curve["y"][10] == pytest.approx(float(row["density_lb_ft3"]))
    assert band["y"][10] - curve["y"][10] == pytest.approx(float(row["uncertainty_lb_ft3"]), 1e-4)


def test_the_address_reproduces_a_comparison(page, user, expect):
    compounds = ["CC#N", "C[N+](=O)[O-]", "Cl/C=C\\Cl"]
    page.goto("/#predict?smiles=CC#N&smiles=C[N+](=O)[O-]")  # as typed by hand
    user.button("+ Compare with another").click()
    page.keyboard.type(compounds[2])
    user.field("Unit of temperature").select_option("F")
    user.field("Temperature").fill("0")
    page.get_by_text("Method", exact=True).click()
    page.get_by_label("Structure only").check()
    page.get_by_text("Range of the plots").click()
    user.field("Pressure to").fill("105")
    expect(page).to_have_url(re.compile("max_pressure_MPa=10.5"))
    expect(page.locator(".comparison:not([aria-busy] *) td:last-child .hint")).to_have_text(
        ["groups"] * 3
    )
    before = page.locator(".answer").all_inner_texts()

    page.reload()
    assert [trace["x"][-1] for trace in user.traces("pressure", "curve")][-1] == 105
    assert page.locator(".answer").all_inner_texts() == before
    expect(user.field("Temperature")).to_have_value("0")
    expect(user.field("Compound 3")).to_have_value(compounds[2])
    assert len(user.traces("temperature", "asked")) == 3
    assert user.fits_a_phone()


def test_a_mixture_against_composition(page, user, api, expect):
    page.goto("/#predict?smiles=NCCO&smiles=O&mass_fractions=0.3&temperature_K=313.15")
    expect(user.field("Mass % of component 1")).to_have_value("30")
    assert user.density()[0] == pytest.approx(1003.4, rel=0.02)  # as measured
    table = user.saved("composition")
    assert float(table[0]["density_kg_m3"]) == pytest.approx(992.2, rel=0.003)  # water
    assert [table[6][name] for name in ("smiles_1", "mass_fraction_1")] == ["NCCO", "0.3"]
    assert float(table[6]["density_kg_m3"]) == pytest.approx(user.density()[0], abs=0.5)

    user.field("Liquid").select_option("mole_fractions")
    user.button("+ Add a component").click()
    page.keyboard.type("CO")
    user.field("Mole % of component 2").fill("80")
    expect(user.error_beside("Mole % of component 2")).to_contain_text("110 %")
    user.field("Mole % of component 2").fill("14")
    expect(page.locator(".answer")).to_contain_text("0.3, 0.14, 0.56")
    halfway = user.saved("composition")[10]
    assert (halfway["mole_fraction_1"], halfway["mole_fraction_2"]) == ("0.5", "0.1")
    body = {"smiles": ["NCCO", "O", "CO"], "mole_fractions": [0.5, 0.1], "temperature_K": 313.15}
    answer = api.post("/v1/predict", json=body).json()
    assert float(halfway["density_kg_m3"]) == pytest.approx(answer["density_kg_m3"])

    for smiles, reason in ("C1CC", "never closed"), ("[Na]", "metal"):
        user.field("Component 2").fill(smiles)
        expect(user.error_beside("Component 2")).to_contain_text(reason)
        expect(page.locator(".density")).to_have_count(0)


def test_liquid_metals(page, user, expect):
    page.goto("/#predict?smiles=[Na]")
    expect(user.error_beside("Temperature")).to_contain_text("it melts at 97.79 °C")
    assert user.traces("temperature", "curve")  # it still shows where sodium is a liquid
    user.field("Temperature").fill("126.85")
    assert user.density()[0] == pytest.approx(919, rel=0.01)  # Fink and Leibowitz
    expect(page.locator(".answer")).to_contain_text("From song-mason")
    expect(page.locator(".answer")).not_to_contain_text("95")
    expect(page.locator(".answer img")).to_have_count(0)

    user.follow("Compressed caesium")
    expect(page.locator(".answer")).to_contain_text("From psp")
    # No line joins the one point from song-mason to those from psp.
    assert [trace["x"][0] for trace in user.traces("pressure", "curve")][:2] == [0.101325, 2]
    expect(page.locator(".pressure")).to_contain_text("steps between song-mason and psp")
    user.field("Model for liquid metals").select_option("mgma")
    expect(page.locator(".answer")).to_contain_text("From mgma")
    expect(page).to_have_url(re.compile("model=mgma"))
    table = user.saved("pressure")
    assert {row["basis"] for row in table if row["density_kg_m3"]} == {"mgma"}


def test_each_error_is_beside_its_field(page, user, expect, no_plots):
    page.goto("/#predict?smiles=CCO")
    expect(page.locator(".temperature")).to_contain_text("The plotting library did not load")
    for label, bad, reason, good in [
        ("Compound", "<img src=x>", "<img src=x>", "CCO"),
        ("Compound", " ", "Enter a name", "CCO"),
        ("Temperature", "25,5", "with a point", "25"),
        ("Temperature", "", "Enter a number", "25"),
        ("Temperature", "400", "critical temperature", "25"),
        ("Pressure", "-3", "cannot be negative", "1"),
    ]:
        user.field(label).fill(bad)
        user.field(label).press("Enter")
        expect(user.error_beside(label)).to_contain_text(reason)
        expect(page.locator("[aria-invalid]")).to_have_count(1)
        expect(page.locator(".density, [src=x]")).to_have_count(0)
        user.field(label).fill(good)

    for query, label, reason in [
        ("parameter_set=gone@3", "Parameter set", "gone"),
        ("model=best", "Model for liquid metals", "no model 'best'"),
        ("temperature_K=warm", "Temperature", "Enter a number"),
        ("min_pressure_MPa=9&max_pressure_MPa=2", "Pressure to", "above the start"),
    ]:
        page.goto("/#predict?smiles=CCO&" + query)
        expect(page.locator(".field:has([aria-invalid]) label")).to_have_text(label)
        expect(user.error_beside(label)).to_contain_text(reason)
    page.goto("/#predict?smiles=CCO&smiles=O&mass_fractions=0.3&mole_fractions=0.3")
    expect(page.get_by_role("alert")).to_contain_text("both mass_fractions and mole_fractions")


def test_no_old_number_stays_beside_a_new_input(page, user, expect):
    held = []

    def hold_hexane(route):
        is_hexane = route.request.post_data_json["smiles"] == "CCCCCC"
        held.append(route) if is_hexane else route.continue_()

    page.goto("/#predict?smiles=CCO")
    assert user.traces("pressure", "curve")
    page.route("**/v1/predict", hold_hexane)
    with page.expect_request("**/v1/predict"):
        user.field("Compound").fill("CCCCCC")
        assert page.locator(":is(.density, .plot, .corner):visible").count() == 0
    user.field("Compound").fill("O")
    assert user.density()[0] == pytest.approx(997.05, rel=0.003)
    held[0].continue_()
    page.wait_for_timeout(500)
    assert user.density()[0] == pytest.approx(997.05, rel=0.003)

    page.route("**/v1/predict", lambda route: route.abort())
    user.field("Temperature").fill("30")
    expect(page.locator("form")).to_contain_text("The service cannot be reached")
    expect(page.locator(".density, .plot")).to_have_count(0)


def test_every_example_has_an_answer(page, user, expect, no_plots):
    page.goto("/")
    examples = page.locator(".examples a")
    expect(examples).not_to_have_count(0)
    for name in examples.all_inner_texts():
        before = page.locator(".answer:not([aria-busy] *)").text_content()
        user.follow(name)
        expect(page.locator(".answer")).not_to_have_text(before)
        expect(page.locator(".answer :is(.density, td.value)").first).to_be_visible()
        assert page.locator("[aria-invalid]").count() == 0


def test_a_download_holds_no_formula(page, user, no_plots):
    page.goto("/#predict?smiles=CCO")
    page.locator(".density").wait_for()

    def with_message(route):
        rows = route.fetch().json()["rows"]
        route.fulfill(json={"rows": [row | {"message": '=1+1,"a"'} for row in rows]})

    page.route("**/v1/grid", with_message)
    user.field("Temperature").fill("-20")
    row = user.saved("pressure")[0]
    assert (row["message"], row["temperature_C"]) == ('\'=1+1,"a"', "-20")
